using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using TestBench.Engine.Synchronisation;
using static TestBench.Engine.Systems.C4fmCqpsk.AirInterface;

namespace TestBench.StepDefinitions.Suites.C4fmCqpsk;

/// <summary>Every sample of a transmitter's or a filter's answer, at whatever delay it comes.</summary>
[Binding]
[Scope(Tag = "c4fm-cqpsk")]
internal sealed class WaveformSteps(Bench bench)
{
    // A filter that gives one sample for each that it takes still holds this much of its input at the end.
    private const int LongestMemorySamples = 960;

    // Enough to tell one delay from another, and quick to correlate.
    private const int PatternSamples = 1 << 13;

    /// <summary>
    /// A turn is x(t)·x*(t − T), which is what the receiver sees. It does not depend on the carrier's phase, and a small
    /// error of deviation does not add up in it.
    /// </summary>
    [Then($"from its first symbol to its last, it turns as the reference's does within {Number} % rms and {Number} % peak")]
    public void Turns(double rms, double peak) => bench.Judge.WorstOfEach(trial =>
    {
        var answer = trial.Answer.RequireDigitalRoute();
        Guard.That(answer.Call.Input is BitStream, "no When step has had the device transmit data");
        var ideal = trial.Reference(answer.Call).AsComplex();
        int dataSamples = answer.Call.Input.Length / BitsPerSymbol * SamplesPerSymbol;
        Guard.That(dataSamples > 2 * SamplesPerSymbol, "this step needs at least three symbols");
        Require.Length(answer.Output.Length, Limit.AtLeast(dataSamples), "sample");

        var idealTurns = DelayProducts.Of(ideal, SamplesPerSymbol);
        double lag = LagOf(DelayProducts.Of(answer.Iq, SamplesPerSymbol), idealTurns);
        var turns = DelayProducts.Of(Delayed(answer.Iq, -lag, ideal.Length), SamplesPerSymbol);

        int firstCentre = (ideal.Length - dataSamples) / 2;
        var judged = (firstCentre + SamplesPerSymbol)..(firstCentre + dataSamples - SamplesPerSymbol + 1);
        double idealPower = Samples.MeanPower(idealTurns.AsSpan(judged));
        double power = Math.Max(Samples.MeanPower(turns.AsSpan(judged)), Decibels.LeastPower);
        var levelled = Samples.Scaled(turns[judged], Math.Sqrt(idealPower / power));
        return Errors(ErrorVectors.Powers(levelled, idealTurns[judged]), idealPower, rms, peak);
    });

    [Then($"but for a delay, the output is the reference's within {Number} % rms and {Number} % peak")]
    public void FollowsReference(double rms, double peak) =>
        bench.Judge.WorstOfEach(trial => FilterErrors(trial.Answer, trial.Reference(trial.Answer.Call), rms, peak));

    /// <summary>For a signal within a filter's pass band. This shows its gain, its sign and the linearity of its phase.</summary>
    [Then($"but for a delay, the output is the input within {Number} % rms and {Number} % peak")]
    public void FollowsInput(double rms, double peak) =>
        bench.Judge.WorstOfEach(trial => FilterErrors(trial.Answer, trial.Answer.Call.Input, rms, peak));

    private static Figure[] FilterErrors(Answer answer, DataStream expected, double rms, double peak)
    {
        Guard.That(expected.Kind.IsSamples() && expected.Rms() > 0, "this step needs a filter with a signal at its input");
        var output = answer.RequireDigitalRoute().Output.AsComplex();
        var ideal = expected.AsComplex();
        int inputSamples = answer.Call.Input.Length;
        Require.Length(output.Length, Limit.AtLeast(inputSamples), "sample");

        // The real filters have their taps on whole samples, and their input may be too wide to interpolate.
        double lag = expected is RealStream ? Math.Round(LagOf(output, ideal)) : LagOf(output, ideal);
        Require.Length(output.Length, Limit.AtLeast(Math.Floor(lag) + inputSamples - LongestMemorySamples), "sample");
        float[] errorPowers = ErrorVectors.Powers(output, Delayed(ideal, lag, output.Length));
        return Errors(errorPowers, Samples.MeanPower(ideal), rms, peak);
    }

    private static double LagOf(Complex32[] signal, Complex32[] ideal)
    {
        int spare = Math.Max(0, signal.Length - ideal.Length) + LongestMemorySamples;
        double lag = Correlation.PeakLag([.. signal.Take(PatternSamples + spare)], [.. ideal.Take(PatternSamples)]);
        return double.IsFinite(lag) ? lag : 0;
    }

    private static Complex32[] Delayed(Complex32[] samples, double delay, int count)
    {
        int whole = (int)Math.Round(delay);
        var shifted = Padding.Slice<Complex32>(samples, -whole, count);
        return delay == whole ? shifted : Interpolation.Delay(shifted, delay - whole);
    }

    private static Figure[] Errors(float[] errorPowers, double idealPower, double mostRms, double mostPeak)
    {
        double percent = 100 / Math.Sqrt(idealPower);
        double rms = percent * Math.Sqrt(errorPowers.Average(power => (double)power));
        double peak = percent * ErrorVectors.Largest(errorPowers);
        string where = $"at sample {Array.IndexOf(errorPowers, errorPowers.Max())} of the {errorPowers.Length} judged";
        return
        [
            new Figure("rms waveform error", "%", Limit.AtMost(mostRms), Reading.Exact(rms)),
            new Figure("peak waveform error", "%", Limit.AtMost(mostPeak), Reading.Exact(peak, where)),
        ];
    }
}
