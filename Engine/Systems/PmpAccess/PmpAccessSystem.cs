using System.Text.Json.Nodes;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.PmpAccess;

/// <summary>The device functions of pmp-access: modulation, power and bandwidth planned for each link.</summary>
internal static class PmpAccessSystem
{
    public static readonly Parameter<double> MarginDb = Parameter.Real("margin", 3, 0, 30);
    public static readonly Parameter<double> BandKhz = Parameter.Real("band", Link.DefaultBandKhz, 1, 100_000);
    public static readonly Parameter<int> FrameCount = Parameter.Integer("frames", null, 1, PmpAccessModem.MostFrames);
    public static readonly Parameter<JsonNode> TunedChannel = Parameter.Json("channel", null, "a JSON object {type, f, Rs}");

    public static readonly Parameter<JsonNode> ChannelList =
        Parameter.Json("channels", null, "a JSON list of {type, f, Rs, density, frames}");

    public static readonly Parameter<string> Polarizations =
        Parameter.Text("polarizations", "HVHV", "H or V for each of the four sectors");

    public static readonly DeviceFunction<PmpAccessModem> Select = new(
        "pmp-access/select", "A link's distance, C/I and leakage to its type")
    {
        Input = StreamType.Message,
        Output = StreamType.Message,
        Parameters = [MarginDb],
        Contract = PmpAccessContracts.OfSelect,
        Handler = (modem, call) => new MessageStream(modem.Select(call.Message, call.Get(MarginDb))),
    };

    public static readonly DeviceFunction<PmpAccessModem> Plan = new(
        "pmp-access/plan", "Sites and terminals to each link's C/I, leakage, type and density")
    {
        Input = StreamType.Message,
        Output = StreamType.Message,
        Parameters = [Polarizations, MarginDb],
        Contract = PmpAccessContracts.OfPlan,
        Handler = (modem, call) => new MessageStream(modem.Plan(call.Message, call.Get(Polarizations), call.Get(MarginDb))),
    };

    public static readonly DeviceFunction<PmpAccessModem> Pack = new("pmp-access/pack", "Links to channels")
    {
        Input = StreamType.Message,
        Output = StreamType.Message,
        Parameters = [BandKhz],
        Contract = PmpAccessContracts.OfPack,
        Handler = (_, call) =>
        {
            var links = call.Message.Items().Select(Link.ReadRequest);
            return new MessageStream(Link.Pack(links, call.Get(BandKhz)).ToJson());
        },
    };

    public static readonly DeviceFunction<PmpAccessModem> Modulate = new(
        "pmp-access/modulate", "The bits of all links, one after the other, to one composite")
    {
        Input = StreamType.Bits,
        Output = StreamType.Iq(Link.SampleRateHz),
        Parameters = [ChannelList],
        Contract = PmpAccessContracts.OfModulate,
        Handler = (modem, call) => new IqStream(modem.Modulate(call.Bits, call.Read(ChannelList).Items())),
    };

    public static readonly DeviceFunction<PmpAccessModem> Demodulate = new(
        "pmp-access/demodulate", "A composite to the bits of one link")
    {
        Input = StreamType.Iq(Link.SampleRateHz),
        Output = StreamType.Bits,
        Parameters = [TunedChannel, FrameCount],
        Contract = PmpAccessContracts.OfDemodulate,
        Handler = (modem, call) =>
            new BitStream(modem.Demodulate(call.Iq, Link.ReadChannel(call.Read(TunedChannel)), call.Get(FrameCount))),
    };

    public static ModemSystem Definition { get; } =
        new("pmp-access", [Select, Plan, Pack, Modulate, Demodulate], () => new PmpAccessModem(), PmpAccessFaults.All);
}
