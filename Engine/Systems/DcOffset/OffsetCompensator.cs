using System.Numerics.Tensors;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Systems.DcOffset;

/// <summary>Fig. 5: averages each sync word, smooths the averages, and subtracts the result from what follows.</summary>
internal class OffsetCompensator
{
    /// <summary>d(n), one for each complete sync word.</summary>
    /// <param name="gain">The signal's gain, which matters only if the word is not balanced.</param>
    public float[] Estimate(float[] samples, SyncSchedule sync, double alpha, double gain)
    {
        double knownMean = gain * sync.MeanLevel;
        var words = Enumerable.Range(0, sync.WordsIn(samples.Length));
        float[] means = [.. words.Select(word => (float)(Average(samples, sync, word) - knownMean))];
        return means.Length == 0 ? [] : Smooth(means, alpha);
    }

    /// <summary>Each estimate holds until the next takes over. Nothing is subtracted before the first.</summary>
    public float[] Compensate(float[] samples, SyncSchedule sync, float[] estimates)
    {
        float[] output = [.. samples];
        int From(int word) => word < estimates.Length ? Math.Min(FirstSampleServed(sync, word), output.Length) : output.Length;
        for (int word = 0; word < estimates.Length; word++)
        {
            var served = output.AsSpan(From(word)..From(word + 1));
            TensorPrimitives.Subtract(served, estimates[word], served);
        }

        return output;
    }

    /// <summary>Block 501.</summary>
    protected virtual double Average(float[] samples, SyncSchedule sync, int word) =>
        TensorPrimitives.Sum(samples.AsSpan(sync.Start(word), sync.WordSamples)) / (double)sync.WordSamples;

    /// <summary>Block 502. It starts from the first average, so that it needs no time to settle.</summary>
    protected virtual float[] Smooth(float[] means, double alpha) => OnePoleFilter.Smooth(means, alpha, initial: means[0]);

    protected virtual int FirstSampleServed(SyncSchedule sync, int word) => sync.End(word);
}
