using TestBench.Engine.Bluetooth;
using TestBench.Engine.Systems.BleRfphy;

namespace TestBench.StepDefinitions.Suites.BleRfphy;

/// <summary>Has the device count test packets, and judges the count.</summary>
[Binding]
[Scope(Tag = "ble-rfphy")]
internal sealed class CountingSteps(Bench bench)
{
    private const string RateName = "packet error rate";

    [Given("the packet error limit is what these bit error rates give in the device's longest packets:")]
    public void Limits(Table table)
    {
        const string Octets = "payload up to (octets)", Rate = "bit error rate (%)";
        bench.WarnOfOtherColumns(table, Octets, Rate);
        BitErrorAllowance[] allowances =
            [.. table.Rows.Select(row => new BitErrorAllowance(row.Number(Octets), row.Number(Rate)))];
        Guard.That(allowances.All(each => each.Percent is > 0 and < 50), "a bit error rate lies between 0 and 50 %");
        bench.SetUp(new PacketErrorLimits(allowances));
    }

    [When("the device counts them, at its longest payload")]
    public void Count() => CountBeside(_ => []);

    [When($"the device counts them beside a carrier and GFSK of {Number} dBm each, "
        + "once and twice its declared distance (above|below)")]
    public void CountBesideTwo(double levelDbm, string side) => CountBeside(counting =>
    {
        int offsetMHz = (side == "above" ? 1 : -1) * counting.Capabilities.IntermodulationSteps * counting.Test.Megabits;
        return [new(offsetMHz, levelDbm, IsModulated: false), new(2 * offsetMHz, levelDbm, IsModulated: true)];
    });

    /// <summary>A sound receiver may lose any packet, but it does not lose one in every run.</summary>
    [When($"the device counts them with {Number} octets of payload, over and over until it has all, at most {Number} times")]
    public void CountUntilWhole(int octets, int mostRuns)
    {
        Guard.Positive(mostRuns, "number of runs");
        var receive = bench.Bind(BleRfphySystem.Receive);
        bench.Call((trial, device) =>
        {
            var counting = new PacketCounting(device, receive);
            var signal = trial.Stimulus.TesterSignal();
            var best = new BestRun(signal.Packets, Received: 0, Runs: 0);
            while (best.Runs < mostRuns && best.Received < best.Sent)
            {
                best = best with { Received = Math.Max(best.Received, counting.Count(signal, octets)), Runs = best.Runs + 1 };
            }

            return counting.Latest.With(best);
        });
    }

    [Then("its best count is the number that was sent")]
    public void IsWhole() => bench.Judge.WorstOfEach(trial =>
    {
        var best = trial.Answer.Fact<BestRun>();
        var reading = Reading.Exact(best.Received, best.Runs == 1 ? null : $"in {best.Runs} runs");
        return [new Figure("best count", "packets", Limit.Exactly(best.Sent), reading)];
    });

    [Then("the packet error rate is within the packet error limit")]
    public void WithinLimit() => JudgeRate(Limit.AtMost);

    [Then("the packet error rate is at least 50 %, and at most half the packet error limit more")]
    public void AboutHalf() => JudgeRate(limitPercent => Limit.Between(50, 50 + (limitPercent / 2)));

    private void JudgeRate(Func<double, Limit> limitOf) => bench.Judge.WorstOfEach(trial =>
    {
        var loss = trial.Answer.Fact<PacketLoss>();
        return [new Figure(RateName, "%", limitOf(loss.LimitPercent), loss.Percent)];
    });

    private void CountBeside(Func<PacketCounting, Interferer[]> interferersFor)
    {
        var receive = bench.Bind(BleRfphySystem.Receive);
        var limits = bench.SetUpOf<PacketErrorLimits>();
        bench.Call((trial, device) =>
        {
            var counting = new PacketCounting(device, receive);
            var signal = trial.Stimulus.TesterSignal();
            Interferer[] interferers = [.. signal.Interferers, .. interferersFor(counting)];
            var loss = counting.Measure(signal with { Interferers = interferers }, limits);
            return counting.Latest.With(loss);
        });
    }

    private sealed record BestRun(int Sent, int Received, int Runs) : IFact
    {
        public static string WhenMissing => "no When step has had the device count the packets over and over";
    }
}
