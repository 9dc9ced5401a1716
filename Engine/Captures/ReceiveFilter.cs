using TestBench.Engine.Dsp;
using TestBench.Engine.Text;

namespace TestBench.Engine.Captures;

/// <summary>What lies between the tuner and the sampler.</summary>
/// <param name="Pulse">The matched filter, with unit gain at DC. For FSK it follows the discriminator.</param>
/// <param name="If">For FSK, the filter before the discriminator, if there is one.</param>
internal sealed record ReceiveFilter(string Name, Fir Pulse, Fir? If = null)
{
    private const int RootCosineSpan = 16;

    // Below this roll-off, the pulse rings for twice as long.
    private const double SmallRollOff = 0.2;

    // The low-pass that stands for no filter. Its transition is in symbol rates.
    private const double FlatTransition = 0.2;
    private const double FlatStopBandDb = 60;

    // The IF filter stops at this multiple of its pass edge, which must lie below half the sample rate.
    private const double IfShapeFactor = 1.35;
    private const double WidestIfEdge = 0.37;
    private const double IfStopBandDb = 55;

    /// <summary>It cuts into the signal and so bends its figures: it is taken only where it clearly helps.</summary>
    public bool IsNarrow { get; init; }

    /// <summary>Reads none, box, half-box or rrc:ROLL-OFF.</summary>
    /// <param name="signalEdge">For "none", the highest frequency to pass, in symbol rates.</param>
    public static ReceiveFilter Named(string name, int samplesPerSymbol, double signalEdge = 0.75)
    {
        double passEdge = signalEdge / samplesPerSymbol;
        double stopEdge = (signalEdge + FlatTransition) / samplesPerSymbol;
        float[] taps = name.ToLowerInvariant().Split(':', StringSplitOptions.TrimEntries) switch
        {
            ["none"] => FirDesign.LowPass(passEdge, stopEdge, FlatStopBandDb),
            ["box"] => [.. Enumerable.Repeat(1f, samplesPerSymbol)],
            ["half-box"] => [.. Enumerable.Repeat(1f, samplesPerSymbol / 2)],
            ["rrc", var text] when Numbers.Parse(text) is >= 0.05 and <= 1 =>
                RootCosineTaps(Numbers.Parse(text), samplesPerSymbol),
            _ => throw new InputException(
                $"unknown filter '{name}'; give none, box, half-box, or rrc:0.35 with a roll-off from 0.05 to 1"),
        };
        return new ReceiveFilter(name, new Fir(FirDesign.UnitGain(taps)));
    }

    public static ReceiveFilter RootRaisedCosine(double rollOff, int samplesPerSymbol)
    {
        var pulse = new Fir(FirDesign.UnitGain(RootCosineTaps(rollOff, samplesPerSymbol)));
        return new ReceiveFilter(FormattableString.Invariant($"rrc:{rollOff}"), pulse);
    }

    /// <summary>
    /// A channel filter that is flat to <paramref name="passEdge"/> cycles per sample; null if the whole band is needed.
    /// </summary>
    public static Fir? ChannelFilter(double passEdge) =>
        passEdge < WidestIfEdge ? new Fir(FirDesign.LowPass(passEdge, IfShapeFactor * passEdge, IfStopBandDb)) : null;

    private static float[] RootCosineTaps(double rollOff, int samplesPerSymbol) =>
        Pulses.RootRaisedCosine(samplesPerSymbol, rollOff < SmallRollOff ? 2 * RootCosineSpan : RootCosineSpan, rollOff);
}
