using System.Text.Json.Nodes;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.PmpFdma;

namespace TestBench.StepDefinitions.Suites.PmpFdma;

/// <summary>Requests, and the channel plan that the device makes of them.</summary>
[Binding]
[Scope(Tag = "pmp-fdma")]
internal sealed class PlanSteps(Bench bench)
{
    [Given("these subscribers:")]
    public void Listed(Table table) => Ask(table.Rows.Select(row =>
        new Request((int)row.Number("id"), row.Number("kbit/s"), row.Cell("modulation"), row.Number("km"))));

    [Given($"one subscriber with {Number} kbit/s in (\\w+)")]
    public void One(double rate, string modulation) => Ask([new Request(1, rate, modulation, Km: 1)]);

    [Given($"the subscribers of the golden table {Quoted}, in (\\w+) at ([\\d., and]+) km")]
    public void Golden(string name, string modulation, string distances)
    {
        double[] km = ParseList(distances);
        Ask(bench.Golden(name).Table().Rows.Select((row, i) =>
            new Request((int)row.Integer("channel"), row.Number("rate_kbit_s"), modulation, km[i % km.Length])));
    }

    [Given($"subscribers 1 to {Number} in (\\w+) at 1 km, whose rates cycle through ([\\d, ]+) kbit/s")]
    public void Cycling(int count, string modulation, string list)
    {
        double[] ratesKbps = ParseList(list);
        Ask(Enumerable.Range(0, count).Select(i => new Request(i + 1, ratesKbps[i % ratesKbps.Length], modulation, Km: 1)));
    }

    [Given($"{Number} random requests, some with a bad rate, modulation or distance or a repeated id")]
    public void RandomRequests(int count) =>
        bench.Stimulate(trial => Asking([.. Enumerable.Range(0, count).Select(_ => RandomRequest(count, trial.Random))]));

    /// <summary>One trial for each rate. The narrowest slots are asked for first, so that most find room.</summary>
    [Given("a subscriber for each modulation, at each multiple of 64 kbit/s up to 8192 in turn")]
    public void EveryRate()
    {
        const int Rates = 128;
        var modulations = FdmaChannel.Modulations.OrderByDescending(pair => pair.Value.BitsPerSymbol).ToList();
        bench.Plan.RequireTrials(Rates);
        bench.Stimulate(trial =>
        {
            int rateKbps = Request.RateStepKbps * (1 + (trial.Number % Rates));
            return Asking([.. modulations.Select((modulation, id) => new Request(id, rateKbps, modulation.Key, Km: 1))]);
        });
    }

    [Given(@"periods of ([\d., and]+) s, each with (\d+) random requests, some of them bad")]
    public void RandomPeriods(string durations, int count)
    {
        double[] seconds = ParseList(durations);
        bench.Stimulate(trial =>
        {
            // Few ids, so that a subscriber comes back in later periods.
            Request Draw(int _) => RandomRequest(count, trial.Random) with { Id = trial.Random.Next(2 * count) };
            JsonObject PeriodOf(double length) => new()
            {
                ["seconds"] = length,
                ["requests"] = Message.List(Enumerable.Range(0, count).Select(Draw).Select(request => request.ToJson())),
            };

            return new Stimulus(new MessageStream(Message.List(seconds.Select(PeriodOf))));
        });
    }

    [When("the device allocates the band")]
    public void DeviceAllocates() => bench.DeviceRuns(PmpFdmaSystem.Allocate);

    [Then("from the lowest frequency up, the channels are:")]
    public void ChannelsAre(Table table) => ExpectList("channels", table.Rows.Select(row =>
        new JsonObject { ["id"] = row.Number("id"), ["f"] = row.Number("f (kHz)"), ["W"] = row.Number("W (kHz)") }));

    [Then($"it admits {Bounds} subscribers in {Bounds} kHz")]
    public void Admits(Limit count, Limit width)
    {
        bench.Judge.Worst("subscribers admitted", "", count, trial => Reading.Exact(PlannedChannels(trial).Length));
        bench.Judge.Worst("band in use", "kHz", width, trial =>
            Reading.Exact(PlannedChannels(trial).Sum(channel => channel["W"].Number())));
    }

    [Then($"it refuses subscriber {Number} and subscribers {Number} to {Number} as {Quoted}")]
    public void Refuses(int one, int first, int last, string reason)
    {
        var ids = Enumerable.Range(first, last - first + 1).Prepend(one);
        ExpectList("refused", ids.Select(id => new JsonObject { ["id"] = id, ["reason"] = reason }));
    }

    [Then("for comparison, the report shows how many channels of the widest kind the band holds")]
    public void EqualChannels() => bench.Report.Compare("subscribers in equal channels, as in the prior art", "", trial =>
    {
        double widestKhz = trial.Stimulus.Fact<Subscribers>().ReferenceChannels().Max(channel => channel.WidthKhz);
        return Math.Floor(Allocator.DefaultBandKhz / widestKhz);
    });

    [Then($"the report shows the channel plan as {Quoted}")]
    public void ShowPlan(string title) =>
        bench.Report.Plot(trial => ChannelPlanPlot.Of(title, "Symbol rate (kBd)", PlannedChannels(trial).Select(SlotOf)));

    private static Message[] PlannedChannels(Trial trial) => trial.Answer.Message["channels"].Items();

    private static PlannedSlot SlotOf(Message channel) =>
        new($"{channel["W"]} kHz slots", channel["f"].Number(), channel["W"].Number(), channel["Rs"].Number());

    // One rate in ten is off the raster, one modulation in eleven unknown, and distances run from 0.3 to 5.2 km.
    private static Request RandomRequest(int requestCount, SeededRandom random)
    {
        const int IdsPerRequest = 8;
        string[] modulations = [.. FdmaChannel.Modulations.Keys, "qam512"];

        int id = random.Next(IdsPerRequest * requestCount);
        bool isOffRaster = random.Next(10) == 0;
        int rateKbps = isOffRaster ? 100 * random.Next(100) : Request.RateStepKbps << random.Next(8);
        string modulation = modulations[random.Next(modulations.Length)];
        double km = (3 + random.Next(50)) / 10.0;
        return new Request(id, rateKbps, modulation, km);
    }

    private static Stimulus Asking(Request[] requests)
    {
        var message = new MessageStream(Message.List(requests.Select(request => request.ToJson())));
        return new Stimulus(message).With(new Subscribers(requests));
    }

    private void Ask(IEnumerable<Request> requests)
    {
        var stimulus = Asking([.. requests]);
        bench.Stimulate(_ => stimulus);
    }

    private void ExpectList(string field, IEnumerable<JsonObject> entries)
    {
        var expected = new MessageStream(new JsonObject { [field] = Message.List(entries) });
        bench.Judge.Agreement(_ => expected);
    }
}
