namespace TestBench.Engine.Dsp;

/// <summary>The first-order recursive low-pass, y[n] = y[n − 1] + α·(x[n] − y[n − 1]), with unit gain at DC.</summary>
internal static class OnePoleFilter
{
    /// <param name="initial">y[−1].</param>
    public static float[] Smooth(ReadOnlySpan<float> samples, double alpha, double initial = 0)
    {
        float[] smoothed = new float[samples.Length];
        double state = initial;
        for (int n = 0; n < samples.Length; n++)
        {
            state += alpha * (samples[n] - state);
            smoothed[n] = (float)state;
        }

        return smoothed;
    }
}
