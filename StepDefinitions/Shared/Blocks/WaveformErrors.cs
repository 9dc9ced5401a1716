using TestBench.Engine.Measurements;

namespace TestBench.StepDefinitions.Shared.Blocks;

/// <summary>How far every sample of an answer lies from an ideal waveform, once the contract's freedoms are taken out.</summary>
internal static class WaveformErrors
{
    public static float[] Powers(Answer answer, DataStream expected)
    {
        var ideal = expected.AsComplex();
        var inTime = ContractAlignment.InTime(answer.RequireDigitalRoute(), expected).AsComplex();
        return ErrorVectors.Powers(ContractAlignment.InGainAndPhase(answer, inTime, ideal), ideal);
    }

    /// <summary>The peak finds a single wrong sample, and the rms error a spur or a wrong gain.</summary>
    public static Figure[] RmsAndPeak(Answer answer, DataStream expected, double rmsPercent, double peakPercent)
    {
        Guard.That(expected.Kind.IsSamples() && expected.Rms() > 0, "this step needs a reference that answers with a signal");
        float[] errors = Powers(answer, expected);
        double percent = 100 / expected.Rms();
        double largest = ErrorVectors.Largest(errors);
        string where = $"at sample {Array.IndexOf(errors, errors.Max())} of {errors.Length}";
        double meanPower = errors.Average(power => (double)power);
        var rmsError = Reading.Exact(percent * Math.Sqrt(meanPower)) with { Possible = Limit.Between(0, 100) };
        return
        [
            new Figure("rms waveform error", "%", Limit.AtMost(rmsPercent), rmsError),
            new Figure("peak waveform error", "%", Limit.AtMost(peakPercent), Reading.Exact(percent * largest, where)),
        ];
    }
}
