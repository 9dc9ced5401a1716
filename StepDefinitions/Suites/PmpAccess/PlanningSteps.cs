using System.Text.Json.Nodes;
using TestBench.Engine.Systems.PmpAccess;
using TestBench.Engine.Text;

namespace TestBench.StepDefinitions.Suites.PmpAccess;

/// <summary>The type, levels and density that the planner gives each link.</summary>
[Binding]
[Scope(Tag = "pmp-access")]
internal sealed class PlanningSteps(Bench bench)
{
    private const int KmDecimals = 6;

    [When($"the device plans the network{WithSettings}")]
    public void DevicePlans(string settings) => bench.DeviceRuns(PmpAccessSystem.Plan, Setting.ParseList(settings));

    /// <summary>The answer is the list of all the selections.</summary>
    [When($"the device selects a type at each range of the golden table {Quoted}, times {Number} km, and {Number} m beyond")]
    public void SelectAtRanges(string name, double longestKm, double metres)
    {
        var selector = bench.Bind(PmpAccessSystem.Select);
        double[] distancesKm =
        [
            .. from range in bench.Golden(name).Table().Numbers("relative_range")
               from beyondKm in new[] { 0, metres / 1000 }
               select Math.Round((range * longestKm) + beyondKm, KmDecimals),
        ];
        Guard.That(distancesKm.Length > 0, $"\"{name}\" holds no range");
        bench.Query((_, device) =>
        {
            Answer SelectAt(double km) => device.Run(selector.On(new MessageStream(new JsonObject { ["km"] = km })));

            var answers = Array.ConvertAll(distancesKm, SelectAt);
            var selections = Message.List(answers.Select(answer => answer.Message.Json?.DeepClone()));
            return answers[^1].WithOutput(new MessageStream(selections));
        });
    }

    [Then("the results are, in order: (.+)")]
    public void Results(string list) =>
        bench.Judge.Agreement(_ => new MessageStream(Message.List(list.Split(", ").Select(ParseResult))));

    [Then("each type from 0 to 4 is chosen at its range, and beyond it the type before, or none")]
    public void ResultsAtRanges()
    {
        static string Beyond(LinkType type) => type.Number > 0 ? $"{type.Number - 1}" : "range";
        var results = LinkType.All.SelectMany(type => new[] { $"{type.Number}", Beyond(type) });
        bench.Judge.Agreement(_ => new MessageStream(Message.List(results.Select(ParseResult))));
    }

    /// <summary>A result is a type, or the check that refuses the link.</summary>
    [Then("the terminals get these types or refusals:")]
    public void ResultsOfTerminals(Table table)
    {
        JsonNode? Expected(TableRow row)
        {
            var link = ParseResult(row.Cell("result"))!;
            link["id"] = row.Number("terminal");
            return link;
        }

        var expected = new MessageStream(Message.List(table.Rows.Select(Expected)));
        bench.Judge.Agreement(_ => expected);
    }

    [Then("the result is (?:type )?(\\d|range|downlink|uplink)")]
    public void OneResult(string result) => bench.Judge.Agreement(_ => new MessageStream(ParseResult(result)));

    [Then($"terminal {Number} has a (density|C/I) of {Bounds} (dBm/Hz|dB)")]
    public void Level(int id, string quantity, Limit limit, string unit)
    {
        string field = quantity == "C/I" ? "ci" : "density";
        bench.Judge.Worst($"{quantity} of terminal {id}", unit, limit, trial => Reading.Exact(Planned(trial, id, field)));
    }

    [Then($"every terminal has a density of {Bounds} dBm/Hz")]
    public void Densities(Limit limit)
    {
        foreach (var terminal in bench.SetUpOf<Network>().Terminals)
        {
            Level(terminal.Id, "density", limit, "dBm/Hz");
        }
    }

    [Then($"terminal 2 sends {Bounds} dB less than terminal 1")]
    public void Falls(Limit limit) => bench.Judge.Worst("fall of the density", "dB", limit, trial =>
        Reading.Exact(Planned(trial, 1, "density") - Planned(trial, 2, "density")));

    [Then($"terminal {Number} reaches the base at {Bounds} dBm/Hz")]
    public void Arrives(int id, Limit limit)
    {
        var network = bench.SetUpOf<Network>();
        var terminal = network.TerminalNumbered(id);
        Guard.That(terminal.Site >= 0 && terminal.Site < network.Sites.Length, $"terminal {id} has no site");
        double lossDb = Planner.PathLossDb(terminal.Place.KmTo(network.Sites[terminal.Site]));
        bench.Judge.Worst("density at the base", "dBm/Hz", limit, trial => Reading.Exact(Planned(trial, id, "density") - lossDb));
    }

    [Then($"each terminal of {Quoted} has the result given there, and the levels within {Number} dB")]
    public void MatchesTable(string name, double tolerance)
    {
        CsvRow[] rows = [.. bench.Golden(name).Table().Rows];
        bench.Judge.Worst("terminals with a wrong result", "", Limit.AtMost(0), trial =>
        {
            var expected = Message.List(rows.Select(row => ParseResult(row["result"])));
            var planned = Message.List(rows.Select(row => Network.PlannedLink(trial.Answer, IdOf(row)).Json?.DeepClone()));
            return MessageDifferences.Count(expected, planned, "links");
        });
        JudgeColumn(rows, "ci_db", "ci", tolerance);
        JudgeColumn(rows, "leak_dbm_hz", "leak", tolerance);
        JudgeColumn(rows, "density_dbm_hz", "density", tolerance);
    }

    [Then("types 0 to 4 serve ([\\d, and]+) terminals")]
    public void Counts(string list)
    {
        var network = bench.SetUpOf<Network>();
        int[] expected = ParseIntegerList(list);
        Guard.That(expected.Length == LinkType.All.Count, $"'{list}' must give one count for each of the five types");
        bench.Judge.Worst("types with a wrong count", "", Limit.AtMost(0), trial =>
        {
            var planned = network.PlannedTypes(trial.Answer);
            int[] counts = [.. LinkType.All.Select(type => planned.Count(each => each == type))];
            return StreamDifferences.Count(expected, counts, "type");
        });
    }

    [Then($"at {Number} kbit/s each they need {Bounds} kHz in all")]
    public void TotalWidth(double rate, Limit limit)
    {
        double WidthKhz(LinkType type) => new Link(0, rate, type).WidthKhz;

        var network = bench.SetUpOf<Network>();
        bench.Judge.Worst("total width", "kHz", limit, trial => Reading.Exact(network.PlannedTypes(trial.Answer).Sum(WidthKhz)));
        bench.Report.Compare("total width with QPSK 1/2 alone", "kHz", _ => network.Terminals.Length * WidthKhz(LinkType.All[0]));
    }

    [Then($"the report shows the map as {Quoted}")]
    public void ShowMap(string title)
    {
        var network = bench.SetUpOf<Network>();
        bench.Report.Plot(trial =>
        {
            var terminalsByType = network.Terminals
                .GroupBy(terminal => TypeName(trial.Answer, terminal), terminal => terminal.Place)
                .Select(places => SeriesOf(places.Key, SeriesStyle.Markers, [.. places]));
            var sites = SeriesOf("sites", SeriesStyle.Targets, network.Sites);
            return new Plot(title, "x (km)", "y (km)", [sites, .. terminalsByType]) { EqualAxes = true };
        });
    }

    private static double Planned(Trial trial, int id, string field) => Network.PlannedLink(trial.Answer, id)[field].Number();

    private static int IdOf(CsvRow row) => (int)row.Integer("terminal");

    // A type's number, or the check that refused the link.
    private static JsonNode? ParseResult(string text) => int.TryParse(text, out int type)
        ? new JsonObject { ["type"] = type, ["problem"] = null }
        : new Selection(null, text).ToJson();

    private static string TypeName(Answer plan, Terminal terminal)
    {
        var type = Network.PlannedLink(plan, terminal.Id)["type"];
        return type.IsNull ? "not served" : LinkType.Read(type).Name;
    }

    private static Series SeriesOf(string name, SeriesStyle style, Place[] places) =>
        new(name, style, Array.ConvertAll(places, place => (float)place.X), Array.ConvertAll(places, place => (float)place.Y));

    // A terminal that is not served has no density, and its cell is empty.
    private void JudgeColumn(CsvRow[] rows, string column, string field, double toleranceDb)
    {
        var stated = Array.FindAll(rows, row => row[column] != "");
        var limit = Limit.AtMost(toleranceDb);
        bench.Judge.Worst($"largest error of {field}", "dB", limit, trial =>
        {
            double[] errorsDb = Array.ConvertAll(stated, row => Math.Abs(Planned(trial, IdOf(row), field) - row.Number(column)));
            return Reading.WorstAmong(errorsDb, limit, index => $"terminal {IdOf(stated[index])}");
        });
    }
}
