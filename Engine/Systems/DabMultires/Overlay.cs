using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Modulation;

namespace TestBench.Engine.Systems.DabMultires;

internal enum OverlayType
{
    /// <summary>Four amplitudes.</summary>
    Am,

    /// <summary>Four phases.</summary>
    Psk,

    /// <summary>The corners of a square.</summary>
    Qam,
}

/// <summary>The second stream: two bits choose a factor w that moves a DQPSK point a little within its region (Fig. 3).</summary>
/// <param name="Spread">d; 0 is plain DAB.</param>
internal sealed record Overlay(OverlayType Type, double Spread);

/// <summary>Gives the factor w of each of an overlay's labels 00, 01, 10 and 11.</summary>
internal class OverlayMapper
{
    private const int Labels = 4;

    /// <summary>Their mean power is one.</summary>
    public Complex32[] Factors(Overlay overlay) => [.. Enumerable.Range(0, Labels).Select(label => FactorOf(label, overlay))];

    /// <summary>−3, −1, +1 or +3, in Gray order.</summary>
    protected virtual int LevelOf(int label) => (2 * Constellation.FromGray(label)) - 3;

    /// <summary>Of the factors before they are scaled. The mean square of the levels is 5, and that of the corners 2.</summary>
    protected virtual double RmsOf(Overlay overlay) => overlay.Type switch
    {
        OverlayType.Am => Math.Sqrt(1 + (5 * overlay.Spread * overlay.Spread)),
        OverlayType.Qam => Math.Sqrt(1 + (2 * overlay.Spread * overlay.Spread)),
        _ => 1,
    };

    private static Complex32 CornerOf(int label) => new(1 - (2 * (label >> 1)), 1 - (2 * (label & 1)));

    private Complex32 FactorOf(int label, Overlay overlay) => overlay.Type switch
    {
        OverlayType.Am => new Complex32((float)((1 + (overlay.Spread * LevelOf(label))) / RmsOf(overlay)), 0),
        OverlayType.Psk => Phase.Phasor(overlay.Spread * LevelOf(label)),
        _ => (1 + ((float)overlay.Spread * CornerOf(label))) / (float)RmsOf(overlay),
    };
}
