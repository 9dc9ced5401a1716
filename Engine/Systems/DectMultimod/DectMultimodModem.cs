using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.DectMultimod;

/// <summary>The reference: a transmitter and a receiver that change modulation inside a burst.</summary>
internal sealed class DectMultimodModem : IModem
{
    public Transmitter Transmitter { get; init; } = new();

    public Receiver Receiver { get; init; } = new();

    public DataStream Run(FunctionCall call)
    {
        var arguments = call.Arguments;
        var format = new FrameFormat(arguments.Text("format"));
        return call.Function.ShortName switch
        {
            "map" => new IqStream(Transmitter.Computer.Points(call.Bits, format, arguments.Real("h"))),
            "tx" when arguments.Text("filter") == "single" =>
                new IqStream(Transmitter.SingleFilter(call.Bits, format, arguments.Real("h"))),
            "tx" => new IqStream(Transmitter.SplitFilters(call.Bits, format, arguments.Real("h"))),
            "rx" => new BitStream(Receiver.Decide(call.Iq, format, arguments.Real("gain"))),
            "rx-symbols" => new IqStream(Receiver.Symbols(call.Iq, format, arguments.Real("gain"))),
            _ => throw call.Unknown(),
        };
    }
}
