using System.Text.Json.Nodes;
using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.Systems.TdmaSubslots;
using static TestBench.Engine.Systems.TdmaSubslots.TdmaSubslotsContracts;

namespace TestBench.StepDefinitions.Suites.TdmaSubslots;

/// <summary>What a slave station makes of its terminals' messages.</summary>
[Binding]
[Scope(Tag = "tdma-subslots")]
internal sealed class BurstSteps(Bench bench)
{
    /// <summary>The three numbers need not fit each other, so that a station can be asked for what it must refuse.</summary>
    [Given($"a station has {Number} random messages of {Number} bits to send at {Number} kbit/s")]
    public void Messages(int count, int length, double rate) => bench.Stimulate(trial =>
    {
        int station = trial.Random.Next(Burst.Stations);
        var messages = Message.List(Enumerable.Range(0, count).Select(_ => (JsonNode?)Bits.Format(trial.Random.Bits(length))));
        return new(new MessageStream(new JsonObject { ["station"] = station, ["rate"] = rate, ["messages"] = messages }));
    });

    [Given($"station {Number} has only the message ([0-9A-F]+), for sub-area {Number} at {Number} kbit/s")]
    public void OneMessage(int station, string hex, int subArea, int rate)
    {
        byte[]?[] messages = new byte[RandomBursts.SubAreasAt(rate)][];
        Guard.That(subArea >= 0 && subArea < messages.Length, $"at {rate} kbit/s the sub-areas are 0 to {messages.Length - 1}");
        messages[subArea] = Bits.FromHex(hex);
        bench.Stimulate(_ => Requesting(new Burst(station, messages)));
    }

    [Given($"a station has random messages at {Number} kbit/s, with about half its sub-areas idle")]
    public void SomeIdle(int rate) => bench.Stimulate(trial => Requesting(RandomBursts.Draw(trial.Random, rate, idleShare: 0.5)));

    /// <summary>One trial for each of 256 bursts.</summary>
    [Given($"each station in turn has random messages at {Number} kbit/s, in each pattern of idle sub-areas")]
    public void EachPattern(int rate)
    {
        bench.Plan.RequireTrials(RandomBursts.Numbers);
        bench.Stimulate(trial => Requesting(RandomBursts.Numbered(trial.Random, rate, trial.Number - 1)));
    }

    [Given($"a station has messages at {Number} kbit/s that repeat the word ([0-9A-F]{{4}})")]
    public void Repeating(int rate, string hex) => bench.Stimulate(trial =>
        Requesting(RandomBursts.Repeating(trial.Random, rate, hex)).Noting(RepeatedWord, Convert.ToInt32(hex, 16)));

    [Given($"a station has random messages at {Number} kbit/s, and that for sub-area {Number} has {Number} bits")]
    public void OneOfWrongLength(int rate, int subArea, int length) => bench.Stimulate(trial =>
    {
        var burst = RandomBursts.Draw(trial.Random, rate);
        Guard.That(subArea < burst.Messages.Length, $"at {rate} kbit/s the sub-areas are 0 to {burst.Messages.Length - 1}");
        burst.Messages[subArea] = trial.Random.Bits(length);
        return Requesting(burst);
    });

    [When("the device builds the burst")]
    public void DeviceBuilds() => bench.DeviceRuns(TdmaSubslotsSystem.Build);

    [When($"the device is then asked for {Number} messages of {Number} bits at {Number} kbit/s")]
    public void BuildAnother(int count, int length, double rate)
    {
        Messages(count, length, rate);
        DeviceBuilds();
    }

    [When($"the device builds a full burst at each rate of the golden table {Quoted}")]
    public void BuildEachRate(string name)
    {
        foreach (var row in bench.Golden(name).Table().Rows)
        {
            int count = (int)row.Integer("sub_areas");
            Guard.Positive(count, "number of sub-areas");
            BuildAnother(count, Burst.AreaBits / count, row.Number("message_kbps"));
        }
    }

    [Then($"each burst is {Number} bits long, and holds its messages one after the other from bit {Number}")]
    public void HoldsMessages(int length, int start) =>
        bench.Judge.WorstOfEach(trial => trial.Answers.Select(answer => MisplacedBits(answer.RequireLength(length), start)));

    [Then("it refuses, and sends no bit")]
    [Then("it refuses the wrong (?:rate|count|length), and sends no bit")]
    public void Refuses() =>
        bench.Judge.Worst("bits sent", "bits", Limit.AtMost(0), trial => Reading.Exact(trial.Answer.Output.Length));

    private static Stimulus Requesting(Burst burst) => new(new MessageStream(burst.ToRequest()));

    private static Figure MisplacedBits(Answer burst, int start)
    {
        var request = burst.Call.Message;
        byte[] sent = [.. request["messages"].Items().SelectMany(message => message.Bits())];
        var differences = StreamDifferences.Count(sent, Padding.Slice<byte>(burst.Bits, start, sent.Length), "bit");
        return new Figure($"misplaced bits at {request["rate"]} kbit/s", "bits", Limit.AtMost(0), differences);
    }
}
