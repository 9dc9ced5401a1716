using System.Text.Json.Nodes;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.PmpAccess;

namespace TestBench.StepDefinitions.Suites.PmpAccess;

/// <summary>Links that ask for room in a band, and how the device packs them.</summary>
[Binding]
[Scope(Tag = "pmp-access")]
internal sealed class BandSteps(Bench bench)
{
    private const int RateStepKbps = 64;

    [Given("these links:")]
    public void Listed(Table table)
    {
        Link[] links = [.. table.Rows.Select(LinkOf)];
        bench.Stimulate(_ => Asking(links));
    }

    [Given($"a snapshot of {Number} links of random types, some idle, that ask for up to {Number} kbit/s")]
    public void Snapshot(int count, int most) =>
        bench.Stimulate(trial => Asking([.. Enumerable.Range(1, count).Select(id => RandomLink(id, most, trial.Random))]));

    [When("the device packs them")]
    public void DevicePacks() => bench.DeviceRuns(PmpAccessSystem.Pack);

    [Then("from the lowest frequency up, the channels are:")]
    public void ChannelsAre(Table table)
    {
        var channels = table.Rows.Select(row =>
            new JsonObject { ["id"] = row.Number("id"), ["f"] = row.Number("f (kHz)"), ["width"] = row.Number("width (kHz)") });
        var expected = new MessageStream(new JsonObject { ["channels"] = Message.List(channels) });
        bench.Judge.Agreement(_ => expected);
    }

    [Then($"the report shows the channel plan as {Quoted}")]
    public void ShowPlan(string title) => bench.Report.Plot(trial =>
    {
        var slots =
            from channel in trial.Answer.Message["channels"].Items()
            let type = LinkType.Read(channel["type"])
            select new PlannedSlot(type.Name, channel["f"].Number(), channel["width"].Number(), type.Efficiency);
        return ChannelPlanPlot.Of(title, "Efficiency (bit/s/Hz)", slots);
    });

    private static Link LinkOf(TableRow row) =>
        new((int)row.Number("id"), row.Number("kbit/s"), LinkType.Numbered((int)row.Number("type")));

    private static Link RandomLink(int id, int mostKbps, SeededRandom random)
    {
        int rateKbps = RateStepKbps * random.Next((mostKbps / RateStepKbps) + 1);
        return new Link(id, rateKbps, LinkType.All[random.Next(LinkType.All.Count)]);
    }

    private static Stimulus Asking(Link[] links)
    {
        var requests = new MessageStream(Message.List(links.Select(link => link.ToRequest())));
        return new Stimulus(requests).With(new Demand(links));
    }
}
