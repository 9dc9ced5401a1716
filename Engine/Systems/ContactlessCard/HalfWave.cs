namespace TestBench.Engine.Systems.ContactlessCard;

/// <summary>A signal from one zero crossing to the next. Times are in samples.</summary>
internal readonly record struct HalfWave(double Start, double End, double Peak)
{
    public double Length => End - Start;

    /// <summary>All whole half-waves, with their crossings interpolated between samples.</summary>
    public static List<HalfWave> Of(ReadOnlySpan<float> samples)
    {
        List<HalfWave> waves = [];
        double start = double.NaN;
        double peak = 0;
        for (int n = 1; n < samples.Length; n++)
        {
            if (samples[n - 1] < 0 != samples[n] < 0)
            {
                double crossing = n - 1 + ((double)samples[n - 1] / (samples[n - 1] - samples[n]));
                if (!double.IsNaN(start))
                {
                    waves.Add(new HalfWave(start, crossing, peak));
                }

                start = crossing;
                peak = 0;
            }

            peak = Math.Max(peak, Math.Abs(samples[n]));
        }

        return waves;
    }
}
