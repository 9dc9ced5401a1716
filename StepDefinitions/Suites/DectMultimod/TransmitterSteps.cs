using TestBench.Engine.Dsp;
using TestBench.Engine.Modulation;
using TestBench.Engine.Systems.DectMultimod;
using TestBench.StepDefinitions.Shared;
using static TestBench.Engine.Systems.DectMultimod.FrameFormat;

namespace TestBench.StepDefinitions.Suites.DectMultimod;

/// <summary>The device's burst in the time domain: the junction, the GFSK interval and the PSK interval.</summary>
[Binding]
[Scope(Tag = "dect-multimod")]
internal sealed class TransmitterSteps(Bench bench, FrameSteps frames)
{
    private Complex32[] Aligned => field ??= Align(bench.Trial);

    private Complex32[] Received => field ??= Instants(MatchedFilter.Centred(Aligned));

    [When($"the device transmits it{WithSettings}")]
    public void Transmit(string settings)
    {
        var format = frames.Format;
        bench.DeviceRuns("dect-multimod/tx", settings);

        // A capture from the air lacks the ends of the ramps.
        bench.Do(trial => bench.Record.RequireLength(
            trial.Output.Length,
            bench.RouteOf(trial.LastCall).Digital ? Limit.Exactly(format.BurstSamples)
                : Limit.AtLeast((format.Symbols - 2) * SamplesPerSymbol),
            "sample",
            trial));
    }

    [Then($"the phase at the last GFSK instant is within {Number} degrees of πh times the sum of the bits as ±1")]
    public void HandoverPhase(double tolerance)
    {
        bench.RequireDigitalRoute();
        int count = frames.Format.Intervals[0].Symbols;
        bench.MeasureWorst("phase error at the junction", "degrees", Limit.Within(0, tolerance), trial =>
        {
            var sample = trial.OutputIq[Instant(count - 1)];
            double ideal = Math.PI * trial.LastCall.Arguments.Real("h") * trial.Data.Take(count).Sum(bit => (2 * bit) - 1);
            return (sample == Complex32.Zero ? double.NaN : double.RadiansToDegrees(Phase.Wrap(sample.Phase - ideal)), null);
        });
    }

    [Then($"the step from one sample to the next at each junction is {Bounds} of the burst's rms amplitude")]
    public void Steps(Limit limit)
    {
        bench.RequireDigitalRoute();
        var format = frames.Format;
        foreach (var interval in format.Intervals.Skip(1))
        {
            int last = Instant(interval.FirstSymbol - 1);
            bench.MeasureWorst($"step into symbol {interval.FirstSymbol}", "", limit, trial => (
                (trial.OutputIq[last + 1] - trial.OutputIq[last]).Magnitude
                    / Math.Sqrt(Samples.MeanPower(trial.OutputIq.AsSpan(Instant(0)..Instant(format.Symbols - 1)))),
                null));
        }
    }

    [Then("the report shows the junction beside the prior art's")]
    public void ShowJunction()
    {
        var (format, trial) = (frames.Format, bench.Trial);
        double index = trial.LastCall.Arguments.Real("h");
        var priorArt = new Transmitter { Computer = PhaseComputer.PriorArt }.SplitFilters(trial.Data, format, index);
        int[] shown = [.. Enumerable.Range(Instant(format.Intervals[0].Symbols - 5), 8 * SamplesPerSymbol)];
        float[] times = [.. shown.Select(n => (float)(n - Instant(0)) / SamplesPerSymbol)];
        bench.Record.Plot(new Plot($"The junction at h = {index}", "Time (symbols)", "Amplitude",
        [
            new("device, I", SeriesStyle.Line, times, [.. shown.Select(n => trial.OutputIq[n].Real)]),
            new("device, Q", SeriesStyle.Line, times, [.. shown.Select(n => trial.OutputIq[n].Imaginary)]),
            new("prior art, I", SeriesStyle.Theory, times, [.. shown.Select(n => priorArt[n].Real)]),
        ]));
    }

    [Then($"over symbols {Number} to {Number} the envelope stays within {Number} % of its mean")]
    public void Envelope(int first, int last, double percent)
    {
        float[] envelope =
            [.. Aligned[Instant(first)..Instant(Checked(first, last).End.Value - 1)].Select(sample => sample.Magnitude)];
        double mean = envelope.Average();
        bench.Record.Measure(
            "envelope variation", 100 * envelope.Max(level => Math.Abs(level - mean)) / mean, "%", Limit.AtMost(percent));
    }

    [Then($"over symbols {Number} to {Number} the peak deviation is {Bounds} kHz")]
    public void Deviation(int first, int last, Limit limit)
    {
        // Bit k ends at its instant, and deviates most in its middle.
        float[] turns = FmDiscriminator.Demodulate(Aligned);
        float Peak(int k) =>
            Interpolation.Cubic(turns, Instant(k) - (SamplesPerSymbol / 2) + 0.5) * ((2 * bench.Trial.Data[k]) - 1);
        float[] peaks = [.. Enumerable.Range(0, frames.Format.Symbols).Take(Checked(first, last)).Select(Peak)];
        bench.MeasureAverage("peak deviation", "kHz", limit, bench.Average(_ => peaks) * (SampleRateHz / Math.Tau / 1000));
    }

    [Then($"after the matched filter, symbols {Number} to {Number} have an EVM of {Bounds} %")]
    public void Evm(int first, int last, Limit limit)
    {
        bench.MeasureAverage("EVM", "%", limit, bench.Average(_ => SquaredErrors(first, last), shortestBatch: 16).Root() * 100);
        bench.Record.Plot(
            ConstellationSteps.Diagram($"The PSK interval with filter={bench.Trial.LastCall.Arguments.Text("filter")}",
            "device", Received[Checked(first, last)], Constellation.Psk(8).Points.ToArray()));
    }

    [Then($"symbols {Number} to {Number} lie within {Number} of their points")]
    public void NearPoints(int first, int last, double distance) =>
        bench.Record.Measure(
            "largest error vector", Math.Sqrt(SquaredErrors(first, last).Aggregate(MathF.Max)), "", Limit.AtMost(distance));

    [Then($"the mean power of the second interval is {Bounds} dB from that of the first")]
    public void PowerMatch(Limit limit)
    {
        double Power(Interval part) => Samples.MeanPower(Aligned.AsSpan(Instant(part.FirstSymbol)..Instant(part.EndSymbol - 1)));
        var intervals = frames.Format.Intervals;
        bench.Record.Measure(
            "power of PSK over GFSK", Decibels.FromPower(Power(intervals[1]) / Power(intervals[0])), "dB", limit);
    }

    private Range Checked(int first, int last) => first < last && last < frames.Format.Symbols
        ? first..(last + 1)
        : throw new InputException($"symbols {first} to {last} are not a part of the frame");

    private float[] SquaredErrors(int first, int last) =>
        [.. Received.Zip(frames.Points(bench.Trial), (got, ideal) => (got - ideal).MagnitudeSquared).Take(Checked(first, last))];

    private Complex32[] Instants(Complex32[] burst) =>
        [.. Enumerable.Range(0, frames.Format.Symbols).Select(k => burst[Instant(k)])];

    private Complex32[] Align(Trial trial) => frames.Format.Intervals is [{ Keying: Keying.Gfsk, Symbols: >= 32 } first, _, ..]
        ? BurstAlignment.Align(trial.OutputIq, ((IqStream)bench.CallReference(trial.LastCall)).Samples, first.Symbols)
        : throw new InputException("this step needs a frame of 32 or more GFSK symbols and a second interval");
}
