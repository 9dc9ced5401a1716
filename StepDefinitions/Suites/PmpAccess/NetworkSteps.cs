using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.PmpAccess;
using TestBench.Engine.Text;

namespace TestBench.StepDefinitions.Suites.PmpAccess;

/// <summary>Sites and terminals for the planner.</summary>
[Binding]
[Scope(Tag = "pmp-access")]
internal sealed class NetworkSteps(Bench bench)
{
    private const int MostGridRows = 100;
    private const int FirstRandomId = 1000;
    private const double NearestKm = 0.05;
    private const double FarthestKm = 11;

    // Random terminals lie up to 5 km around the sites of the bench's network.
    private const double WestKm = -5;
    private const double EastKm = 25;
    private const double SouthKm = -5;
    private const double NorthKm = 15;

    private Network Stated => bench.FindSetUp<Network>() ?? new Network([], []);

    [Given(@"sites at (\(.+\)) km")]
    public void Sites(string list) => bench.SetUp(Stated with { Sites = ParsePlaces(list) });

    [Given(@"terminals of the first site's sector 1 at (\(.+\)) km")]
    public void Terminals(string list) => Offer(InFirstSector(ParsePlaces(list)));

    [Given($"terminals of the first site's sector 1 on a grid of {Number} km, strictly inside the sector and up to {Number} km "
        + $"along its axis")]
    public void Grid(double pitch, double reach)
    {
        double rows = reach / pitch;
        Guard.That(rows is >= 1 and <= MostGridRows, $"a grid has 1 to {MostGridRows} rows");
        var places =
            from x in Enumerable.Range(1, (int)rows)
            from y in Enumerable.Range(1 - x, (2 * x) - 1)
            select new Place(x * pitch, y * pitch);
        Offer(InFirstSector(places));
    }

    [Given($"the terminals of the golden table {Quoted}")]
    public void GoldenTerminals(string name) => Offer(bench.Golden(name).Table().Rows.Select(TerminalOf));

    [Given($"{Number} more terminals at random places, with all in random order")]
    public void Crowd(int count)
    {
        var network = bench.SetUpOf<Network>();
        bench.Refine((_, trial) =>
        {
            var added = Enumerable.Range(FirstRandomId, count).Select(id => RandomTerminal(id, network, trial.Random));
            Terminal[] all = [.. network.Terminals, .. added];
            var shuffled = network with { Terminals = [.. all.OrderBy(_ => trial.Random.NextDouble())] };
            return shuffled.AsStimulus();
        });
    }

    /// <summary>Those whose type would hang on a rounding error are left out, so that no sound planner differs.</summary>
    [Given($"{Number} sites at random places, and about {Number} terminals up to 11 km from them in all sectors")]
    public void RandomNetwork(int siteCount, int terminalCount)
    {
        const double SiteSpreadKm = 15;
        Guard.That(siteCount > 0 && terminalCount > 0, "a network has at least one site and one terminal");
        var planner = bench.Bind(PmpAccessSystem.Plan);
        bench.Stimulate(trial =>
        {
            double Coordinate() => trial.Random.NextDouble(-SiteSpreadKm, SiteSpreadKm);
            Place[] sites = [.. Enumerable.Range(0, siteCount).Select(_ => new Place(Coordinate(), Coordinate()))];
            var ids = Enumerable.Range(1, 2 * terminalCount).OrderBy(_ => trial.Random.NextDouble()).ToList();
            var drawn = ids.Select(id => NearItsSite(id, sites, trial.Random))
                .Where(terminal => sites.All(site => site.KmTo(terminal.Place) >= NearestKm / 2));
            var network = new Network(sites, [.. drawn]);
            var plan = ((MessageStream)trial.Reference(planner.On(network.AsStimulus().Signal))).Json!.AsArray();
            var clear = network.Terminals.Where((_, i) => IsClear((double)plan[i]!["ci"]!) && IsClear((double)plan[i]!["leak"]!));
            return (network with { Terminals = [.. clear.Take(terminalCount)] }).AsStimulus();
        });
    }

    // With a margin in whole dB, every threshold of the selection is a multiple of 0.5 dB.
    private static bool IsClear(double levelDb) => Math.Abs(Math.IEEERemainder(levelDb, 0.5)) > 0.06;

    // Up to 80° off the sector's axis, which is beyond its slope.
    private static Terminal NearItsSite(int id, Place[] sites, SeededRandom random)
    {
        int site = random.Next(sites.Length);
        int sector = 1 + random.Next(Planner.Sectors);
        double offAxisDegrees = random.Next(4) == 0 ? random.NextDouble(-80, 80) : random.NextDouble(-45, 45);
        double radians = double.DegreesToRadians((90 * (sector - 1)) + offAxisDegrees);
        double km = NearestKm + (Math.Floor(random.NextDouble(0, FarthestKm) * 10) / 10);
        var place = new Place(sites[site].X + (km * Math.Cos(radians)), sites[site].Y + (km * Math.Sin(radians)));
        return new Terminal(id, place, site, sector);
    }

    private static IEnumerable<Terminal> InFirstSector(IEnumerable<Place> places) =>
        places.Select((place, index) => new Terminal(index + 1, place, Site: 0, Sector: 1));

    private static Terminal TerminalOf(CsvRow row)
    {
        var place = new Place(row.Number("x_km"), row.Number("y_km"));
        return new Terminal((int)row.Integer("terminal"), place, (int)row.Integer("site"), (int)row.Integer("sector"));
    }

    private static Terminal RandomTerminal(int id, Network network, SeededRandom random)
    {
        var place = new Place(random.NextDouble(WestKm, EastKm), random.NextDouble(SouthKm, NorthKm));
        return new Terminal(id, place, random.Next(network.Sites.Length), 1 + random.Next(Planner.Sectors));
    }

    private static Place[] ParsePlaces(string list)
    {
        string[] points = list.Split(')', StringSplitOptions.RemoveEmptyEntries);
        double[][] pairs = Array.ConvertAll(points, point => ParseList(point.TrimStart(',', ' ', '(')));
        Guard.That(pairs.All(pair => pair.Length == 2), $"'{list}' is no list of places; write it like '(0, 0), (10, 0)'");
        return Array.ConvertAll(pairs, pair => new Place(pair[0], pair[1]));
    }

    private void Offer(IEnumerable<Terminal> terminals)
    {
        var network = Stated with { Terminals = [.. terminals] };
        bench.SetUp(network);
        bench.Stimulate(_ => network.AsStimulus());
    }
}
