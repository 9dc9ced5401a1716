using TestBench.Engine.Coding;
using TestBench.Engine.Systems.DiscRecording;
using TestBench.Engine.Text;
using static TestBench.Engine.Systems.DiscRecording.DiscRecordingSystem;

namespace TestBench.StepDefinitions.Suites.DiscRecording;

/// <summary>The four line codes of disc-recording, and the intervals between their reversals.</summary>
[Binding]
[Scope(Tag = "disc-recording")]
internal sealed class LineCodeSteps(Bench bench)
{
    private const string AnyCode = "(fm|gcr|mfm|3pm)";
    private const int MostIntervalsPlotted = 50;

    [Given($"the column {Quoted} of the golden table {Quoted} as bits")]
    public void FromTable(string column, string name)
    {
        byte[] bits = Column(name, column);
        bench.Stimulate(_ => Stimulus.OfBits(bits));
    }

    [Given("the cells ([01][01 ]*)")]
    public void Cells(string cells) => bench.Stimulate(_ => new Stimulus(new BitStream(Bits.Parse(cells))));

    /// <summary>3PM words have a sixth position, which only merging fills.</summary>
    [Given($"{Number} random patterns of five cells(, each with an empty sixth)?")]
    public void RandomPatterns(int count, string sixth) => bench.Stimulate(trial =>
    {
        const int PatternCells = 5;
        int emptyCells = sixth.Length > 0 ? 1 : 0;
        int[] words = Array.ConvertAll(trial.Random.Symbols(count, 1 << PatternCells), pattern => pattern << emptyCells);
        return new Stimulus(new BitStream(Bits.FromWords(words, PatternCells + emptyCells)));
    });

    /// <summary>Each flip lies in the middle of its stretch.</summary>
    [Given($"one cell in every {Number} is flipped")]
    public void Flip(int spacing)
    {
        var flips = new Flips(Math.Max(1, spacing));
        bench.Impair((stimulus, _) =>
        {
            byte[] cells = [.. stimulus.SignalAs<BitStream>().Bits];
            for (int cell = flips.SpacingCells / 2; cell < cells.Length; cell += flips.SpacingCells)
            {
                cells[cell] ^= 1;
            }

            return stimulus.With(flips) with { Signal = new BitStream(cells) };
        });
    }

    [When($"the device encodes them in {AnyCode}")]
    public void Encodes(string code) => bench.DeviceRuns(Encode, Code.Read(code));

    /// <summary>The decoded bits become the output, so that the shared steps can judge them.</summary>
    [When($"the device decodes them from {AnyCode}")]
    public void Decodes(string code)
    {
        bench.DeviceRuns(Decode, Code.Read(code));
        bench.Interpret((answer, _) =>
        {
            var illegal = new IllegalWords(answer.Message["illegalWords"].Integers());
            return answer.WithOutput(new BitStream(answer.Message["bits"].Bits())).With(illegal);
        });
    }

    [Then($"the output is the column {Quoted} of the golden table {Quoted}")]
    public void EqualsColumn(string column, string name)
    {
        var expected = new BitStream(Column(name, column));
        bench.Judge.Agreement(_ => expected);
    }

    [Then(@"it lists (?:no word|the words ([\d, and]+)) as illegal")]
    public void Lists(string list) =>
        JudgeSet("words listed wrongly or missed", list, answer => answer.Fact<IllegalWords>().Places);

    [Then("its bits and the words that it lists as illegal are the reference's")]
    public void DecodesAsReference()
    {
        static Message ReferenceAnswer(Trial trial) =>
            new(((MessageStream)trial.Reference(trial.Answer.Call)).Json, "the reference", cause => new InputException(cause));

        bench.Judge.Worst("words listed wrongly or missed", "", Limit.AtMost(0), trial =>
            SetDifference(trial.Answer.Fact<IllegalWords>().Places, ReferenceAnswer(trial)["illegalWords"].Integers()));
        bench.Judge.Agreement(trial => new BitStream(ReferenceAnswer(trial)["bits"].Bits()));
    }

    [Then(@"the intervals between reversals are ([\d, and]+) cells, each of them and no other")]
    public void Intervals(string list)
    {
        JudgeSet("intervals that are missing or not allowed", list, answer => IntervalsIn(answer.Bits));
        bench.Report.Plot(trial => Histogram(trial.Answer));
    }

    [Then(@"the (address|data) fields use no interval but ([\d, and]+) cells")]
    public void FieldIntervals(string kind, string list) =>
        bench.Judge.Worst($"intervals not allowed in {kind} fields", "", Limit.AtMost(0), trial =>
        {
            var track = trial.Answer.Fact<Track>();
            byte[] cells = trial.Answer.RequireLength(track.Cells.Length).Bits;
            var used =
                from place in Enumerable.Range(0, track.Sectors.Length)
                let field = kind == "data" ? track.Format.DataField(place) : track.Format.AddressField(place)
                from interval in IntervalsIn(cells[field])
                select interval;
            int[] strays = [.. used.Except(ParseIntegerList(list))];
            return Reading.Exact(strays.Length, strays.Length == 0 ? null : $"such as {strays[0]} cells");
        });

    [Then($"the errors that one flipped cell causes span {Bounds} data bits")]
    public void ErrorSpan(Limit limit)
    {
        var comparison = BitComparison.For(bench);
        bench.Judge.Worst("longest span of errors", "bits", limit, trial =>
        {
            double dataBits = trial.Stimulus.RequireData().Length;
            double bitsPerFlip = trial.Stimulus.Fact<Flips>().SpacingCells * dataBits / trial.Stimulus.Signal.Length;
            var errorsByFlip = comparison.ErrorsIn(trial).Positions.GroupBy(bit => (int)(bit / bitsPerFlip));
            int longest = errorsByFlip.Select(errors => errors.Max() - errors.Min() + 1).DefaultIfEmpty(0).Max();
            return Reading.Exact(longest, $"{dataBits / bitsPerFlip:0} cells flipped");
        });
    }

    private static IEnumerable<int> IntervalsIn(byte[] cells)
    {
        int[] reversals = LineCode.Reversals(cells);
        return reversals.Zip(reversals.Skip(1), (first, second) => second - first);
    }

    private static Reading SetDifference(IEnumerable<int> found, int[] expected)
    {
        var difference = new SortedSet<int>(found);
        difference.SymmetricExceptWith(expected);
        string? detail = difference.Count == 0 ? null : Wording.Some(difference.Select(value => $"{value}"));
        return Reading.Exact(difference.Count, detail);
    }

    private static Plot Histogram(Answer answer)
    {
        var bins = IntervalsIn(answer.Bits).CountBy(cells => cells).OrderBy(bin => bin.Key).Take(MostIntervalsPlotted).ToList();
        float[] intervals = [.. bins.Select(bin => (float)bin.Key)];
        float[] counts = [.. bins.Select(bin => (float)bin.Value)];
        string curve = answer.Call.Arguments.Has(Code) ? answer.Call.Get(Code).Word() : "device";
        var series = new Series(curve, SeriesStyle.Markers, intervals, counts);
        return new Plot("Intervals between reversals", "Interval (cells)", "Count", [series]) { WholeX = true };
    }

    private byte[] Column(string name, string column) =>
        [.. bench.Golden(name).Table().Rows.SelectMany(row => row.Read(column, Bits.Parse))];

    private void JudgeSet(string name, string expectedList, Func<Answer, IEnumerable<int>> foundIn) =>
        bench.Judge.Worst(name, "", Limit.AtMost(0), trial =>
            SetDifference(foundIn(trial.Answer), ParseIntegerList(expectedList)));

    private sealed record Flips(int SpacingCells) : IFact
    {
        public static string WhenMissing => "no Given step has flipped cells";
    }

    private sealed record IllegalWords(int[] Places) : IFact
    {
        public static string WhenMissing => "no When step has had the device decode cells";
    }
}
