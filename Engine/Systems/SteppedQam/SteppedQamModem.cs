using System.Text.Json.Nodes;
using MathNet.Numerics;
using TestBench.Engine.Channels;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.SteppedQam;

/// <summary>The reference modem of AU 600217, wired from its parts. The properties are those parts.</summary>
internal sealed class SteppedQamModem : ReferenceModem
{
    private const int TraceDecimals = 7;

    public RailLogic Logic { get; init; } = new();

    public RegionCounters Counters { get; init; } = new();

    public Demapper Demapper { get; init; } = new();

    public RailControl Control { get; init; } = new();

    public int[] Slice(Complex32[] samples, SlicerOptions options)
    {
        static int[] Lines(RailSignals rail) => [rail.D1, rail.D2 ? 1 : 0, rail.E ? 1 : 0, rail.T];

        var sliced = samples.Select(sample => Logic.Slice(sample, options));
        return [.. sliced.SelectMany(rails => Lines(rails.I).Concat(Lines(rails.Q)))];
    }

    public byte[] Demap(Complex32[] samples, QamMode mode) =>
        Array.ConvertAll(samples, sample => Demapper.Demap(sample, Logic, mode));

    public JsonObject CountReport(Complex32[] block, SlicerOptions options, int threshold)
    {
        var counts = Count(block, options);
        return new JsonObject { ["I"] = RailReport(counts.I, threshold), ["Q"] = RailReport(counts.Q, threshold) };
    }

    public JsonObject Track(Complex32[] samples, SlicerOptions options, LoopOptions loop)
    {
        var correction = new RailErrors(GainI: 1, OffsetI: 0, GainQ: 1, OffsetQ: 0);
        List<RailErrors> history = [];
        List<byte> bytes = new(samples.Length);
        foreach (var block in samples.Chunk(loop.BlockSymbols))
        {
            var corrected = correction.Apply(block);
            bytes.AddRange(Demap(corrected, options.Mode));
            if (block.Length == loop.BlockSymbols)
            {
                var counts = Count(corrected, options);
                var commandsI = Counters.Commands(counts.I, loop.Threshold);
                var commandsQ = Counters.Commands(counts.Q, loop.Threshold);
                correction = Control.Next(correction, commandsI, commandsQ, loop);
                history.Add(correction);
            }
        }

        JsonArray Trace(Func<RailErrors, double> value) =>
            Message.List(history.Select(state => Math.Round(value(state), TraceDecimals)));
        return new JsonObject
        {
            ["bytes"] = Convert.ToHexString([.. bytes]),
            ["gI"] = Trace(state => state.GainI),
            ["gQ"] = Trace(state => state.GainQ),
            ["dI"] = Trace(state => state.OffsetI),
            ["dQ"] = Trace(state => state.OffsetQ),
        };
    }

    private (RegionCounts I, RegionCounts Q) Count(Complex32[] block, SlicerOptions options)
    {
        RegionCounts countsI = default;
        RegionCounts countsQ = default;
        foreach (var sample in block)
        {
            var rails = Logic.Slice(sample, options);
            countsI = Counters.Add(countsI, rails.I);
            countsQ = Counters.Add(countsQ, rails.Q);
        }

        return (countsI, countsQ);
    }

    private JsonObject RailReport(RegionCounts counts, int threshold)
    {
        var commands = Counters.Commands(counts, threshold);
        return new JsonObject
        {
            ["P"] = counts.Positive,
            ["N"] = counts.Negative,
            ["C"] = counts.Centre,
            ["dc"] = (int)commands.Dc,
            ["gain"] = (int)commands.Gain,
        };
    }
}
