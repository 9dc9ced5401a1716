using TestBench.Engine.Coding;
using TestBench.Engine.Systems.DiscRecording;
using TestBench.StepDefinitions.Shared;

namespace TestBench.StepDefinitions.Suites.DiscRecording;

/// <summary>The four line codes of disc-recording, and the intervals between their reversals.</summary>
[Binding]
[Scope(Tag = "disc-recording")]
internal sealed class LineCodeSteps(Bench bench)
{
    private const string Code = "(fm|gcr|mfm|3pm)";

    [Given($"the column {Quoted} of the golden table {Quoted} as bits")]
    public void FromTable(string column, string name)
    {
        byte[] bits = Column(name, column);
        bench.Do(trial => trial.Send(bits));
    }

    [Given("the cells ([01][01 ]*)")]
    public void Cells(string cells) => bench.Do(trial => trial.Signal = new BitStream(Bits.Parse(cells)));

    [Given($"one cell in every {Number} is flipped")]
    public void Flip(int spacing) => bench.Do(trial =>
    {
        trial.Signal = new BitStream(
            [.. trial.SignalAs<BitStream>().Bits.Select(
                (cell, i) => (byte)(i % Math.Max(1, spacing) == spacing / 2 ? 1 - cell : cell))]);
        trial.Note(new Flips(Math.Max(1, spacing)));
    });

    [When($"the device encodes them in {Code}")]
    public void Encodes(string code) => bench.DeviceRuns("disc-recording/encode", $"code={code}");

    /// <summary>The decoded bits become the output, so that the shared steps can judge them.</summary>
    [When($"the device decodes them from {Code}")]
    public void Decodes(string code)
    {
        bench.DeviceRuns("disc-recording/decode", $"code={code}");
        bench.Do(trial =>
        {
            trial.Note(new IllegalWords(trial.Answer["illegalWords"].Integers()));
            trial.Output = new BitStream(trial.Answer["bits"].Bits());
        });
    }

    [Then($"the output is the column {Quoted} of the golden table {Quoted}")]
    public void EqualsColumn(string column, string name)
    {
        var expected = new BitStream(Column(name, column));
        bench.MeasureAgreement(_ => expected);
    }

    [Then(@"it lists (?:no word|the words ([\d, and]+)) as illegal")]
    public void Lists(string list) =>
        MeasureSet("words listed wrongly or missed", list, trial => trial.Noted<IllegalWords>().Numbers);

    [Then(@"the intervals between reversals are ([\d, and]+) cells, each of them and no other")]
    public void Intervals(string list)
    {
        MeasureSet("intervals that are missing or not allowed", list, trial => IntervalsIn(trial.OutputBits));
        var counts = IntervalsIn(bench.Trial.OutputBits).CountBy(cells => cells).OrderBy(count => count.Key).Take(50).ToList();
        bench.Record.Plot(new Plot("Intervals between reversals", "Interval (cells)", "Count",
        [
            new(bench.Trial.LastCall.Arguments.Text("code"), SeriesStyle.Markers,
                [.. counts.Select(count => (float)count.Key)], [.. counts.Select(count => (float)count.Value)]),
        ])
        { WholeX = true });
    }

    [Then(@"the (address|data) fields use no interval but ([\d, and]+) cells")]
    public void FieldIntervals(string kind, string list) =>
        bench.MeasureWorst($"intervals not allowed in {kind} fields", "", Limit.AtMost(0), trial =>
        {
            var track = trial.Noted<Track>();
            bench.Record.RequireLength(trial.Output, track.Cells.Length, trial);
            int[] strays =
            [
                .. track.Sectors.Select(
                    (_, place) => kind == "data" ? track.Format.DataField(place) : track.Format.AddressField(place))
                    .SelectMany(field => IntervalsIn(trial.OutputBits[field])).Except(ParseIntegerList(list)),
            ];
            return (strays.Length, strays.Length == 0 ? null : $"such as {strays[0]} cells");
        });

    [Then($"the errors that one flipped cell causes span {Bounds} data bits")]
    public void ErrorSpan(Limit limit) => bench.MeasureWorst("longest span of errors", "bits", limit, trial =>
    {
        double bitsPerFlip = trial.Noted<Flips>().Spacing * (double)trial.Data.Length / trial.Signal.Length;
        var spans = BitErrors.Of(bench, trial).Positions.GroupBy(bit => (int)(bit / bitsPerFlip))
            .Select(errors => errors.Max() - errors.Min() + 1);
        return (spans.DefaultIfEmpty(0).Max(), $"{trial.Data.Length / bitsPerFlip:0} cells flipped");
    });

    private static IEnumerable<int> IntervalsIn(byte[] cells)
    {
        int[] reversals = LineCode.Reversals(cells);
        return reversals.Zip(reversals.Skip(1), (first, second) => second - first);
    }

    private byte[] Column(string name, string column) =>
        [.. bench.Golden(name).Table().Rows.SelectMany(row => row.Read(column, Bits.Parse))];

    private void MeasureSet(string name, string expected, Func<Trial, IEnumerable<int>> found) =>
        bench.MeasureWorst(name, "", Limit.AtMost(0), trial =>
        {
            var difference = new SortedSet<int>(found(trial));
            difference.SymmetricExceptWith(ParseIntegerList(expected));
            return (difference.Count, difference.Count == 0 ? null : Wording.Some(difference.Select(value => $"{value}")));
        });

    private sealed record Flips(int Spacing);

    private sealed record IllegalWords(int[] Numbers);
}
