using TestBench.Drivers.Instruments.Devices;
using TestBench.Drivers.Instruments.Link;
using TestBench.Drivers.Rigs;
using TestBench.Engine.Functions;

namespace TestBench.Drivers.Routing;

/// <summary>A rehearsal has come to where it would have to reach equipment.</summary>
internal sealed class DryRunException() : Exception("a rehearsal reaches no equipment");

/// <summary>What is known of a Link device without running anything on it. Either part may be unknown.</summary>
internal sealed record LinkFacts(LinkProfile? Profile, LineSpeed? Speed);

/// <summary>What one call would ask of its route.</summary>
/// <param name="Bytes">On a Link line, or else in the call's streams.</param>
/// <param name="Seconds">On the line and on the air.</param>
/// <param name="Untimed">The equipment whose own time comes on top.</param>
/// <param name="MayLeaveState">The device is not told when a scenario starts, so a later one may build on this call.</param>
internal sealed record CallLoad(long Bytes, double Seconds, IReadOnlyList<string> Untimed, bool MayLeaveState);

/// <summary>A rig for rehearsals. It routes and refuses calls as the real one does, and can reach no equipment.</summary>
internal sealed class DryRig : IDisposable
{
    // The firmware's defaults.
    private static readonly LinkProfile UnknownDevice = new([], Window: 1, MaxPayloadBytes: 512);

    private readonly Rig _rig;
    private readonly IReadOnlyDictionary<string, LinkFacts> _links;

    /// <param name="links">By the name of their equipment.</param>
    public DryRig(Rig rig, IReadOnlyDictionary<string, LinkFacts> links)
    {
        _rig = rig;
        _links = links;
        Device = new DeviceUnderTest(rig, isDry: true);
        foreach (var berth in Device.Berths)
        {
            (berth.Instrument as LinkDevice)?.Profile = links[berth.Equipment.Name].Profile;
        }
    }

    public DeviceUnderTest Device { get; }

    /// <summary>What the open Link devices of a rig have said, with the speed that the rig states for each.</summary>
    public static Dictionary<string, LinkFacts> LinksOf(DeviceUnderTest device) => (
        from berth in device.Berths
        let link = berth.Instrument as LinkDevice
        where link is not null
        select KeyValuePair.Create(berth.Equipment.Name, new LinkFacts(link.Profile, link.StatedSpeed))).ToDictionary();

    /// <summary>Throws what the real rig would throw before it reaches any equipment.</summary>
    public void Admit(FunctionCall call)
    {
        try
        {
            Device.Call(call, CancellationToken.None);
        }
        catch (DryRunException)
        {
            // Nothing stands in the way.
        }
    }

    public CallLoad LoadOf(FunctionCall call, DataStream output)
    {
        var binding = _rig.BindingFor(call.Function)!;
        var (first, last) = (binding.In!, binding.Out!);
        if (first == last)
        {
            return LoadOn(first, call, output, CallOptions.None);
        }

        var sending = LoadOn(first, call, output, CallOptions.ToAntenna);
        var receiving = LoadOn(last, call, output, CallOptions.FromAntenna);
        double airSeconds = Math.Max(Duration(call.Input), Duration(output));
        return new CallLoad(
            sending.Bytes + receiving.Bytes,
            sending.Seconds + receiving.Seconds + airSeconds,
            [.. sending.Untimed, .. receiving.Untimed],
            MayLeaveState: first.Prototype is not LinkDevice && last.Prototype is not LinkDevice);
    }

    public void Dispose() => Device.Dispose();

    private static double Duration(DataStream stream) => stream switch
    {
        IqStream { SampleRateHz: { } rateHz } => stream.Length / rateHz,
        RealStream { SampleRateHz: { } rateHz } => stream.Length / rateHz,
        _ => 0,
    };

    private CallLoad LoadOn(Equipment equipment, FunctionCall call, DataStream output, CallOptions options)
    {
        if (!_links.TryGetValue(equipment.Name, out var link))
        {
            bool startsAfresh = equipment.Prototype is SimulatedDevice or ProcessDevice or RecordingDevice;
            long bytes = LinkStreams.Encode(call.Input).LongLength + LinkStreams.Encode(output).Length;
            return new CallLoad(bytes, 0, equipment.Prototype is SimulatedDevice ? [] : [equipment.Name], !startsAfresh);
        }

        var profile = link.Profile ?? UnknownDevice with { MaxPayloadBytes = ushort.MaxValue };
        var request = profile.Compose(call, options);
        byte[] answer = options == CallOptions.ToAntenna ? []
            : request.IsCompact ? CompactStreams.EncodeOutput(output, call.Rounding.MayRoundOutput)
            : LinkStreams.Encode(output);
        var traffic = LinkTraffic.Of(link.Profile ?? UnknownDevice, request, answer.Length);
        return link.Speed is { } speed
            ? new CallLoad(traffic.Bytes, traffic.SecondsAt(speed), [], MayLeaveState: false)
            : new CallLoad(traffic.Bytes, 0, [equipment.Name], MayLeaveState: false);
    }
}
