using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using TestBench.Engine.Modulation;
using TestBench.Engine.Systems.DectMultimod;
using TestBench.Engine.Text;
using static TestBench.Engine.Systems.DectMultimod.DectMultimodSystem;
using static TestBench.Engine.Systems.DectMultimod.FrameFormat;

namespace TestBench.StepDefinitions.Suites.DectMultimod;

/// <summary>The device's burst in the time domain: the junction, the GFSK interval and the PSK interval.</summary>
[Binding]
[Scope(Tag = "dect-multimod")]
internal sealed class TransmitterSteps(Bench bench)
{
    private const int SymbolsLostOnAir = 2;
    private const int ShortestBatchSymbols = 16;
    private const int PlottedSymbols = 8;
    private const double KilohertzPerRadian = SampleRateHz / Math.Tau / 1000;

    [When($"the device transmits it{WithSettings}")]
    public void Transmit(string settings)
    {
        var transmitter = bench.Bind(Tx, Setting.ParseList(settings));
        var format = new FrameFormat(transmitter.Get(Format));
        bench.Call((trial, device) =>
        {
            var answer = device.Run(transmitter.On(trial.Stimulus.Signal));

            // A capture from the air lacks the ends of the ramps.
            var length = answer.Route.Digital
                ? Limit.Exactly(format.BurstSamples)
                : Limit.AtLeast((format.Symbols - SymbolsLostOnAir) * SamplesPerSymbol);
            Require.Length(answer.Output.Length, length, "sample");
            return answer;
        });
    }

    [Then($"the phase at the last GFSK instant is within {Number} degrees of πh times the sum of the bits as ±1")]
    public void HandoverPhase(double tolerance) =>
        bench.Judge.Worst("phase error at the junction", "degrees", Limit.Within(0, tolerance), trial =>
        {
            var burst = trial.Answer.RequireDigitalRoute().Iq;
            var sent = SentBurst.Of(trial.Answer);
            int gfskSymbols = sent.Format.Intervals[0].Symbols;
            var sample = burst[Instant(gfskSymbols - 1)];
            if (sample == Complex32.Zero)
            {
                return Reading.Missing("the burst is silent at the junction");
            }

            double idealRadians = Math.PI * sent.Index * sent.Bits.Take(gfskSymbols).Sum(bit => (2 * bit) - 1);
            return Reading.Exact(double.RadiansToDegrees(Phase.Wrap(sample.Phase - idealRadians)));
        });

    [Then($"the step from one sample to the next at each junction is {Bounds} of the burst's rms amplitude")]
    public void Steps(Limit limit) => bench.Judge.WorstOfEach(trial =>
    {
        var burst = trial.Answer.RequireDigitalRoute().Iq;
        var format = SentBurst.Of(trial.Answer).Format;
        double rms = Math.Sqrt(Samples.MeanPower(burst.AsSpan(Instant(0)..Instant(format.Symbols - 1))));
        return from interval in format.Intervals.Skip(1)
               let before = Instant(interval.FirstSymbol - 1)
               let step = (burst[before + 1] - burst[before]).Magnitude
               select new Figure($"step into symbol {interval.FirstSymbol}", "", limit, Reading.Exact(step / rms));
    });

    [Then("the report shows the junction beside the prior art's")]
    public void ShowJunction() => bench.Report.Plot(trial =>
    {
        var sent = SentBurst.Of(trial.Answer);
        int junction = Instant(sent.Format.Intervals[0].Symbols - 1);
        int count = PlottedSymbols * SamplesPerSymbol;
        int start = junction - (count / 2);
        var device = Padding.Slice<Complex32>(trial.Answer.Iq, start, count);
        var priorArt = Padding.Slice<Complex32>(sent.ByPriorArt(), start, count);
        float[] times = [.. Enumerable.Range(start, count).Select(n => (float)(n - Instant(0)) / SamplesPerSymbol)];
        Series[] series =
        [
            new("device, I", SeriesStyle.Line, times, Samples.RealParts(device)),
            new("device, Q", SeriesStyle.Line, times, Array.ConvertAll(device, sample => sample.Imaginary)),
            new("prior art, I", SeriesStyle.Theory, times, Samples.RealParts(priorArt)),
        ];
        return new Plot($"The junction at h = {sent.Index}", "Time (symbols)", "Amplitude", series);
    });

    [Then($"over symbols {Number} to {Number} the envelope stays within {Number} % of its mean")]
    public void Envelope(int first, int last, double percent) =>
        bench.Judge.Worst("envelope variation", "%", Limit.AtMost(percent), trial =>
            Reading.Of(AlignedBurst.Of(trial.Answer).EnvelopeVariation(first, last) * 100));

    [Then($"over symbols {Number} to {Number} the peak deviation is {Bounds} kHz")]
    public void Deviation(int first, int last, Limit limit) => bench.Judge.Mean(
        "peak deviation",
        "kHz",
        limit,
        trial => AlignedBurst.Of(trial.Answer).PeakDeviations(first, last),
        radiansPerSample => Reading.Of(radiansPerSample * KilohertzPerRadian));

    [Then($"after the matched filter, symbols {Number} to {Number} have an EVM of {Bounds} %")]
    public void Evm(int first, int last, Limit limit)
    {
        bench.Judge.Mean(
            "EVM",
            "%",
            limit,
            trial => AlignedBurst.Of(trial.Answer).ErrorPowers(first, last),
            errorPower => Reading.Of(ErrorVectors.EvmPercent(errorPower)),
            ShortestBatchSymbols);
        bench.Report.Plot(trial =>
        {
            var symbols = AlignedBurst.Of(trial.Answer).Symbols(first, last);
            string title = $"The PSK interval with filter={trial.Answer.Call.Get(Filter).Word()}";
            return ConstellationPlot.Of(title, "device", symbols, Constellation.Psk(8).Points.ToArray());
        });
    }

    [Then($"symbols {Number} to {Number} lie within {Number} of their points")]
    public void NearPoints(int first, int last, double distance) =>
        bench.Judge.Worst("largest error vector", "", Limit.AtMost(distance), trial =>
            Reading.Of(AlignedBurst.Of(trial.Answer).LargestError(first, last)));

    [Then($"the mean power of the second interval is {Bounds} dB from that of the first")]
    public void PowerMatch(Limit limit) => bench.Judge.Worst("power of PSK over GFSK", "dB", limit, trial =>
        Reading.InDecibels(AlignedBurst.Of(trial.Answer).PowerRatio()));
}
