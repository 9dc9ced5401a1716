using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.StepDefinitions.Shared;

namespace TestBench.StepDefinitions.Suites.SteppedQam;

/// <summary>The signals D1, D2, E and T of stepped-qam, against the tables of the ROM and the transposer.</summary>
[Binding]
[Scope(Tag = "stepped-qam")]
internal sealed class SlicerSteps(Bench bench)
{
    [Given($"on each rail in turn, the values from {Number} to {Number} in steps of {Number}, and ±{Number}")]
    public void Sweep(double low, double high, double step, double overload)
    {
        int count = step > 0 && high >= low ? (int)((high - low) / step) + 1 : throw new InputException("the sweep must rise");
        float[] values =
            [.. Enumerable.Range(0, count).Select(n => (float)(low + (n * step))), (float)overload, (float)-overload];
        bench.Do(trial => trial.Signal = new IqStream(
            [.. values.Select(i => new Complex32(i, 1)), .. values.Select(q => new Complex32(1, q))]));
    }

    [When($"the device slices the signal{WithSettings}")]
    public void DeviceSlices(string settings) => bench.DeviceRuns("stepped-qam/slice", settings);

    /// <summary>The code is floor(v + 18), within 0 to 63. Square mode holds D2 at 1.</summary>
    [Then($"D1 and D2 are those of the golden table {Quoted}, and E is its E1 where D2 is 1 and its E2 elsewhere")]
    public void FollowsRom(string name)
    {
        var rom = bench.Golden(name).Table().Rows.ToDictionary(row => row.Integer("code"));
        bool square = bench.Trial.LastCall.Arguments.Text("mode") == "square";
        MeasureMismatches("samples that differ from the ROM", rail =>
        {
            var row = rom.GetValueOrDefault((long)Math.Clamp(Math.Floor(rail.Value + 18.0), 0, 63))
                ?? throw new InputException($"\"{name}\" must list every code from 0 to 63");
            int d2 = square ? 1 : (int)row.Integer("D2");
            return rail with { D1 = (int)row.Integer("D1"), D2 = d2, E = (int)row.Integer(d2 == 1 ? "E1" : "E2") };
        });
    }

    [Then($"T follows the golden table {Quoted}, and is D1 wherever that has no row")]
    public void FollowsTransposer(string name)
    {
        var table = bench.Golden(name).Table().Rows.ToDictionary(
            row => (Bits.Read(row.Read("D1", Bits.Parse)), row.Integer("D2_other")),
            row => (int)Bits.Read(row.Read("T", Bits.Parse)));
        MeasureMismatches("samples that differ from the transposer", rail =>
            rail with { T = table.GetValueOrDefault((rail.D1, rail.OtherD2), rail.D1) });
    }

    [Then($"T differs from D1 at {Bounds} points on each rail")]
    public void Transposed(Limit limit)
    {
        foreach (var (index, name) in "IQ".Index())
        {
            bench.MeasureWorst($"transposed points on {name}", "points", limit, trial =>
                (Rails(trial).Chunk(2).Count(rails => rails[index].T != rails[index].D1), null));
        }
    }

    [Then($"the two rails give {Bounds} different combinations of (D1 and D2|D1)")]
    public void DistinctValues(Limit limit, string lines) => bench.MeasureWorst($"values of {lines}", "", limit, trial =>
        (Rails(trial).Select(rail => (rail.D1, lines == "D1" ? 0 : rail.D2))
            .Chunk(2).DistinctBy(both => (both[0], both[1])).Count(), null));

    private void MeasureMismatches(string name, Func<RailLines, RailLines> corrected) =>
        bench.MeasureWorst(name, "samples", Limit.AtMost(0), trial =>
            Rails(trial).Where(rail => rail != corrected(rail)).ToList() is [var first, ..] wrong
                ? (wrong.Count, $"the value {first.Value} should give {corrected(first)}, not {first}")
                : (0, null));

    // I and Q of the first sample, then of the second, and so on.
    private RailLines[] Rails(Trial trial)
    {
        bench.Record.RequireLength(trial.Output, 8 * trial.LastCall.Input.Length, trial);
        int[][] lines = [.. trial.OutputSymbols.Chunk(4)];
        float[] values = [.. Samples.Interleaved(trial.LastCall.Iq)];
        return [.. lines.Select((own, n) => new RailLines(values[n], own[0], own[1], own[2], own[3], OtherD2: lines[n ^ 1][1]))];
    }

    private sealed record RailLines(float Value, int D1, int D2, int E, int T, int OtherD2)
    {
        public override string ToString() => $"D1 {D1}, D2 {D2}, E {E}, T {T}";
    }
}
