using MathNet.Numerics;

namespace TestBench.Engine.Systems.PmpAccess;

/// <summary>[0035]: shapes one link's symbols onto its carrier, with a power in proportion to its symbol rate.</summary>
internal class LinkModulator
{
    public virtual Complex32[] Modulate(Link link, Complex32[] symbols, double densityDbmPerHz) =>
        link.Carrier.Modulate(symbols, link.PowerMw(densityDbmPerHz));
}
