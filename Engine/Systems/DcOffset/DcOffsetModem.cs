using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.DcOffset;

/// <param name="Alpha">The weight of each new average in the smoother.</param>
/// <param name="Gain">The signal's gain, as the receiver is told it.</param>
internal sealed record EstimatorOptions(SyncSchedule Sync, double Alpha, double Gain);

/// <summary>The reference receiver of WO 91/05427.</summary>
internal sealed class DcOffsetModem : ReferenceModem
{
    public OffsetCompensator Compensator { get; init; } = new();

    public float[] Estimate(float[] samples, EstimatorOptions options) =>
        Compensator.Estimate(samples, options.Sync, options.Alpha, options.Gain);

    public float[] Compensate(float[] samples, EstimatorOptions options) =>
        Compensator.Compensate(samples, options.Sync, Estimate(samples, options));

    public byte[] Receive(float[] samples, EstimatorOptions options, HalfFrame layout)
    {
        float[] symbols = new RectangularPulses(options.Sync.SamplesPerSymbol).Average(Compensate(samples, options));
        return layout.Detect(symbols, (float)options.Gain);
    }
}
