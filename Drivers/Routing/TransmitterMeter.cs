using MathNet.Numerics;
using TestBench.Drivers.Instruments.Bluetooth;
using TestBench.Drivers.Instruments.Radio;
using TestBench.Drivers.Instruments.Scpi;
using TestBench.Engine.Bluetooth;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;

namespace TestBench.Drivers.Routing;

/// <summary>Has a device in Direct Test Mode transmit, and measures it with an SDR or an analyzer.</summary>
internal sealed class TransmitterMeter
{
    // In multiples of the bit rate, to either side of the carrier.
    private const double PassEdge = 1.5;
    private const double StopEdge = 2;

    // Of the packets over the gaps: enough to be seen, and enough that no bit is read wrongly.
    private const double VisibleDb = 10;
    private const double ReadableDb = 25;

    // This span puts one of the analyzer's 1001 points on each frequency that the standard names.
    private const double SweepCentreHz = 2441.05e6;
    private const double SweepSpanHz = 100e6;
    private const int Sweeps = 30;
    private const int PacketsForEmissions = 10;

    // Weaker than any lawful carrier, with the tester's error.
    private const double FaintestCarrierDbm = -40;

    private static readonly LeTest Probe = new(LePhy.Le1M, LeTest.MiddleChannel, LeTest.BasicOctets);

    private readonly HashSet<Berth> _connected = [];

    /// <summary>The square of a sample is its power at the device in milliwatts, if the SDR is calibrated.</summary>
    public IqStream Capture(Berth device, Berth sdr, LeTest test, int packets, CancellationToken cancel)
    {
        var samples = Channel(device, sdr, test, packets, cancel);
        double contrastDb = ContrastDb(samples);
        RequireCable(sdr, contrastDb >= VisibleDb, () => ContrastDb(Channel(device, sdr, Probe, packets, cancel)) >= VisibleDb);
        if (contrastDb is >= VisibleDb and < ReadableDb)
        {
            throw new BenchException(
                $"{sdr.Equipment.Name}: the packets are only {contrastDb:0} dB above the gaps between them, and {ReadableDb} dB "
                + "are needed; raise 'gain' or take out attenuation");
        }

        return new IqStream(samples, test.CaptureRateHz);
    }

    public InBandEmissions Emissions(Berth device, Berth meter, LeTest test, CancellationToken cancel)
    {
        InBandEmissions Measure(LeTest sent) =>
            meter.Instrument is ScpiAnalyzer ? Swept(device, meter, sent, cancel) : Captured(device, meter, sent, cancel);
        static bool HasCarrier(InBandEmissions seen) => seen.BandsDbm.Max() >= FaintestCarrierDbm;

        var emissions = Measure(test);
        RequireCable(meter, HasCarrier(emissions), () => HasCarrier(Measure(Probe)));
        return emissions;
    }

    private static double ContrastDb(Complex32[] samples) => new BurstMap(samples, LeTest.SamplesPerBit).ContrastDb;

    private static Complex32[] Channel(Berth device, Berth sdr, LeTest test, int packets, CancellationToken cancel)
    {
        double neededHz = 2 * PassEdge * test.BitRateHz;
        if (new SdrMeter((ISignalCapture)sdr.Instrument).WidestSpanHz < neededHz)
        {
            throw new NotTestedException(
                $"{sdr.Equipment.Name} does not see the {neededHz / 1e6} MHz of this PHY; raise 'sampleRate'");
        }

        // The filter takes out the SDR's DC spike, which would fill the gaps.
        var wide = Record(device, sdr, test, packets, cancel);
        float[] taps = FirDesign.LowPass(PassEdge / LeTest.SamplesPerBit, StopEdge / LeTest.SamplesPerBit, rejectionDb: 60);
        return new Fir(taps).Centred(Resampler.Resample(wide.Samples, test.CaptureRateHz / wide.SampleRateHz!.Value));
    }

    private static InBandEmissions Captured(Berth device, Berth sdr, LeTest test, CancellationToken cancel)
    {
        var meter = new SdrMeter((ISignalCapture)sdr.Instrument);
        if (!meter.GivesLevels)
        {
            throw new NotTestedException($"{sdr.Equipment.Name} gives no absolute levels; state its 'fullScale'");
        }

        var wide = Record(device, sdr, test, PacketsForEmissions, cancel);
        return InBandEmissions.Of(wide.Samples, wide.SampleRateHz!.Value, test.CarrierMHz, meter.WidestSpanHz);
    }

    // Twice as long as the packets should take, so that a device with a wrong interval still shows its other figures.
    private static IqStream Record(Berth device, Berth sdr, LeTest test, int packets, CancellationToken cancel)
    {
        var meter = new SdrMeter((ISignalCapture)sdr.Instrument);
        double gainDb = meter.FullScaleDbm(test.CarrierHz) + meter.Path.LossAt(test.CarrierHz);
        double seconds = 2 * (packets + 1) * 1e-6 * test.IntervalMicroseconds;
        IqStream Listen() => sdr.Use(() => meter.Capture(test.CarrierHz, seconds, cancel), cancel);
        var capture = WhileSending(device, test, Listen, cancel);
        Samples.Scale(capture.Samples, Decibels.ToAmplitude(gainDb));
        return capture;
    }

    private static InBandEmissions Swept(Berth device, Berth analyzer, LeTest test, CancellationToken cancel)
    {
        double sweepSeconds = InBandEmissions.ReadingSeconds * (SpectrumTrace.Points - 1);
        SpectrumTrace Hold() => ((ScpiAnalyzer)analyzer.Instrument)
            .MaxHold(SweepCentreHz, SweepSpanHz, InBandEmissions.ResolutionHz, sweepSeconds, Sweeps, cancel);

        var trace = WhileSending(device, test, () => analyzer.Use(Hold, cancel), cancel);
        int PointAt(double hertz) => (int)Math.Round((hertz - SweepCentreHz + (SweepSpanHz / 2)) / trace.StepHz);
        return InBandEmissions.Of(hertz => trace.LevelsDbm[PointAt(hertz)]);
    }

    // If the measurement throws, the scenario's end stops the transmitter.
    private static T WhileSending<T>(Berth device, LeTest test, Func<T> measure, CancellationToken cancel)
    {
        var transmitter = (DtmDevice)device.Instrument;
        device.Use(() => transmitter.StartTransmitter(test, cancel), cancel);
        var result = measure();
        device.Use(() => transmitter.End(cancel), cancel);
        return result;
    }

    // A loose cable looks like a silent device, until the instrument has heard the device once.
    private void RequireCable(Berth instrument, bool isHeard, Func<bool> hearsProbe)
    {
        if (!isHeard && !_connected.Contains(instrument) && !hearsProbe())
        {
            throw new BenchException(
                $"{instrument.Equipment.Name} sees no packets from the device, not even on channel {Probe.Channel}; "
                + "check the cable and the attenuation");
        }

        _connected.Add(instrument);
    }
}
