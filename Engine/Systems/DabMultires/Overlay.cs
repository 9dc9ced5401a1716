using MathNet.Numerics;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Systems.DabMultires;

/// <summary>The second stream: two bits choose a factor w that moves a DQPSK point a little within its region (Fig. 3).</summary>
/// <param name="Type">am, psk or qam.</param>
/// <param name="Spread">d; 0 is plain DAB.</param>
internal sealed record Overlay(string Type, double Spread)
{
    // Of the labels 00, 01, 10 and 11: a Gray code.
    private static readonly int[] Levels = [-3, -1, 3, 1];

    /// <summary>The factor of each label. Their mean power is one.</summary>
    public Complex32[] Factors() => [.. Levels.Select((level, label) => Type switch
    {
        "am" => new Complex32((float)((1 + (Spread * level)) / Math.Sqrt(1 + (5 * Spread * Spread))), 0),
        "psk" => Phase.Phasor(Spread * level),
        _ => (1 + ((float)Spread * new Complex32(1 - (label & 2), 1 - (2 * (label & 1)))))
            / (float)Math.Sqrt(1 + (2 * Spread * Spread)),
    })];
}
