using MathNet.Numerics;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.DectMultimod;

/// <summary>The reference: a transmitter and a receiver that change modulation inside a burst.</summary>
internal sealed class DectMultimodModem : ReferenceModem
{
    public Transmitter Transmitter { get; init; } = new();

    public Receiver Receiver { get; init; } = new();

    public Complex32[] Transmit(byte[] bits, FrameFormat format, double index, Filtering filtering) =>
        filtering == Filtering.Single
            ? Transmitter.SingleFilter(bits, format, index)
            : Transmitter.SplitFilters(bits, format, index);
}
