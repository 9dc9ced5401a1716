using TestBench.Engine.Dsp;
using TestBench.Engine.Text;

namespace TestBench.Engine.Captures;

/// <summary>What lies between the tuner and the sampler.</summary>
/// <param name="Pulse">The matched filter, with unit gain at DC. For FSK it follows the discriminator.</param>
/// <param name="If">For FSK, the filter before the discriminator, if there is one.</param>
internal sealed record ReceiveFilter(string Name, Fir Pulse, Fir? If = null)
{
    /// <summary>The name of the filter that passes everything.</summary>
    public const string None = "none";

    private const int RootCosineSpan = 16;

    // Below this roll-off, the pulse rings for twice as long.
    private const double SmallRollOff = 0.2;

    // The flat low-pass. Its transition is in symbol rates.
    private const double FlatTransition = 0.2;
    private const double FlatStopBandDb = 60;

    // The IF filter stops at this multiple of its pass edge, which must lie below half the sample rate.
    private const double IfShapeFactor = 1.35;
    private const double WidestIfEdge = 0.37;
    private const double IfStopBandDb = 55;

    /// <summary>It cuts into the signal and so bends its figures: it is taken only where it clearly helps.</summary>
    public bool IsNarrow { get; init; }

    /// <summary>How far <see cref="If"/> is flat.</summary>
    public double IfEdgeHz { get; init; }

    /// <summary>The pulse filter, and the IF filter if there is one.</summary>
    public string Description => If is null ? Name : $"{Name}, IF ±{IfEdgeHz:0} Hz";

    public bool PassesAll => Pulse.Taps.Length == 1;

    /// <summary>How many samples late the output is: a filter of even length has no middle tap.</summary>
    public double Lag => Pulse.Taps.Length % 2 == 0 ? 0.5 : 0;

    /// <summary>Reads none, box, half-box, rrc:ROLL-OFF, or lowpass:EDGE with the edge in symbol rates.</summary>
    public static ReceiveFilter Named(string name, int samplesPerSymbol)
    {
        float[] taps = name.ToLowerInvariant().Split(':', StringSplitOptions.TrimEntries) switch
        {
            [None] => [1],
            ["lowpass", var text] when Numbers.Parse(text) is >= 0.5 and <= 1.75 and var edge =>
                FirDesign.LowPass(edge / samplesPerSymbol, (edge + FlatTransition) / samplesPerSymbol, FlatStopBandDb),
            ["box"] => [.. Enumerable.Repeat(1f, samplesPerSymbol)],
            ["half-box"] => [.. Enumerable.Repeat(1f, samplesPerSymbol / 2)],
            ["rrc", var text] when Numbers.Parse(text) is >= 0.05 and <= 1 =>
                RootCosineTaps(Numbers.Parse(text), samplesPerSymbol),
            _ => throw new InputException(
                $"unknown filter '{name}'; give none, box, half-box, rrc:0.35 with a roll-off from 0.05 to 1, "
                + "or lowpass:0.75 with an edge from 0.5 to 1.75 symbol rates"),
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
