using MathNet.Numerics.Statistics;
using TestBench.Engine.Systems.KissTnc;

namespace TestBench.StepDefinitions.Suites.KissTnc;

/// <summary>When the TNC takes the channel.</summary>
[Binding]
[Scope(Tag = "kiss-tnc")]
internal sealed class AccessSteps(Bench bench)
{
    private const double PreambleMs = 300;
    private const int InformationOctets = 40;

    [When("the TNC is given this while the channel is clear")]
    public void OnClearChannel() => Offer(_ => new float[(int)(KissTncSystem.HostWritesAtS * Air.RateHz)]);

    [When($"the TNC is given this 1 s into another station's transmission of about {Number} s")]
    public void OnBusyChannel(double time)
    {
        Guard.That(time is >= 2 and <= 20, "the transmission lasts for 2 to 20 s");
        int baud = bench.Baud();
        double frameS = (double)Packet.Ui(new byte[InformationOctets]).Body.Length / baud;
        int count = (int)Math.Round((time - (PreambleMs / 1000)) / frameS);
        Offer(trial => Air.Transmission(
            Enumerable.Range(0, count).Select(_ => Packet.RandomUi(InformationOctets, trial.Random)), baud, PreambleMs));
    }

    [Then($"it begins to send {Bounds} s after that transmission has ended")]
    public void AfterCarrier(Limit limit) => bench.Judge.Worst("wait after the other station", "s", limit, trial =>
        Reading.Exact(SentSignal.Of(trial.Answer).OnsetS - ((double)trial.Answer.Call.Input.Length / Air.RateHz)));

    [Then($"it begins to send {Bounds} s after it was given the frame")]
    public void AfterHost(Limit limit) =>
        bench.Judge.Worst("wait after the host", "s", limit, trial => Reading.Exact(WaitS(trial)));

    /// <summary>The limit has to allow for the scatter of the mean, which is the TNC's own and no error of the bench.</summary>
    [Then($"the mean of its waits is {Bounds} s, and their standard deviation {Bounds} s")]
    public void Waits(Limit mean, Limit deviation)
    {
        var waits = bench.Judge.Pooled(
            () => new List<double>(), (all, trial) => all.Add(WaitS(trial)),
            all =>
            [
                new("mean wait", "s", mean, Reading.Exact(all.Average())),
                new("standard deviation of the waits", "s", deviation, Reading.Exact(all.PopulationStandardDeviation())),
            ]);
        bench.Report.Plot(trial => waits.IsKnown ? Survival(waits.Value, trial.Answer.Call) : null);
    }

    private static double WaitS(Trial trial) => SentSignal.Of(trial.Answer).OnsetS - KissTncSystem.HostWritesAtS;

    private static Plot Survival(List<double> waitsS, FunctionCall call)
    {
        var request = HostRequest.Parse(Convert.FromHexString(call.Get(KissTncSystem.HostBytes)));
        double slotS = request.SlotTicks * HostRequest.TickS;
        float[] timesS = [.. Enumerable.Range(0, 12).Select(slot => (float)((slot + 0.5) * slotS))];
        float[] measured = Array.ConvertAll(timesS, timeS => 100f * waitsS.Count(waitS => waitS > timeS) / waitsS.Count);
        double refusal = 1 - ((request.Persistence + 1) / 256.0);
        float[] theory = [.. timesS.Select((_, slot) => (float)(100 * Math.Pow(refusal, slot + 1)))];
        Series[] series =
            [new("device", SeriesStyle.Markers, timesS, measured), new("theory", SeriesStyle.Theory, timesS, theory)];
        return new Plot($"Waits at {call.Get(KissTncSystem.Baud)} bit/s", "Time (s)", "Trials still waiting (%)", series);
    }

    private void Offer(Func<Trial, float[]> heard)
    {
        var access = bench.Bind(KissTncSystem.Access);
        bench.Call((trial, device) =>
        {
            var kiss = KissTncSystem.HostBytes.Is(Convert.ToHexString(trial.Stimulus.SignalAs<ByteStream>().Bytes));
            return device.Run(access.On(KissTncSystem.Audio(heard(trial)), kiss));
        });
    }
}
