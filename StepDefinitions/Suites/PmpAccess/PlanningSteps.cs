using System.Text.Json.Nodes;
using TestBench.Engine.Systems.PmpAccess;
using TestBench.Engine.Text;
using TestBench.StepDefinitions.Shared;

namespace TestBench.StepDefinitions.Suites.PmpAccess;

/// <summary>Networks for the planner, and the type, levels and density that it gives each link.</summary>
[Binding]
[Scope(Tag = "pmp-access")]
internal sealed class PlanningSteps(Bench bench)
{
    private Place[] _sites = [];
    private Terminal[] _terminals = [];

    [Given(@"sites at (\(.+\)) km")]
    public void Sites(string list) => _sites = Places(list);

    [Given(@"terminals of the first site's sector 1 at (\(.+\)) km")]
    public void Terminals(string list) => Offer(Places(list).Select((place, i) => new Terminal(i + 1, place, 0, 1)));

    [Given($"terminals of the first site's sector 1 on a grid of {Number} km, strictly inside the sector and up to {Number} km "
        + $"along its axis")]
    public void Grid(double pitch, double reach) => Offer((
        from x in Enumerable.Range(1, reach / pitch is >= 1 and <= 100 and var rows ? (int)rows
            : throw new InputException("a grid has 1 to 100 rows"))
        from y in Enumerable.Range(1 - x, (2 * x) - 1)
        select new Place(x * pitch, y * pitch)).Select((place, i) => new Terminal(i + 1, place, 0, 1)));

    [Given($"the terminals of the golden table {Quoted}")]
    public void GoldenTerminals(string name) => Offer(bench.Golden(name).Table().Rows.Select(row => new Terminal(
        (int)row.Integer("terminal"), new Place(row.Number("x_km"), row.Number("y_km")), (int)row.Integer("site"),
        (int)row.Integer("sector"))));

    [Given($"{Number} more terminals at random places, with all in random order")]
    public void Crowd(int count) => bench.Do(trial => trial.Signal = Network(_terminals
        .Concat(Enumerable.Range(1000, count).Select(id => new Terminal(
            id, new Place(trial.Random.NextDouble(-5, 25), trial.Random.NextDouble(-5, 15)), trial.Random.Next(_sites.Length),
            1 + trial.Random.Next(4))))
        .OrderBy(_ => trial.Random.NextDouble())));

    [When($"the device plans the network{WithSettings}")]
    public void Plan(string settings) => bench.DeviceRuns("pmp-access/plan", settings);

    [When($"the device selects a type at each range of the golden table {Quoted}, times {Number} km, and {Number} m beyond")]
    public void SelectAtRanges(string name, double longestKm, double metres)
    {
        var selector = bench.Function("pmp-access/select");
        double[] ranges = bench.Golden(name).Table().Numbers("relative_range");
        bench.Do(trial => trial.Output = new MessageStream(Message.List(
        [
            .. from range in ranges
               from beyond in new[] { 0, metres / 1000 }
               let link = new MessageStream(new JsonObject { ["km"] = Math.Round((range * longestKm) + beyond, 6) })
               select ((MessageStream)bench.CallDevice(trial, selector.With(link))).Json?.DeepClone(),
        ])));
    }

    [Then("the results are, in order: (.+)")]
    public void Results(string list) =>
        bench.MeasureAgreement(_ => new MessageStream(Message.List(list.Split(", ").Select(Result))));

    [Then("the result is (?:type )?(\\d|range|downlink|uplink)")]
    public void OneResult(string result) => bench.MeasureAgreement(_ => new MessageStream(Result(result)));

    [Then($"terminal {Number} has a (density|C/I) of {Bounds} (dBm/Hz|dB)")]
    public void Level(int id, string quantity, Limit limit, string unit) => bench.MeasureWorst(
        $"{quantity} of terminal {id}", unit, limit, trial =>
            (Of(trial, id)[quantity == "C/I" ? "ci" : "density"].Number(), null));

    [Then($"every terminal has a density of {Bounds} dBm/Hz")]
    public void Densities(Limit limit) => Array.ForEach(_terminals, terminal => Level(terminal.Id, "density", limit, "dBm/Hz"));

    [Then($"terminal 2 sends {Bounds} dB less than terminal 1")]
    public void Falls(Limit limit) => bench.MeasureWorst(
        "fall of the density", "dB", limit, trial => (Of(trial, 1)["density"].Number() - Of(trial, 2)["density"].Number(), null));

    [Then($"terminal {Number} reaches the base at {Bounds} dBm/Hz")]
    public void Arrives(int id, Limit limit) => bench.MeasureWorst("density at the base", "dBm/Hz", limit,
        trial => (Of(trial, id)["density"].Number() - Planner.PathLossDb(_terminals[id - 1].Place.KmTo(_sites[0])), null));

    [Then($"each terminal of {Quoted} has the result given there, and the levels within {Number} dB")]
    public void MatchesTable(string name, double tolerance)
    {
        var rows = bench.Golden(name).Table().Rows;
        Message Link(Trial trial, CsvRow row) => Of(trial, (int)row.Integer("terminal"));
        bench.MeasureWorst("terminals with a wrong result", "", Limit.AtMost(0), trial => MessageDifferences.Count(
            Message.List(rows.Select(row => Result(row["result"]))),
            Message.List(rows.Select(row => Link(trial, row).Json?.DeepClone())), "links"));
        foreach (var (field, column) in new[] { ("ci", "ci_db"), ("leak", "leak_dbm_hz"), ("density", "density_dbm_hz") })
        {
            bench.MeasureWorst(
                $"largest error of {field}", "dB", Limit.AtMost(tolerance), trial => rows.Where(row => row[column] != "")
                .Select(row => (Math.Abs(Link(trial, row)[field].Number() - row.Number(column)), $"terminal {row["terminal"]}"))
                    .Max());
        }
    }

    [Then("types 0 to 4 serve ([\\d, and]+) terminals")]
    public void Counts(string list) =>
        bench.MeasureWorst("types with a wrong count", "", Limit.AtMost(0), trial => StreamChecks.Differing(
        ParseIntegerList(list), [.. LinkType.All.Select(type => Types(trial).Count(each => each == type))], "type"));

    [Then($"at {Number} kbit/s each they need {Bounds} kHz in all")]
    public void TotalWidth(double rate, Limit limit)
    {
        bench.MeasureWorst(
            "total width", "kHz", limit, trial => (Types(trial).Sum(type => new Link(0, rate, type).WidthKhz), null));
        bench.Record.Compare(
            "total width with QPSK 1/2 alone", _terminals.Length * new Link(0, rate, LinkType.All[0]).WidthKhz, "kHz");
    }

    [Then($"the report shows the map as {Quoted}")]
    public void ShowMap(string title) => bench.Record.Plot(new Plot(title, "x (km)", "y (km)",
    [
        new("sites", SeriesStyle.Targets, [.. _sites.Select(site => (float)site.X)], [.. _sites.Select(site => (float)site.Y)]),
        .. _terminals.GroupBy(terminal =>
            Of(bench.Trial, terminal.Id)["type"] is { IsNull: false } type ? LinkType.Read(type).Name : "not served")
            .Select(kind => new Series(kind.Key, SeriesStyle.Markers, [.. kind.Select(t => (float)t.Place.X)],
                [.. kind.Select(t => (float)t.Place.Y)])),
    ])
    { EqualAxes = true });

    /// <summary>The device's plan for one terminal.</summary>
    public static Message Of(Trial trial, int id) =>
        Array.Find(trial.Answer.Items(), link => link["id"].Number() == id)
            ?? throw trial.Answer.Mismatch($"a plan with terminal {id}");

    private static JsonNode? Result(string text) =>
        int.TryParse(text, out int type) ? new JsonObject { ["type"] = type, ["problem"] = null }
            : new Selection(null, text).ToJson();

    private static Place[] Places(string list) => [.. list.Split(')', StringSplitOptions.RemoveEmptyEntries).Select(point =>
        ParseList(point.TrimStart(',', ' ', '(')) is [var x, var y]
            ? new Place(x, y)
            : throw new InputException($"'{list}' is no list of places; write it like '(0, 0), (10, 0)'"))];

    private IEnumerable<LinkType> Types(Trial trial) =>
        _terminals.Select(terminal => LinkType.Read(Of(trial, terminal.Id)["type"]));

    private void Offer(IEnumerable<Terminal> terminals)
    {
        _terminals = [.. terminals];
        bench.Do(trial => trial.Signal = Network(_terminals));
    }

    private MessageStream Network(IEnumerable<Terminal> terminals) => new(new JsonObject
    {
        ["sites"] = Message.List(_sites.Select(site => new JsonObject { ["x"] = site.X, ["y"] = site.Y })),
        ["terminals"] = Message.List(terminals.Select(terminal => terminal.ToJson())),
    });
}
