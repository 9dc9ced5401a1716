using TestBench.Engine.Bluetooth;
using TestBench.Engine.Systems.BleRfphy;

namespace TestBench.StepDefinitions.Suites.BleRfphy;

/// <summary>The deviation, the symbol clock, the carrier and its drift.</summary>
[Binding]
[Scope(Tag = "ble-rfphy")]
internal sealed class FrequencySteps(Bench bench)
{
    // Five means lie 50 µs apart.
    private const int StepsOfDriftRate = 5;

    [Then($"the settled deviation Δf1avg of each is {Bounds} kHz, or with a stable index {Bounds} kHz")]
    public void Settled(Limit usual, Limit stable)
    {
        bench.Judge.WorstOfEach(trial =>
        {
            var limit = trial.Answer.Fact<Declared>().Capabilities.HasStableIndex ? stable : usual;
            var reading = Reading.WorstAmong(trial.Answer.Derived(SettledKHz), limit);
            return [new Figure("Δf1avg", "kHz", limit, AsDeviation(reading, trial.Answer))];
        });
        bench.Report.Plot(trial => Trace(SentPackets.In(trial.Answer)));
    }

    [Then($"{Number} % of the peak deviations Δf2max of all bits are at least {Number} kHz")]
    public void Peaks(double percent, double leastKHz)
    {
        Guard.That(percent is > 0 and <= 100, "a share lies above 0 and at most at 100 %");
        bench.Judge.Worst($"Δf2max that {percent} % reach", "kHz", Limit.AtLeast(leastKHz), trial =>
        {
            double[] peaksKHz = [.. trial.Answer.Derived(PeaksKHz).SelectMany(ofPacket => ofPacket)];
            Array.Sort(peaksKHz);
            int spared = (int)((peaksKHz.Length * (100 - percent) / 100) + 1e-6);
            return AsDeviation(Reading.Exact(peaksKHz[spared], $"of {peaksKHz.Length} bits"), trial.Answer);
        });
        bench.Report.Plot(trial => Trace(SentPackets.In(trial.Answer)));
    }

    [Then($"their mean Δf2avg over each packet is {Bounds} times Δf1avg")]
    public void Ratio(Limit limit) => bench.Judge.Worst("Δf2avg / Δf1avg", "", limit, trial =>
    {
        var earlier = trial.Answers.FindLast(answer => HasPayload(answer, LePayload.Runs))
            ?? throw new InputException("no earlier When step has had the device send the payload 11110000");
        double settledKHz = earlier.Derived(SettledKHz).Average();
        double[] ratios = [.. trial.Answer.Derived(PeaksKHz).Select(ofPacket => ofPacket.Average() / settledKHz)];
        double uncertainty = SentPackets.In(trial.Answer).DeviationUncertaintyKHz / settledKHz;
        return Reading.WorstAmong(ratios, limit).ByTester(uncertainty, TesterAccuracy.DeviationKHz / settledKHz, "of Δf1avg");
    });

    [Then($"the error of the symbol clock is {Bounds} ppm")]
    public void Clock(Limit limit) => bench.Judge.Worst("error of the symbol clock", "ppm", limit, trial =>
    {
        double[] errorsPpm = [.. SentPackets.In(trial.Answer, LePayload.Alternating).Packets.Select(each => each.ClockErrorPpm)];
        var mean = Engine.Measurements.Estimate.FromBatches(errorsPpm.Average(), errorsPpm);
        return Reading.Of(mean).Widened(trial.Answer.Route.ReferenceUncertaintyPpm);
    });

    [Then($"the carrier over the preamble, and over each 10 µs of the payload, is off by {Bounds} kHz")]
    public void Offset(Limit limit)
    {
        bench.Judge.Worst("carrier offset", "kHz", limit, trial =>
        {
            double uncertaintyKHz = SentPackets.In(trial.Answer).CarrierUncertaintyKHz;
            return WorstOver(trial.Answer, limit, first: 0, (carriers, n) => carriers[n])
                .ByTester(uncertaintyKHz, TesterAccuracy.CarrierKHz, "kHz");
        });
        bench.Report.Plot(trial => Drift(trial.Answer));
    }

    [Then($"from the preamble to the first 10 µs of the payload it moves by {Bounds} kHz")]
    public void InitialDrift(Limit limit) => bench.Judge.Worst("initial drift", "kHz", limit, trial =>
    {
        double[] driftsKHz = [.. trial.Answer.Derived(CarriersKHz).Select(carriers => carriers[1] - carriers[0])];
        return AsDrift(Reading.WorstAmong(driftsKHz, limit), trial.Answer);
    });

    [Then($"from the preamble to any later 10 µs it moves by {Bounds} kHz")]
    public void TotalDrift(Limit limit) => bench.Judge.Worst("drift", "kHz", limit, trial =>
        AsDrift(WorstOver(trial.Answer, limit, first: 2, (carriers, n) => carriers[n] - carriers[0]), trial.Answer));

    [Then($"in any 50 µs of the payload it moves by {Bounds} kHz")]
    public void DriftRate(Limit limit) => bench.Judge.Worst("drift in 50 µs", "kHz", limit, trial =>
    {
        static double Change(double[] carriers, int n) => carriers[n] - carriers[n - StepsOfDriftRate];
        return AsDrift(WorstOver(trial.Answer, limit, first: StepsOfDriftRate + 1, Change), trial.Answer);
    });

    private static bool HasPayload(Answer answer, LePayload payload) =>
        answer.Call.Function == BleRfphySystem.Transmit && answer.Call.Get(LeTest.PayloadParameter) == payload;

    private static double[] SettledKHz(Answer answer) =>
        [.. SentPackets.In(answer, LePayload.Runs).Packets.Select(packet => packet.SettledDeviationHz() / 1e3)];

    private static double[][] PeaksKHz(Answer answer) =>
        [.. SentPackets.In(answer, LePayload.Alternating).Packets.Select(packet => InKHz(packet.PeakDeviationsHz()))];

    private static double[][] CarriersKHz(Answer answer) =>
        [.. SentPackets.In(answer, LePayload.Alternating).Packets.Select(packet => InKHz(packet.CarriersHz()))];

    private static double[] InKHz(double[] hertz) => Array.ConvertAll(hertz, each => each / 1e3);

    private static Reading AsDeviation(Reading reading, Answer answer) =>
        reading.ByTester(SentPackets.In(answer).DeviationUncertaintyKHz, TesterAccuracy.DeviationKHz, "kHz");

    private static Reading AsDrift(Reading reading, Answer answer) =>
        reading.ByTester(SentPackets.In(answer).DriftUncertaintyKHz, TesterAccuracy.DriftKHz, "kHz");

    /// <param name="figureAt">Is given f0, f1, f2 … of one packet, and each n from <paramref name="first"/> on.</param>
    private static Reading WorstOver(Answer answer, Limit limit, int first, Func<double[], int, double> figureAt)
    {
        double[][] packets = answer.Derived(CarriersKHz);
        int count = packets[0].Length - first;
        double[] values = [.. packets.SelectMany(carriers => Enumerable.Range(first, count).Select(n => figureAt(carriers, n)))];
        return Reading.WorstAmong(values, limit, worst => $"at f{first + (worst % count)} of packet {(worst / count) + 1}");
    }

    private static Plot Trace(SentPackets sent)
    {
        const int Bits = 16;
        const double StepBits = 0.125;
        var packet = sent.Packets[0];
        float[] places = [.. Enumerable.Range(0, (int)(Bits / StepBits)).Select(n => (float)(8 + (n * StepBits)))];
        float FrequencyKHz(float bit) => (float)(packet.MeanHz(packet.PayloadStart + bit - (StepBits / 2), StepBits) / 1e3);
        string payload = Engine.Text.Words.Word(sent.Test.Payload);
        return new Plot(
            $"Frequency in the payload {payload}", "Bit of the payload", "Frequency from nominal (kHz)",
            [new Series(sent.Name, SeriesStyle.Line, places, Array.ConvertAll(places, FrequencyKHz))]);
    }

    private static Plot Drift(Answer answer)
    {
        float[] carriersKHz = [.. answer.Derived(CarriersKHz)[0].Select(kilohertz => (float)Math.Round(kilohertz, 2))];
        float[] numbers = [.. carriersKHz.Select((_, n) => (float)n)];
        return new Plot(
            "Carrier over one packet", "0 for the preamble, then each 10 µs of the payload", "Carrier from nominal (kHz)",
            [new Series(SentPackets.In(answer).Name, SeriesStyle.Line, numbers, carriersKHz)]);
    }
}
