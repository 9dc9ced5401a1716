using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.C4fmCqpsk;

/// <summary>The reference: two transmitters, and one receiver that is never told which of them it hears.</summary>
internal sealed class C4fmCqpskModem : IModem
{
    private const int LongestPattern = 10_000_000;

    // The filters of both ends have settled this many symbols after the signal's first edge enters the receiver.
    private const int SettlingSymbols = 96;

    public Transmitter Transmitter { get; init; } = new();

    /// <summary>The integrate-and-dump filter of each <c>kind</c>.</summary>
    public Func<string, Fir> Integrator { get; init; } = kind =>
        kind == "si" ? IntegrateAndDump.SineIntegral : IntegrateAndDump.Box;

    public GradientRecovery Recovery { get; init; } = new();

    public DataStream Run(FunctionCall call) => call.Function.ShortName switch
    {
        "tx" when call.Arguments.Text("mode") == "c4fm" =>
            new IqStream(Transmitter.C4fm(call.Bits, call.Arguments.Real("alpha"))),
        "tx" => new IqStream(Transmitter.Cqpsk(call.Bits, call.Arguments.Real("alpha"))),
        "pattern" => new BitStream(
            TestPatterns.Generate(call.Message["name"].OneOf(TestPatterns.Names),
                call.Message["length"].Integer(1, LongestPattern))),
        "shape" => new RealStream(Transmitter.Shaper.Convolve(call.Real)),
        "if-filter" => new IqStream(Select(call.Iq, call.Arguments.Text("kind"))),
        "integrate-dump" => new RealStream(Integrator(call.Arguments.Text("kind")).Convolve(call.Real)),
        "rx" when call.Arguments.Flag("soft") => new RealStream(Receive(call)),
        "rx" => new BitStream(AirInterface.Decide(Receive(call))),
        _ => throw call.Unknown(),
    };

    private static Complex32[] Select(Complex32[] samples, string kind) =>
        kind == "wide" ? IfFilter.Wide(samples) : IfFilter.Narrow(samples);

    // A squelch: the channel may be idle for any time before the signal comes.
    private static int IdleSymbols(Complex32[] samples)
    {
        float threshold = (float)Samples.MeanPower(samples) / 2;
        float[] power = MovingAverage.Centred(Samples.Powers(samples), 4 * AirInterface.SamplesPerSymbol);
        return Math.Max(0, Array.FindIndex(power, level => level > threshold)) / AirInterface.SamplesPerSymbol;
    }

    private float[] Receive(FunctionCall call)
    {
        var selected = Select(call.Iq, call.Arguments.Text("IF"));
        float[] phaseChanges = Integrator(call.Arguments.Text("integrator")).Convolve(FmDiscriminator.Demodulate(selected));

        // The narrow filter's own delay, 56 symbols, is part of what the squelch has waited for.
        return Recovery.Run(phaseChanges, Math.Max(SettlingSymbols, IdleSymbols(selected) + SettlingSymbols - 56));
    }
}
