using MathNet.Numerics;
using TestBench.Drivers.Instruments.Scpi;
using TestBench.Engine;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;
using TestBench.Engine.Measurements;

namespace TestBench.Drivers.Instruments.Radio;

/// <summary>An SDR on a transmitter that stays keyed: its samples, or its spectrum as an analyzer would show it.</summary>
internal sealed class SdrMeter(ISignalCapture sdr) : ISpectrumMeter
{
    private const int SegmentsAveraged = 16;
    private const double ShortestSeconds = 0.1;
    private const double UsableShare = 0.45;
    private const double ClearOfDcSpike = 0.9;
    private const float ClipLevel = 0.99f;

    // A tuner's gain is flat enough within this share of the frequency at which it was measured.
    private const double ReachOfOneCalibration = 0.02;

    public RfPath Path => sdr.Path;

    public bool GivesLevels => sdr.Capture.FullScaleDbm is not null;

    public double WidestSpanHz
    {
        get
        {
            double offsetHz = Math.Abs(sdr.Capture.OffsetHz);
            double toEdgeHz = (UsableShare * sdr.Capture.SampleRateHz) - offsetHz;
            return 2 * (offsetHz > 0 ? Math.Min(ClearOfDcSpike * offsetHz, toEdgeHz) : toEdgeHz);
        }
    }

    public IEnumerable<Routing.Condition> Conditions(bool transmits) => sdr.Conditions(transmits);

    /// <summary>The band of <see cref="WidestSpanHz"/> about a frequency, with that frequency at 0 Hz.</summary>
    public IqStream Capture(double centreHz, double seconds, CancellationToken cancel)
    {
        InputLimits.CheckElements(seconds * sdr.Capture.SampleRateHz);
        double? tunedHz = Path.TunedHz;
        Path.TunedHz = centreHz;
        try
        {
            using var stream = sdr.StartReceiving(cancel);
            stream.Read(new Complex32[Math.Max(1, (int)(sdr.Capture.Settle.TotalSeconds * stream.SampleRateHz))], cancel);
            var samples = new Complex32[(int)(seconds * stream.SampleRateHz)];
            stream.Read(samples, cancel);
            stream.CheckNothingLost(cancel);
            if (!Array.TrueForAll(samples, sample => Math.Max(Math.Abs(sample.Real), Math.Abs(sample.Imaginary)) < ClipLevel))
            {
                throw new BenchException("the capture is clipped; lower 'gain' or add attenuation");
            }

            new Oscillator((stream.TunedHz - centreHz) / stream.SampleRateHz).Mix(samples);
            return new IqStream(samples, stream.SampleRateHz);
        }
        finally
        {
            Path.TunedHz = tunedHz;
        }
    }

    public SpectrumTrace Trace(double centreHz, double spanHz, double resolutionHz, CancellationToken cancel)
    {
        if (spanHz > WidestSpanHz * (1 + 1e-9))
        {
            throw new NotTestedException($"a span of {spanHz / 1e3:0.#} kHz is too wide for the SDR; raise 'sampleRate'");
        }

        if (resolutionHz > WidestSpanHz / 4)
        {
            throw new NotTestedException($"a resolution of {resolutionHz / 1e3} kHz is too wide for the SDR; raise 'sampleRate'");
        }

        double fullScaleDbm = FullScaleDbm(centreHz);
        var signal = Capture(centreHz, Math.Max(ShortestSeconds, SegmentsAveraged * 2 / resolutionHz), cancel);
        double rateHz = signal.SampleRateHz!.Value;

        // Bins much finer than the resolution are summed under the Gaussian filter of an analyzer.
        var spectrum = Spectrum.Of(signal.Samples, rateHz, Fft.SizeFor((int)(4 * rateHz / resolutionHz) + 64));
        var trace = new SpectrumTrace(spanHz, resolutionHz, new double[SpectrumTrace.Points]);
        for (int point = 0; point < SpectrumTrace.Points; point++)
        {
            double offsetHz = trace.OffsetHz(point);
            double power = Math.Max(SpectrumTrace.Filtered(spectrum, offsetHz, resolutionHz), Decibels.LeastPower);
            trace.LevelsDbm[point] = Decibels.FromPower(power) + fullScaleDbm + Path.LossAt(centreHz + offsetHz);
        }

        return trace;
    }

    // An SDR that cannot tune somewhere says nothing, and sees a clean band. Only a calibration shows that it gets there.
    public double FullScaleDbm(double centreHz)
    {
        var table = sdr.Capture.FullScaleDbm;
        double knownAtHz = (table is null ? Path.CarrierHz : Path.StatedHz)!.Value;
        if (table is null or { IsFlat: true } && Math.Abs((centreHz / knownAtHz) - 1) > ReachOfOneCalibration)
        {
            throw new NotTestedException(
                $"the SDR's level is not known at {centreHz / 1e6:0.###} MHz; give 'fullScale' as a table by frequency");
        }

        return table?.At(centreHz) ?? 0;
    }
}
