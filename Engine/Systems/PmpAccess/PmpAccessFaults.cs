using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;
using TestBench.Engine.Modulation;

namespace TestBench.Engine.Systems.PmpAccess;

/// <summary>Mistakes that an implementer of EP 0 845 916 could make.</summary>
internal static class PmpAccessFaults
{
    private static readonly Constellation[] Points = [.. LinkType.All.Select(FrameCodec.PointsOf)];

    public static SeededFault[] All { get; } =
    [
        new("one-step-down", "Drops one type at most for interference, as claim 1 reads", ["PMA-03"],
            () => new PmpAccessModem { Planner = new() { Selector = new() { MostStepsDown = 1 } } }),
        new("always-16tcm", "Plans 16TCM wherever a link can be served at all", ["PMA-08", "PMA-13"],
            () => new PmpAccessModem().Spoiling("pmp-access/plan", (_, good) => Highest((MessageStream)good))),
        new("no-margin", "Leaves out the uplink margin", ["PMA-04", "PMA-05"], () => new PmpAccessModem().Forcing("margin", "0")),
        new("strongest-interferer", "Counts the strongest interferer, not the sum", ["PMA-05"],
            () => new PmpAccessModem { Planner = new() { Interference = Enumerable.Max } }),
        new("polarization-ignored", "Takes the sectors to alternate, whatever it is told", ["PMA-06"],
            () => new PmpAccessModem().Forcing("polarizations", "HVHV")),
        new("no-extra-density", "Sends every type at the density of QPSK 1/2", ["PMA-02"],
            () => new PmpAccessModem { Planner = new() { ExtraDensityDb = _ => 0 } }),
        new("constant-power", "Gives each carrier the power of a 1 MBd one", ["PMA-09"],
            () => new PmpAccessModem { PowerMw = (_, density) => 1e6 * Decibels.ToPower(density) }),
        new("puncturing-swapped", "Punctures X by the row of Y, and Y by that of X", ["PMA-09"],
            () => new PmpAccessModem { Codec = new() { Puncturing = SwappedRows } }),
        new("hard-decisions", "Slices each symbol before the Viterbi decoder", ["PMA-11"],
            () => new PmpAccessModem { Codec = new() { Quantiser = Sliced } }),
    ];

    private static MessageStream Highest(MessageStream plan)
    {
        foreach (var link in plan.Json!.AsArray().Where(link => link!["type"] is not null))
        {
            link!["type"] = LinkType.All[^1].Number;
        }

        return plan;
    }

    private static Complex32[] Sliced(Complex32[] symbols, LinkType type) =>
        Points[type.Number].Map(Points[type.Number].Slice(symbols));

    private static string? SwappedRows(LinkType type) =>
        type.Puncturing is { } pattern ? string.Concat(pattern.Split(' ').Select(pair => $"{pair[1]}{pair[0]}")) : null;
}
