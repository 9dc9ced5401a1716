namespace TestBench.Engine.Dsp;

/// <summary>The proportional-plus-integral filter of a second-order carrier or timing loop.</summary>
internal sealed class LoopFilter(double proportionalGain, double integralGain)
{
    /// <summary>The integrator: the loop's estimate of the rate, per update.</summary>
    public double Integral { get; set; }

    /// <summary>Gains for a detector and an oscillator of unit gain (Rice, Digital Communications, appendix C).</summary>
    /// <param name="noiseBandwidth">One-sided, as a fraction of the update rate: Bn·T.</param>
    public static LoopFilter ForBandwidth(double noiseBandwidth, double damping = 0.7071)
    {
        double theta = noiseBandwidth / (damping + (1 / (4 * damping)));
        double scale = 4 * theta / (1 + (2 * damping * theta) + (theta * theta));
        return new LoopFilter(damping * scale, theta * scale);
    }

    /// <summary>Takes one error and returns the step for the oscillator.</summary>
    public double Update(double error)
    {
        Integral += integralGain * error;
        return Integral + (proportionalGain * error);
    }

    /// <summary>
    /// For a detector that speaks at uneven times, as at the edges of a line code. Returns the step over all that time.
    /// </summary>
    /// <param name="elapsed">The number of updates' worth of time since the last error.</param>
    /// <param name="holdRate">The error says nothing of the rate, as after a gap.</param>
    public double UpdateAfter(int elapsed, double error, bool holdRate = false)
    {
        double step = (elapsed * Integral) + (proportionalGain * error);
        Integral += holdRate ? 0 : integralGain * error / elapsed;
        return step;
    }
}
