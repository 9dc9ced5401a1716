using MathNet.Numerics;

namespace TestBench.Engine.Systems.PmpFdma;

/// <summary>Shapes one channel's symbols onto its carrier, at the power that its symbol rate and gain call for.</summary>
internal class Modulator
{
    public virtual Complex32[] Modulate(FdmaChannel channel, Complex32[] symbols) =>
        channel.Carrier.Modulate(symbols, channel.Power);
}
