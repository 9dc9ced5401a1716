using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.MultiresQam;

/// <summary>The device functions of multires-qam: shifted QAM, ASK and FSK that carry streams of unequal robustness.</summary>
internal static class MultiresQamSystem
{
    private static readonly Parameter Kind = Parameter.Choice("kind", "qam", "ask", "vsb", "fsk");
    private static readonly Parameter Order = Parameter.Choice("m", 16, 4, 8, 32, 64, 256);
    private static readonly Parameter Shift = Parameter.Real("n", 1, 0, 15);
    private static readonly Parameter FineStep = Parameter.Real("A3", 0, 0, 3.5);
    private static readonly Parameter Norm = Parameter.Choice("norm", "mean", "peak", "a1", "none");
    private static readonly Parameter Profile = Parameter.Choice("profile", "sc", "tape", "ofdm");
    private static readonly Parameter Layers = Parameter.Text("layout", "FOUR", Layout.Accepts);

    public static ModemSystem Definition { get; } = new(
        "multires-qam",
        [
            new("multires-qam/map", "The bits of D1, D2, ... of each symbol to a signal",
                StreamType.Bits, StreamType.Iq(), Kind, Order, Shift, FineStep, Norm),
            new("multires-qam/demap", "That signal to the bits of its first streams; with n=auto, to those and the shift",
                StreamType.Iq(), StreamType.Bits, Kind, Order, Parameter.RealOr("auto", "n", 1, 0, 15), FineStep, Norm,
                Parameter.Integer("depth", 4, 1, 4))
            {
                OutputFor = arguments => arguments.Text("n") == "auto" ? StreamType.Message : StreamType.Bits,
            },
            new("multires-qam/tx", "Packets in the order of the layout to frames", StreamType.Bytes, StreamType.Iq(),
                Profile, Layers, Parameter.Choice("m", 16, 4, 32, 64), Shift, Parameter.Integer("IT", 0, 0, 255))
            {
                OutputFor = SignalType,
            },
            new("multires-qam/rx", "Finds frames, and reads the mode and the packets of each",
                StreamType.Iq(), StreamType.Message, Profile, Layers, Parameter.Choice("carrier", "uw", "slots", "x16"))
            {
                InputFor = SignalType,
            },
            new("multires-qam/video", "Splits a square picture into layers, or merges the first of them",
                StreamType.Real(), StreamType.Real(), Parameter.Choice("mode", "split", "merge"),
                Parameter.Integer("size", 256, 4, 4096), Parameter.Choice("layers", 3, 4), Parameter.Integer("kept", 4, 1, 4)),
            new("multires-qam/plan", "Gives each call a mode and a time slot", StreamType.Message, StreamType.Message,
                Parameter.Choice("link", "down", "up")),
        ],
        () => new MultiresQamModem(),
        MultiresQamFaults.All);

    private static StreamType SignalType(Arguments arguments) => arguments.Text("profile") switch
    {
        "tape" => StreamType.Real(),
        "ofdm" => StreamType.Iq(MultiCarrier.SampleRateHz),
        _ => StreamType.Iq(),
    };
}
