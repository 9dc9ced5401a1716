using TestBench.Engine.Coding;
using TestBench.Engine.Systems.SteppedQam;
using TestBench.Engine.Text;
using static TestBench.Engine.Systems.SteppedQam.SteppedQamSystem;

namespace TestBench.StepDefinitions.Suites.SteppedQam;

/// <summary>The signals D1, D2, E and T of stepped-qam, against the tables of the ROM and the transposer.</summary>
[Binding]
[Scope(Tag = "stepped-qam")]
internal sealed class SlicerSteps(Bench bench)
{
    private const double CodeAtZero = 18;
    private const int FullScaleCode = 63;
    private const int LinesPerRail = 4;

    [Given($"on each rail in turn, the values from {Number} to {Number} in steps of {Number}, and ±{Number}")]
    public void Sweep(double low, double high, double step, double overload)
    {
        Guard.That(step > 0 && high >= low, "the sweep must rise");
        int count = (int)((high - low) / step) + 1;
        var ramp = Enumerable.Range(0, count).Select(n => (float)(low + (n * step)));
        float[] values = [.. ramp, (float)overload, (float)-overload];
        var samples = new IqStream([.. values.Select(i => new Complex32(i, 1)), .. values.Select(q => new Complex32(1, q))]);
        bench.Stimulate(_ => new Stimulus(samples));
    }

    [When($"the device slices the signal{WithSettings}")]
    public void DeviceSlices(string settings) => bench.DeviceRuns(Slice, Setting.ParseList(settings));

    /// <summary>The code is floor(v + 18), within 0 to 63. Square mode holds D2 at 1.</summary>
    [Then($"D1 and D2 are those of the golden table {Quoted}, and E is its E1 where D2 is 1 and its E2 elsewhere")]
    public void FollowsRom(string name)
    {
        var rom = bench.Golden(name).Table().Rows.ToDictionary(row => row.Integer("code"));
        JudgeMismatches("samples that differ from the ROM", (lines, mode) =>
        {
            long code = (long)Math.Clamp(Math.Floor(lines.Value + CodeAtZero), 0, FullScaleCode);
            var row = rom.GetValueOrDefault(code)
                ?? throw new InputException($"\"{name}\" must list every code from 0 to {FullScaleCode}");
            int d2 = mode == QamMode.Square ? 1 : (int)row.Integer("D2");
            return lines with { D1 = (int)row.Integer("D1"), D2 = d2, E = (int)row.Integer(d2 == 1 ? "E1" : "E2") };
        });
    }

    [Then($"T follows the golden table {Quoted}, and is D1 wherever that has no row")]
    public void FollowsTransposer(string name)
    {
        var table = bench.Golden(name).Table().Rows.ToDictionary(
            row => new TransposerInput(Binary(row, "D1"), (int)row.Integer("D2_other")),
            row => Binary(row, "T"));
        JudgeMismatches("samples that differ from the transposer", (lines, _) =>
            lines with { T = table.GetValueOrDefault(new TransposerInput(lines.D1, lines.OtherD2), lines.D1) });
    }

    [Then($"T differs from D1 at {Bounds} points on each rail")]
    public void Transposed(Limit limit) => bench.Judge.WorstOfEach(trial =>
        from rail in Rails.Both
        let count = Sliced(trial.Answer).Select(sample => sample.On(rail)).Count(lines => lines.T != lines.D1)
        select new Figure($"transposed points on {rail}", "points", limit, Reading.Exact(count)));

    [Then($"the two rails give {Bounds} different combinations of (D1 and D2|D1)")]
    public void DistinctValues(Limit limit, string lines) => bench.Judge.Worst($"values of {lines}", "", limit, trial =>
    {
        var samples = Sliced(trial.Answer);
        var distinct = lines == "D1"
            ? samples.DistinctBy(sample => (sample.I.D1, sample.Q.D1))
            : samples.DistinctBy(sample => (sample.I.D1, sample.I.D2, sample.Q.D1, sample.Q.D2));
        return Reading.Exact(distinct.Count());
    });

    private static int Binary(CsvRow row, string column) => (int)Bits.Read(row.Read(column, Bits.Parse));

    private static SlicedSample[] Sliced(Answer answer)
    {
        var samples = answer.Stimulus.Iq;
        int[] lines = answer.RequireLength(2 * LinesPerRail * samples.Length).Symbols;
        return [.. samples.Zip(lines.Chunk(2 * LinesPerRail), SlicedSample.Of)];
    }

    /// <param name="corrected">Gives the lines as they should be.</param>
    private void JudgeMismatches(string name, Func<RailLines, QamMode, RailLines> corrected) =>
        bench.Judge.Worst(name, "samples", Limit.AtMost(0), trial =>
        {
            var mode = trial.Answer.Call.Get(Mode);
            var all = Sliced(trial.Answer).SelectMany(sample => Rails.Both.Select(sample.On));
            RailLines[] wrong = [.. all.Where(lines => lines != corrected(lines, mode))];
            if (wrong.Length == 0)
            {
                return Reading.Exact(0);
            }

            var first = wrong[0];
            return Reading.Exact(wrong.Length, $"the value {first.Value} should give {corrected(first, mode)}, not {first}");
        });

    private sealed record TransposerInput(int D1, int OtherD2);

    private sealed record RailLines(float Value, int D1, int D2, int E, int T, int OtherD2)
    {
        public static RailLines Of(float value, int[] own, int[] other) =>
            new(value, D1: own[0], D2: own[1], E: own[2], T: own[3], OtherD2: other[1]);

        public override string ToString() => $"D1 {D1}, D2 {D2}, E {E}, T {T}";
    }

    private sealed record SlicedSample(RailLines I, RailLines Q)
    {
        public static SlicedSample Of(Complex32 sample, int[] lines)
        {
            int[] ofI = lines[..LinesPerRail];
            int[] ofQ = lines[LinesPerRail..];
            return new SlicedSample(RailLines.Of(sample.Real, ofI, ofQ), RailLines.Of(sample.Imaginary, ofQ, ofI));
        }

        public RailLines On(Rail rail) => rail == Rail.I ? I : Q;
    }
}
