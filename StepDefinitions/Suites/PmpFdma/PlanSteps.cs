using System.Text.Json.Nodes;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.PmpFdma;
using TestBench.StepDefinitions.Shared;

namespace TestBench.StepDefinitions.Suites.PmpFdma;

/// <summary>The subscribers of a trial.</summary>
internal sealed record Subscribers(Request[] Requests)
{
    public double Km(int id) => Requests.First(request => request.Id == id).Km;
}

/// <summary>Requests, and the channel plan that the device makes of them.</summary>
[Binding]
[Scope(Tag = "pmp-fdma")]
internal sealed class PlanSteps(Bench bench)
{
    private Message[] Channels => bench.Trial.Answer["channels"].Items();

    [Given("these subscribers:")]
    public void Listed(Table table)
    {
        Request[] requests = [.. table.Rows.Select(row =>
            new Request((int)row.Number("id"), row.Number("kbit/s"), row.Cell("modulation"), row.Number("km")))];
        Ask(_ => requests);
    }

    [Given($"one subscriber with {Number} kbit/s in (\\w+)")]
    public void One(double rate, string modulation) => Ask(_ => [new Request(1, rate, modulation, 1)]);

    [Given($"the subscribers of the golden table {Quoted}, in (\\w+) at ([\\d., and]+) km")]
    public void Golden(string name, string modulation, string distances)
    {
        double[] km = ParseList(distances);
        var rows = bench.Golden(name).Table().Rows;
        Ask(_ => rows.Select(
            (row, i) => new Request((int)row.Integer("channel"), row.Number("rate_kbit_s"), modulation, km[i % km.Length])));
    }

    [Given($"subscribers 1 to {Number} in (\\w+) at 1 km, whose rates cycle through ([\\d, ]+) kbit/s")]
    public void Cycling(int count, string modulation, string list)
    {
        double[] rates = ParseList(list);
        Ask(_ => Enumerable.Range(0, count).Select(i => new Request(i + 1, rates[i % rates.Length], modulation, 1)));
    }

    [Given($"{Number} random requests, some with a bad rate, modulation or distance or a repeated id")]
    public void RandomRequests(int count) => Ask(random => Enumerable.Range(0, count).Select(_ => new Request(
        random.Next(8 * count),
        random.Next(10) == 0 ? 100 * random.Next(100) : 64 << random.Next(8),
        Channel.Modulations.Keys.Append("qam512").ElementAt(random.Next(Channel.Modulations.Count + 1)),
        (3 + random.Next(50)) / 10.0)));

    [When("the device allocates the band")]
    public void Allocate() => bench.DeviceRuns("pmp-fdma/allocate");

    [Then("from the lowest frequency up, the channels are:")]
    public void ChannelsAre(Table table) => bench.MeasureAgreement(_ => new MessageStream(new JsonObject
    {
        ["channels"] = Message.List(table.Rows.Select(row =>
            new JsonObject { ["id"] = row.Number("id"), ["f"] = row.Number("f (kHz)"), ["W"] = row.Number("W (kHz)") })),
    }));

    [Then($"it admits {Bounds} subscribers in {Bounds} kHz")]
    public void Admits(Limit count, Limit width)
    {
        bench.Record.Measure("subscribers admitted", Channels.Length, "", count);
        bench.Record.Measure("band in use", Channels.Sum(channel => channel["W"].Number()), "kHz", width);
    }

    [Then($"it refuses subscriber {Number} and subscribers {Number} to {Number} as {Quoted}")]
    public void Refuses(int one, int first, int last, string reason) =>
        bench.MeasureAgreement(_ => new MessageStream(new JsonObject
        {
            ["refused"] = Message.List(
            Enumerable.Range(first, last - first + 1).Prepend(one)
                .Select(id => new JsonObject { ["id"] = id, ["reason"] = reason })),
        }));

    [Then("for comparison, the report shows how many channels of the widest kind the band holds")]
    public void EqualChannels() => bench.Record.Compare("subscribers in equal channels, as in the prior art", Math.Floor(
        Allocator.DefaultBandKhz / new Allocator()
            .Allocate(bench.Trial.Noted<Subscribers>().Requests).Channels.Max(each => each.WidthKhz)), "");

    [Then($"the report shows the channel plan as {Quoted}")]
    public void ShowPlan(string title) =>
        bench.Record.Plot(CarrierSteps.Plan(title, "Symbol rate (kBd)", Channels.Select(channel =>
        ($"{channel["W"]} kHz slots", channel["f"].Number(), channel["W"].Number(), channel["Rs"].Number()))));

    private void Ask(Func<SeededRandom, IEnumerable<Request>> make) => bench.Do(trial =>
    {
        trial.Note(new Subscribers([.. make(trial.Random)]));
        trial.Signal = new MessageStream(Message.List(trial.Noted<Subscribers>().Requests.Select(request => request.ToJson())));
    });
}
