using TestBench.Engine.Channels;

namespace TestBench.Engine.Systems.SteppedQam;

/// <param name="Threshold">The difference of counts that must be exceeded for a command.</param>
/// <param name="GainStep">The share by which one command changes a gain.</param>
internal sealed record LoopOptions(int BlockSymbols, int Threshold, double GainStep, double OffsetStep);

/// <summary>What a rail's counters ask for: +1 raises the gain or the offset, and −1 lowers it.</summary>
internal readonly record struct RailCommands(double Gain, double Dc);

/// <summary>The amplifier and the offset of each rail, which the commands move once a block.</summary>
internal class RailControl
{
    public virtual RailErrors Next(RailErrors now, RailCommands i, RailCommands q, LoopOptions loop) => new(
        GainI: now.GainI * (1 + (loop.GainStep * i.Gain)),
        OffsetI: now.OffsetI + (loop.OffsetStep * i.Dc),
        GainQ: now.GainQ * (1 + (loop.GainStep * q.Gain)),
        OffsetQ: now.OffsetQ + (loop.OffsetStep * q.Dc));
}
