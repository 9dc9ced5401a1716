using MathNet.Numerics;

namespace TestBench.Engine.Dsp;

internal static class FmModulator
{
    /// <summary>e^jφ with φ[n] = φ[n − 1] + radiansPerUnit·x[n]. The phase is kept in double precision.</summary>
    public static Complex32[] Modulate(ReadOnlySpan<float> message, double radiansPerUnit, double startRadians = 0)
    {
        var output = new Complex32[message.Length];
        double phase = startRadians;
        for (int n = 0; n < output.Length; n++)
        {
            phase += radiansPerUnit * message[n];
            output[n] = Phase.Phasor(phase);
        }

        return output;
    }
}
