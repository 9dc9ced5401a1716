using System.Text.Json.Nodes;
using TestBench.Engine.Systems.VsbQam;
using TestBench.Engine.Text;
using static TestBench.Engine.Systems.VsbQam.VsbQamSystem;

namespace TestBench.StepDefinitions.Suites.VsbQam;

/// <summary>The memories of the vsb-qam decoder, read address by address and held against FIG. 6 to 8.</summary>
[Binding]
[Scope(Tag = "vsb-qam")]
internal sealed class TableSteps(Bench bench)
{
    private const string DontCare = "X";

    // What a "don't care" entry stands for: every estimate that the other rail can give.
    private static readonly string[] AnyEstimate = ["-3", "C", "D", "E", "3"];

    [Given($"letters stand for the sets of the golden table {Quoted}")]
    public void Sets(string name)
    {
        static int[] MembersOf(CsvRow row) => [(int)row.Integer("low"), (int)row.Integer("high")];

        bench.SetUp(new NamedSets(bench.Golden(name).Table().Rows.ToDictionary(row => row["name"], MembersOf)));
    }

    [Given($"each address of the golden table {Quoted} on the (I|Q) rail")]
    public void ListedAddresses(string name, string rail) => Ask(
        DecoderTable.Estimate,
        from row in bench.Golden(name).Table().Rows
        select EstimateEntry(Words.Parse<Rail>(rail), row.Integer("I_E"), row));

    [Given($"each address that is missing from the golden table {Quoted} on the (I|Q) rail, to be "
        + "read as the nearest level there")]
    public void MissingAddresses(string name, string rail) => Ask(
        DecoderTable.Estimate,
        from rows in bench.Golden(name).Table().Rows.GroupBy(row => row.Integer("q_prev"))
        from level in Enumerable.Range(-TableLookup.PeakLevel, (2 * TableLookup.PeakLevel) + 1)
        where rows.All(row => row.Integer("I_E") != level)
        let nearest = rows.MinBy(row => Math.Abs(row.Integer("I_E") - level))
        select EstimateEntry(Words.Parse<Rail>(rail), level, nearest));

    [Given($"each (possible|impossible) row of the golden table {Quoted}")]
    public void CorrectionRows(string kind, string name) => Ask(
        DecoderTable.Correct,
        from row in bench.Golden(name).Table().Rows
        where row.Integer("cannot_happen") == (kind == "possible" ? 0 : 1)
        from now in EstimatesIn(row)
        select CorrectionEntry(row, now, sign: 1));

    /// <summary>The pairs that the Q rail holds are those of I with the other rail's values negated.</summary>
    [Given($"each row of the golden table {Quoted}, as the Q rail meets it")]
    public void MirroredCorrectionRows(string name) => Ask(
        DecoderTable.Correct,
        from row in bench.Golden(name).Table().Rows
        from now in EstimatesIn(row)
        select CorrectionEntry(row, now, sign: -1));

    [When("the device looks each up")]
    public void DeviceLooksUp()
    {
        var lookup = bench.Bind(Lookup);
        bench.Call((trial, device) =>
        {
            var asked = trial.Stimulus.Fact<AskedEntries>();
            Answer LookUp(Entry entry) =>
                device.Run(lookup.On(new MessageStream(entry.Address.DeepClone()), LookupTable.Is(asked.Table)));

            var answers = Array.ConvertAll(asked.Entries, LookUp);
            var found = asked.Entries.Zip(answers, (entry, answer) => new FoundEntry(entry, PairsIn(answer, asked.Table)));
            return answers[^1].With(new FoundEntries([.. found]));
        });
    }

    [Then($"{Bounds} of its answers agree with the table, and none differs")]
    public void Agree(Limit limit)
    {
        bench.Judge.Worst("right entries", "entries", limit, trial =>
            Reading.Exact(trial.Answer.Fact<FoundEntries>().All.Count(found => found.Agrees)));
        bench.Judge.Worst("wrong entries", "entries", Limit.AtMost(0), trial =>
        {
            var wrong = Array.FindAll(trial.Answer.Fact<FoundEntries>().All, found => !found.Agrees);
            return Reading.Exact(wrong.Length, wrong.FirstOrDefault()?.Complaint);
        });
    }

    private static string[] EstimatesIn(CsvRow row) => row["bus419_q"] == DontCare ? AnyEstimate : [row["bus419_q"]];

    private static Pair[] PairsIn(Answer answer, DecoderTable table)
    {
        var pairs = table == DecoderTable.Estimate ? answer.Message["pairs"].Items() : [answer.Message["pair"]];
        return [.. pairs.Select(PairOf).OrderBy(pair => pair.Own)];
    }

    private static Pair PairOf(Message pair)
    {
        if (pair.Integers() is not [int own, int next])
        {
            throw pair.Mismatch("a list of two");
        }

        return new Pair(own, next);
    }

    // The table is that of I. Q has the same with the other rail's values negated.
    private Entry EstimateEntry(Rail rail, long level, CsvRow row)
    {
        int sign = rail == Rail.I ? 1 : -1;
        var address = new JsonObject { ["rail"] = rail.Word(), ["level"] = level, ["prev"] = sign * row.Integer("q_prev") };
        var pairsOfI = Pairs(row, "i_set", "q_next_set");
        return new Entry(address, Array.ConvertAll(pairsOfI, pair => pair with { Next = sign * pair.Next }));
    }

    private Entry CorrectionEntry(CsvRow row, string now, int sign)
    {
        Pair Signed(Pair pair) => pair with { Next = sign * pair.Next };

        var held = Pairs(row, "bus409_i_prev", "bus408_q").Select(Signed).Select(TableLookup.ToJson);
        var fresh = Values(now).Select(value => sign * value).Order();
        var address = new JsonObject { ["pairs"] = Message.List(held), ["now"] = Message.List(fresh) };
        return new Entry(address, Array.ConvertAll(Pairs(row, "i_prev", "q"), Signed));
    }

    // Two sets pair off low with low, and high with high.
    private Pair[] Pairs(CsvRow row, string ownColumn, string nextColumn) =>
        [.. row.Read(ownColumn, Values).Zip(row.Read(nextColumn, Values), (own, next) => new Pair(own, next))];

    private int[] Values(string cell) =>
        bench.FindSetUp<NamedSets>()?.ByLetter.GetValueOrDefault(cell) ?? [(int)Numbers.ParseInteger(cell)];

    private void Ask(DecoderTable table, IEnumerable<Entry> entries)
    {
        var asked = new AskedEntries(table, [.. entries]);
        Guard.That(asked.Entries.Length > 0, "the golden table has no such entry");
        var addresses = new MessageStream(Message.List(asked.Entries.Select(entry => entry.Address.DeepClone())));
        bench.Stimulate(_ => new Stimulus(addresses).With(asked));
    }

    private sealed record Entry(JsonObject Address, Pair[] Expected);

    private sealed record FoundEntry(Entry Asked, Pair[] Answered)
    {
        public bool Agrees => Answered.SequenceEqual(Asked.Expected);

        public string Complaint => $"{Asked.Address.ToJsonString()} should give {Show(Asked.Expected)}, not {Show(Answered)}";

        private static string Show(Pair[] pairs) => string.Join(" and ", pairs.Select(pair => $"({pair.Own}, {pair.Next})"));
    }

    private sealed record NamedSets(IReadOnlyDictionary<string, int[]> ByLetter) : IFact
    {
        public static string WhenMissing => "no Given step has said which sets the letters stand for";
    }

    private sealed record AskedEntries(DecoderTable Table, Entry[] Entries) : IFact
    {
        public static string WhenMissing => "no Given step has taken addresses or rows from a golden table";
    }

    private sealed record FoundEntries(FoundEntry[] All) : IFact
    {
        public static string WhenMissing => "no When step has had the device look the entries up";
    }
}
