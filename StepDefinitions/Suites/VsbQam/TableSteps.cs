using System.Text.Json.Nodes;
using TestBench.Engine.Systems.VsbQam;
using TestBench.Engine.Text;
using TestBench.StepDefinitions.Shared;

namespace TestBench.StepDefinitions.Suites.VsbQam;

/// <summary>The memories of the vsb-qam decoder, read address by address and held against FIG. 6 to 8.</summary>
[Binding]
[Scope(Tag = "vsb-qam")]
internal sealed class TableSteps(Bench bench)
{
    // What a "don't care" entry stands for: every estimate that the other rail can give.
    private static readonly string[] AnyEstimate = ["-3", "C", "D", "E", "3"];

    private Dictionary<string, int[]>? _sets;

    [Given($"letters stand for the sets of the golden table {Quoted}")]
    public void Sets(string name) => _sets = bench.Golden(name).Table().Rows
        .ToDictionary(row => row["name"], row => new[] { (int)row.Integer("low"), (int)row.Integer("high") });

    [Given($"each address of the golden table {Quoted} on the (I|Q) rail")]
    public void ListedAddresses(string name, string rail) => Ask("estimate", bench.Golden(name).Table().Rows
        .Select(row => EstimateEntry(rail, row.Integer("I_E"), row)));

    [Given($"each address that is missing from the golden table {Quoted} on the (I|Q) rail, to be "
        + $"read as the nearest level there")]
    public void MissingAddresses(string name, string rail) => Ask(
        "estimate",
        from rows in bench.Golden(name).Table().Rows.GroupBy(row => row.Integer("q_prev"))
        from level in Enumerable.Range(-6, 13)
        where rows.All(row => row.Integer("I_E") != level)
        select EstimateEntry(rail, level, rows.MinBy(row => Math.Abs(row.Integer("I_E") - level))!));

    [Given($"each (possible|impossible) row of the golden table {Quoted}")]
    public void CorrectionRows(string kind, string name) => Ask(
        "correct",
        from row in bench.Golden(name).Table().Rows
        where row.Integer("cannot_happen") == (kind == "possible" ? 0 : 1)
        from now in row["bus419_q"] == "X" ? AnyEstimate : [row["bus419_q"]]
        select new Entry(
            new JsonObject
            {
                ["pairs"] = Message.List(Pairs(row, "bus409_i_prev", "bus408_q").Select(TableLookup.ToJson)),
                ["now"] = Message.List(Values(now)),
            },
            Pairs(row, "i_prev", "q")));

    [When("the device looks each up")]
    public void DeviceLooksUp() => bench.Do(trial =>
    {
        var (table, entries) = trial.Noted<Lookups>();
        var lookup = bench.Function("vsb-qam/lookup", $"table={table}");
        foreach (var entry in entries)
        {
            bench.CallDevice(trial, lookup.With(new MessageStream(entry.Address.DeepClone())));
            var pairs = table == "estimate" ? trial.Answer["pairs"].Items() : [trial.Answer["pair"]];
            entry.Answer = [.. pairs.Select(PairOf).OrderBy(pair => pair.Own)];
        }
    });

    [Then($"{Bounds} of its answers agree with the table, and none differs")]
    public void Agree(Limit limit)
    {
        static string Show(Pair[] pairs) => string.Join(" and ", pairs.Select(pair => $"({pair.Own}, {pair.Next})"));
        static Entry[] Where(Trial trial, bool agree) =>
            [.. trial.Noted<Lookups>().Entries.Where(entry => entry.Answer.SequenceEqual(entry.Expected) == agree)];

        bench.MeasureWorst("right entries", "entries", limit, trial => (Where(trial, agree: true).Length, null));
        bench.MeasureWorst("wrong entries", "entries", Limit.AtMost(0), trial =>
            Where(trial, agree: false) is [var first, ..] wrong
                ? (wrong.Length, $"{first.Address.ToJsonString()} should give {Show(first.Expected)}, not {Show(first.Answer)}")
                : (0, null));
    }

    private static Pair PairOf(Message pair) =>
        pair.Integers() is [var own, var next] ? new Pair(own, next) : throw pair.Mismatch("a list of two");

    // The table is that of I. Q has the same with the other rail's values negated.
    private Entry EstimateEntry(string rail, long level, CsvRow row)
    {
        int sign = rail == "I" ? 1 : -1;
        return new Entry(
            new JsonObject { ["rail"] = rail, ["level"] = level, ["prev"] = sign * row.Integer("q_prev") },
            Array.ConvertAll(Pairs(row, "i_set", "q_next_set"), pair => pair with { Next = sign * pair.Next }));
    }

    // Two sets pair off low with low, and high with high.
    private Pair[] Pairs(CsvRow row, string own, string next) =>
        [.. row.Read(own, Values).Zip(row.Read(next, Values), (a, b) => new Pair(a, b))];

    private int[] Values(string cell) => _sets?.GetValueOrDefault(cell) ?? [(int)Numbers.ParseInteger(cell)];

    private void Ask(string table, IEnumerable<Entry> entries) => bench.Do(trial => trial.Note(new Lookups(table, [.. entries])));

    private sealed record Entry(JsonObject Address, Pair[] Expected)
    {
        public Pair[] Answer { get; set; } = [];
    }

    private sealed record Lookups(string Table, Entry[] Entries);
}
