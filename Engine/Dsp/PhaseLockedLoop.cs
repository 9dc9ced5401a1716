using MathNet.Numerics;

namespace TestBench.Engine.Dsp;

/// <summary>A second-order loop. The caller is its detector, so it serves as a plain, Costas or decision-directed loop.</summary>
internal sealed class PhaseLockedLoop(LoopFilter filter)
{
    public double PhaseRadians { get; set; }

    /// <summary>The sample with the loop's phase taken out.</summary>
    public Complex32 Derotate(Complex32 sample) => sample * Phase.Phasor(-PhaseRadians);

    /// <summary>Moves on by one update, given how far the input leads the loop.</summary>
    public void Advance(double errorRadians) => PhaseRadians = Phase.Wrap(PhaseRadians + filter.Update(errorRadians));
}
