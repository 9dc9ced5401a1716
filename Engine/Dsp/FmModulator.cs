using MathNet.Numerics;

namespace TestBench.Engine.Dsp;

internal static class FmModulator
{
    /// <summary>e^jφ with φ[n] = φ[n − 1] + radiansPerUnit·x[n]. The phase is kept in double precision.</summary>
    public static Complex32[] Modulate(ReadOnlySpan<float> message, double radiansPerUnit, double startRadians = 0)
    {
        float[] phases = GC.AllocateUninitializedArray<float>(message.Length);
        double phase = startRadians;
        for (int n = 0; n < phases.Length; n++)
        {
            phase += radiansPerUnit * message[n];
            phases[n] = (float)Phase.Wrap(phase);
        }

        return Phase.Phasors(phases);
    }
}
