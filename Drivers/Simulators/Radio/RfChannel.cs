using System.Collections.Concurrent;
using MathNet.Numerics;
using TestBench.Drivers.Transports;
using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;
using TestBench.Engine.Statistics;

namespace TestBench.Drivers.Simulators.Radio;

/// <summary>A transmission. The square of a sample is its power in milliwatts.</summary>
internal sealed record Emission(Complex32[] Samples, double RateHz, double CarrierHz)
{
    /// <summary>What a receiver with this tuning makes of it, after a change of level.</summary>
    public Complex32[] Received(double rateHz, double tunedHz, double gainDb)
    {
        double offsetHz = CarrierHz - tunedHz;
        var samples = rateHz >= RateHz
            ? Oscillator.Shift(Resampler.Resample(Samples, rateHz / RateHz), offsetHz / rateHz)
            : Resampler.Resample(Oscillator.Shift(Samples, offsetHz / RateHz), rateHz / RateHz);
        bool inBand = Math.Abs(offsetHz) < Math.Max(rateHz, RateHz) / 2;
        Engine.Dsp.Samples.Scale(samples, inBand ? Decibels.ToAmplitude(gainDb) : 0);
        return samples;
    }
}

/// <summary>
/// The cable between the simulated device and all simulated instruments. A transmission passes at once and whole, so a run
/// takes computing time and not air time; only an armed analyzer makes it last.
/// </summary>
internal sealed class RfChannel
{
    /// <summary>What the device puts out for samples of unit power.</summary>
    public const double DeviceOutputDbm = -10;

    /// <summary>The input level at which the device's converter gives unit power.</summary>
    public const double DeviceInputDbm = -60;

    private const double IdleSeconds = 0.002;
    private const int MostUnheard = 16;

    private readonly ConcurrentQueue<Emission> _toDevice = [];
    private readonly SeededRandom _random = new(1, "RF channel");
    private volatile Transmission? _lasting;

    /// <summary>The device has sent something. The loss is not yet taken off.</summary>
    public event Action<Emission>? Sent;

    /// <summary>An instrument has played something. The loss is not yet taken off.</summary>
    public event Action<Emission>? Played;

    /// <summary>What a keyed radio sends, each repeated without end.</summary>
    public IReadOnlyList<Emission> Keyed { get; set; } = [];

    /// <summary>What each generator that has been left on sends, repeated without end.</summary>
    public ConcurrentDictionary<object, Emission> SteadyToDevice { get; } = [];

    public double CarrierHz { get; init; } = 851e6;

    public double LossDb { get; init; } = 20;

    /// <summary>At the input of every receiver.</summary>
    public double NoiseDbmPerHz { get; init; } = -170;

    /// <summary>How far the device's carrier is above <see cref="CarrierHz"/>.</summary>
    public double FrequencyErrorHz { get; init; } = 20;

    /// <summary>How fast the device's sample clock runs.</summary>
    public double ClockErrorPpm { get; init; } = 1;

    public bool AnalyzerArmed { get; set; }

    /// <summary>What the device is sending now; null if nothing.</summary>
    public Emission? FromDevice => _lasting is { End.Passed: false } lasting ? lasting.Emission : null;

    private double DeviceClock => 1 + (ClockErrorPpm * 1e-6);

    public void DeviceSends(IqStream signal)
    {
        Complex32[] samples = [.. signal.Samples];
        Samples.Scale(samples, Decibels.ToAmplitude(DeviceOutputDbm));
        var emission = new Emission(samples, signal.SampleRateHz!.Value * DeviceClock, CarrierHz + FrequencyErrorHz);
        _lasting = AnalyzerArmed
            ? new Transmission(emission, new Deadline(TimeSpan.FromSeconds(samples.Length / emission.RateHz)))
            : null;
        Sent?.Invoke(emission);
    }

    public void DeviceStops() => _lasting = null;

    public void InstrumentSends(Emission emission)
    {
        _toDevice.Enqueue(emission);
        if (_toDevice.Count > MostUnheard)
        {
            _toDevice.TryDequeue(out _);
        }

        Played?.Invoke(emission);
    }

    public void ForgetHeard() => _toDevice.Clear();

    /// <summary>All that has reached the device since <see cref="ForgetHeard"/>, with idle channel before and after.</summary>
    public IqStream Heard(double rateHz)
    {
        var idle = new Complex32[(int)(IdleSeconds * rateHz)];
        List<Complex32> heard = [.. idle];
        while (_toDevice.TryDequeue(out var emission))
        {
            heard.AddRange(emission.Received(rateHz * DeviceClock, CarrierHz + FrequencyErrorHz, -LossDb - DeviceInputDbm));
        }

        Complex32[] samples = [.. heard, .. idle];
        GaussianNoise.Add(samples, Decibels.ToPower(NoiseDbmPerHz - DeviceInputDbm) * rateHz, _random);
        return new IqStream(samples, rateHz);
    }

    private sealed record Transmission(Emission Emission, Deadline End);
}
