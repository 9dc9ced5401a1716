using System.Text.Json.Nodes;
using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.TdmaSubslots;
using TestBench.StepDefinitions.Shared;

namespace TestBench.StepDefinitions.Suites.TdmaSubslots;

/// <summary>What a slave station makes of its terminals' messages.</summary>
[Binding]
[Scope(Tag = "tdma-subslots")]
internal sealed class BurstSteps(Bench bench)
{
    /// <param name="idleShare">The chance that a sub-area is idle.</param>
    public static Burst RandomBurst(SeededRandom random, int rateKbps, double idleShare = 0)
    {
        int count = Burst.RatesKbps.Contains(rateKbps) ? Burst.AreaKbps / rateKbps
            : throw new InputException("a rate is 32, 16 or 8 kbit/s");
        return new Burst(random.Next(64),
            [.. Enumerable.Range(0, count)
                .Select(_ => random.NextDouble() < idleShare ? null : random.Bits(Burst.AreaBits / count))]);
    }

    [Given($"a station has {Number} random messages of {Number} bits to send at {Number} kbit/s")]
    public void Messages(int count, int length, double rate) => bench.Do(trial => Offer(trial, count, length, rate));

    [Given($"station {Number} has only the message ([0-9A-F]+), for sub-area {Number} at {Number} kbit/s")]
    public void OneMessage(int station, string hex, int subArea, int rate) => bench.Do(trial =>
    {
        var messages = RandomBurst(trial.Random, rate).Messages.Select((_, place) => place == subArea ? Bits.FromHex(hex) : null);
        trial.Signal = new MessageStream(new Burst(station, [.. messages]).ToRequest());
    });

    [Given($"a station has random messages at {Number} kbit/s, with about half its sub-areas idle")]
    public void SomeIdle(int rate) =>
        bench.Do(trial => trial.Signal = new MessageStream(RandomBurst(trial.Random, rate, idleShare: 0.5).ToRequest()));

    [When("the device builds the burst")]
    public void Build() => bench.DeviceRuns("tdma-subslots/build");

    [When($"the device is then asked for {Number} messages of {Number} bits at {Number} kbit/s")]
    public void BuildAnother(int count, int length, double rate)
    {
        Messages(count, length, rate);
        Build();
    }

    [When($"the device builds a full burst at each rate of the golden table {Quoted}")]
    public void BuildEachRate(string name)
    {
        var rows = bench.Golden(name).Table().Rows;
        var build = bench.Function("tdma-subslots/build");
        bench.Do(trial =>
        {
            foreach (var row in rows)
            {
                int count = (int)row.Integer("sub_areas");
                Offer(trial, count, Burst.AreaBits / count, row.Number("message_kbps"));
                bench.CallDevice(trial, build.With(trial.Signal));
            }
        });
    }

    [Then($"each burst is {Number} bits long, and holds its messages one after the other from bit {Number}")]
    public void HoldsMessages(int length, int start)
    {
        foreach (var (call, answer) in bench.Trial.Exchanges)
        {
            bench.Record.RequireLength(answer, length);
            byte[] sent = [.. call.Message["messages"].Items().SelectMany(message => message.Bits())];
            var (count, detail) =
                StreamChecks.Differing(sent, Padding.Slice<byte>(((BitStream)answer).Bits, start, sent.Length), "bit");
            bench.Record.Measure(
                $"misplaced bits at {call.Message["rate"]} kbit/s", count, "bits", Limit.AtMost(0), detail: detail);
        }
    }

    [Then("it refuses, and sends no bit")]
    public void Refuses() => bench.MeasureWorst("bits sent", "bits", Limit.AtMost(0), trial => (trial.Output.Length, null));

    private static void Offer(Trial trial, int count, int length, double rateKbps) =>
        trial.Signal = new MessageStream(new JsonObject
        {
            ["station"] = trial.Random.Next(64),
            ["rate"] = rateKbps,
            ["messages"] =
                Message.List(Enumerable.Range(0, count).Select(_ => (JsonNode?)Bits.Format(trial.Random.Bits(length)))),
        });
}
