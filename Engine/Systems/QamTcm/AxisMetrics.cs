using MathNet.Numerics;
using TestBench.Engine.Modulation;

namespace TestBench.Engine.Systems.QamTcm;

/// <summary>The eight branch metrics of a sample, equations 6 to 13. Each is a least squared distance on one axis.</summary>
internal class AxisMetrics
{
    public const int PerSample = 8;

    private const int OnQ = 4;

    // Either width saturates at a squared distance of about 5.
    private const float StepsPerUnitIn3Bits = 1.5f;
    private const float StepsPerUnitIn4Bits = 3;

    // For b1b2 = 00, 01, 11, 10 on Q; then for b3 = 0, 1 and for b4 = 0, 1 on I.
    private static readonly Pam[] Coordinates =
    [
        new(-11, -3, 5), new(-5, 3, 11), new(-7, 1, 9), new(-9, -1, 7),
        new(-7, -5, 1, 3, 9, 11), new(-11, -9, -3, -1, 5, 7), new(-9, -7, -1, 1, 7, 9), new(-11, -5, -3, 3, 5, 11),
    ];

    /// <param name="bits">3 or 4 for whole numbers of that width (claim 6); 0 for the distances themselves.</param>
    public virtual void Compute(Complex32 sample, int bits, Span<float> metrics)
    {
        float stepsPerUnit = bits == 3 ? StepsPerUnitIn3Bits : StepsPerUnitIn4Bits;
        for (int m = 0; m < PerSample; m++)
        {
            float metric = Cost(Coordinates[m].Distance(m < OnQ ? sample.Imaginary : sample.Real));
            metrics[m] = bits == 0 ? metric : Fit((int)((stepsPerUnit * metric) + 0.5f), (1 << bits) - 1);
        }
    }

    protected virtual float Cost(float distance) => distance * distance;

    protected virtual int Fit(int steps, int fullScale) => Math.Min(steps, fullScale);
}
