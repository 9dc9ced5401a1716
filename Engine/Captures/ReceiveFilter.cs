using TestBench.Engine.Dsp;
using TestBench.Engine.Text;

namespace TestBench.Engine.Captures;

/// <summary>What lies between the tuner and the sampler.</summary>
/// <param name="Pulse">The matched filter, with unit gain at DC. For FSK it follows the discriminator.</param>
/// <param name="If">For FSK, the filter before the discriminator, if there is one.</param>
internal sealed record ReceiveFilter(string Name, Fir Pulse, Fir? If = null)
{
    private const int RootCosineSpan = 16;

    /// <summary>It cuts into the signal and so bends its figures: it is taken only where it clearly helps.</summary>
    public bool IsNarrow { get; init; }

    /// <summary>Reads none, box, half-box or rrc:ROLL-OFF.</summary>
    /// <param name="signalEdge">For "none", the highest frequency to pass, in symbol rates.</param>
    public static ReceiveFilter Named(string name, int samplesPerSymbol, double signalEdge = 0.75) =>
        new(name, new Fir(FirDesign.UnitGain(
        name.ToLowerInvariant().Split(':', StringSplitOptions.TrimEntries) switch
        {
            ["none"] => FirDesign.LowPass(signalEdge / samplesPerSymbol, (signalEdge + 0.2) / samplesPerSymbol, 60),
            ["box"] => [.. Enumerable.Repeat(1f, samplesPerSymbol)],
            ["half-box"] => [.. Enumerable.Repeat(1f, samplesPerSymbol / 2)],
            ["rrc", var text] when Numbers.Parse(text) is >= 0.05 and <= 1 and var rollOff =>
                Pulses.RootRaisedCosine(samplesPerSymbol, rollOff < 0.2 ? 2 * RootCosineSpan : RootCosineSpan, rollOff),
            _ => throw new InputException(
                $"unknown filter '{name}'; give none, box, half-box, or rrc:0.35 with a roll-off from 0.05 to 1"),
        })));

    /// <summary>
    /// A channel filter that is flat to <paramref name="passEdge"/> cycles per sample; null if the whole band is needed.
    /// </summary>
    public static Fir? ChannelFilter(double passEdge) =>
        passEdge < 0.37 ? new Fir(FirDesign.LowPass(passEdge, 1.35 * passEdge, 55)) : null;
}
