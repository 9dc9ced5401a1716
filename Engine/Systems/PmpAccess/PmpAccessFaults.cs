using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;
using TestBench.Engine.Modulation;

namespace TestBench.Engine.Systems.PmpAccess;

/// <summary>Mistakes that an implementer of EP 0 845 916 could make.</summary>
internal static class PmpAccessFaults
{
    public static SeededFault[] All { get; } =
    [
        new("one-step-down", "Drops one type at most for interference, as claim 1 reads", ["PMA-03"],
            () => new PmpAccessModem { Planner = new() { Selector = new OneStepDown() } }),
        new("always-16tcm", "Plans 16TCM wherever a link can be served at all", ["PMA-08", "PMA-13"],
            () => new PmpAccessModem().ChangingAnswers(PmpAccessSystem.Plan, (_, good) => Highest((MessageStream)good))),
        new("no-margin", "Leaves out the uplink margin", ["PMA-04", "PMA-05"],
            () => new PmpAccessModem().Forcing(PmpAccessSystem.MarginDb, 0)),
        new("strongest-interferer", "Counts the strongest interferer, not the sum", ["PMA-05"],
            () => new PmpAccessModem { Planner = new StrongestInterferer() }),
        new("polarization-ignored", "Takes the sectors to alternate, whatever it is told", ["PMA-06"],
            () => new PmpAccessModem().Forcing(PmpAccessSystem.Polarizations, "HVHV")),
        new("no-extra-density", "Sends every type at the density of QPSK 1/2", ["PMA-02"],
            () => new PmpAccessModem { Planner = new OneDensity() }),
        new("constant-power", "Gives each carrier the power of a 1 MBd one", ["PMA-09"],
            () => new PmpAccessModem { Modulator = new ConstantPower() }),
        new("puncturing-swapped", "Punctures X by the row of Y, and Y by that of X", ["PMA-09"],
            () => new PmpAccessModem { Codec = new SwappedPuncturing() }),
        new("hard-decisions", "Slices each symbol before the Viterbi decoder", ["PMA-11"],
            () => new PmpAccessModem { Codec = new HardDecisions() }),
    ];

    private static MessageStream Highest(MessageStream plan)
    {
        foreach (var link in plan.Json!.AsArray().Where(link => link!["type"] is not null))
        {
            link!["type"] = LinkType.All[^1].Number;
        }

        return plan;
    }

    private sealed class OneStepDown : Selector
    {
        protected override int LoweredForDownlink(int type, double carrierToInterferenceDb) =>
            Math.Max(type - 1, base.LoweredForDownlink(type, carrierToInterferenceDb));
    }

    private sealed class StrongestInterferer : Planner
    {
        protected override double InterferenceDb(double[] lossesDb) => -lossesDb.Min();
    }

    private sealed class OneDensity : Planner
    {
        protected override double DensityDbmPerHz(LinkType type, double lossDb) => base.DensityDbmPerHz(LinkType.All[0], lossDb);
    }

    private sealed class ConstantPower : LinkModulator
    {
        private const double AssumedSymbolRateHz = 1e6;

        public override Complex32[] Modulate(Link link, Complex32[] symbols, double densityDbmPerHz) =>
            link.Carrier.Modulate(symbols, AssumedSymbolRateHz * Decibels.ToPower(densityDbmPerHz));
    }

    private sealed class SwappedPuncturing : FrameCodec
    {
        public override Complex32[] Encode(byte[] bits, LinkType type) => base.Encode(bits, Swapped(type));

        public override byte[] Decode(Complex32[] symbols, LinkType type) => base.Decode(symbols, Swapped(type));

        private static LinkType Swapped(LinkType type) => type.Puncturing is { } pattern
            ? type with { Puncturing = string.Concat(pattern.Split(' ').Select(pair => $"{pair[1]}{pair[0]}")) }
            : type;
    }

    private sealed class HardDecisions : FrameCodec
    {
        private static readonly Constellation[] PointsByType = [.. LinkType.All.Select(PointsOf)];

        public override byte[] Decode(Complex32[] symbols, LinkType type)
        {
            var points = PointsByType[type.Number];
            return base.Decode(points.Map(points.Slice(symbols)), type);
        }
    }
}
