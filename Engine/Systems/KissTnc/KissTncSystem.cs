using System.Text.Json.Nodes;
using TestBench.Engine.Coding;
using TestBench.Engine.Contracts;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.KissTnc;

/// <summary>A packet radio TNC: AX.25 on the audio side, and KISS towards the host.</summary>
internal static class KissTncSystem
{
    public const int SampleRateHz = 48_000;

    /// <summary>When, in the audio of <see cref="Access"/>, the host writes its bytes.</summary>
    public const double HostWritesAtS = 1;

    private const string MayBeFull = "a TNC may drop what it has no room for";

    public static readonly Parameter<int> Baud = Parameter.Choice("baud", LineCode.AfskBaud, LineCode.G3ruhBaud);

    public static readonly Parameter<string> HostBytes = Parameter.Text("kiss", "", "KISS bytes in hexadecimal");

    public static readonly Circumstance Twist = new("twist at 1200 bit/s", "dB", IsZeroUnlessNoted: true);

    // The frame of AX.25 figure 3.4.
    private static readonly byte[] ExampleFrame = Convert.FromHexString("9C946EA04040E09C6E988A9A40613EF0");

    private static readonly byte[] ExampleRequest =
    [
        .. Kiss.Frame(KissCommand.TxDelay, 10), .. Kiss.Frame(KissCommand.Persistence, 255),
        .. Kiss.Frame(KissCommand.Data, ExampleFrame),
    ];

    private static readonly Exemption Clicks = new("glitch-*", "one wrong sample is a click, which no rule forbids");

    public static readonly DeviceFunction<Tnc> Receive = new("kiss-tnc/receive", "Audio to a list of frames in hexadecimal")
    {
        Input = StreamType.Real(SampleRateHz),
        Output = StreamType.Message,
        Parameters = [Baud],
        Contract = new()
        {
            Demands =
            [
                Demand.Range(Circumstance.Level, -12, 6).ForEach([.. Baud.Landmarks]),
                Demand.Range(Circumstance.ClockError, -5000, 5000).ForEach(Baud.Is(LineCode.AfskBaud)),
                Demand.Range(Circumstance.ClockError, -1000, 1000).ForEach(Baud.Is(LineCode.G3ruhBaud)),
                Demand.Range(Circumstance.DcOffset, -0.05, 0.05).ForEach([.. Baud.Landmarks]),
                Demand.Range(Twist, -6, 6),
            ],
            Freedoms = [HexCase.IsFreeAt("[]") with { Words = "the hexadecimal digits may be in either case" }],
            Example = new(Audio(new Tnc().Transmit(ExampleRequest, LineCode.AfskBaud)), [], "the audio of `transmit` below"),
        },
        Handler = (tnc, call) => Listed(tnc.Receiver.Frames(AudioOf(call), call.Get(Baud))),
    };

    public static readonly DeviceFunction<Tnc> Transmit = new("kiss-tnc/transmit", "The host's KISS bytes to audio")
    {
        Input = StreamType.Bytes,
        Output = StreamType.Real(SampleRateHz),
        Parameters = [Baud],
        Contract = new()
        {
            Freedoms =
            [
                Freedom.Latency(), Freedom.Padding(), Freedom.Gain(),
                Freedom.Of("inverted", "the polarity is free", (_, good) => good.Mapped((sample, _) => -sample)),
            ],
            Exemptions = [new("long-input", MayBeFull), new("reset-4096", MayBeFull), Clicks],
            Example = new(new ByteStream(ExampleRequest), [], "TXDELAY 10, P 255 and the frame of AX.25 figure 3.4"),
        },
        Handler = (tnc, call) => Audio(tnc.Transmit(call.Bytes, call.Get(Baud))),
    };

    public static readonly DeviceFunction<Tnc> Access = new(
        "kiss-tnc/access", "The audio that the TNC hears to the audio that it sends, when the host writes `kiss` after 1 s")
    {
        Input = StreamType.Real(SampleRateHz),
        Output = StreamType.Real(SampleRateHz),
        Parameters = [Baud, HostBytes],
        Contract = new()
        {
            Exemptions =
            [
                Clicks,
                .. from name in new[] { "spur", "gain-*", "reset-*", "kept-state" }
                   select new Exemption(name, "only the time and the frames are judged here, and the signal in `transmit`"),
            ],
            Example = new(
                Audio(new float[SampleRateHz]), [HostBytes.Is(Convert.ToHexString(ExampleRequest))], "a clear channel"),
        },
        Handler = (tnc, call) => Audio(tnc.Access(AudioOf(call), HostBytesOf(call), call.Get(Baud))),
    };

    public static ModemSystem Definition { get; } =
        new("kiss-tnc", [Receive, Transmit, Access], () => new Tnc(), KissTncFaults.All);

    public static RealStream Audio(float[] samples) => new(samples, SampleRateHz);

    private static MessageStream Listed(List<byte[]> frames) =>
        new(Message.List(frames.Select(frame => (JsonNode)Convert.ToHexString(frame))));

    private static byte[] HostBytesOf(FunctionCall call) => Bits.ToBytes(Bits.FromHex(call.Get(HostBytes)));

    // A recording may have any rate that holds the signal.
    private static float[] AudioOf(FunctionCall call)
    {
        double rateHz = ((RealStream)call.Input).SampleRateHz ?? SampleRateHz;
        double leastHz = call.Get(Baud) == LineCode.AfskBaud ? 6000 : 11_000;
        if (rateHz < leastHz)
        {
            throw new InputException($"{call}: the audio has {rateHz} samples a second, and needs at least {leastHz}");
        }

        return rateHz == SampleRateHz ? call.Real : Resampler.Resample(call.Real, SampleRateHz / rateHz);
    }
}
