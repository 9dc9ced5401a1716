using System.Numerics;
using TestBench.Engine.Captures;
using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;
using TestBench.Engine.Statistics;
using Complex32 = MathNet.Numerics.Complex32;

namespace TestBench.Tests.Engine.Captures;

internal enum Mistake
{
    None,
    SymbolRate,
    SampleRate,
    Modulation,
    BandEdge,
}

/// <summary>
/// One random capture, with the options that it is measured with and its true figures. Nothing here comes from the
/// analyser: the true EVM is that of a receiver which is told the instants, the carrier and the symbols.
/// </summary>
internal sealed class SweptCapture
{
    private const double SymbolRateHz = TestTransmitter.SymbolRateHz;
    private const int EdgeSymbols = 20;

    // The lowest Es/N0 in dB. For PSK and QAM, about one symbol in ten thousand to one in a thousand is wrong there.
    private static readonly Dictionary<string, double> LowestSnrDb = new()
    {
        ["c4fm"] = 20,
        ["cqpsk"] = 14,
        ["fsk2"] = 16,
        ["fsk4"] = 23,
        ["bpsk"] = 8,
        ["qpsk"] = 12,
        ["8psk"] = 17,
        ["16psk"] = 23,
        ["16qam"] = 19,
        ["64qam"] = 26,
        ["256qam"] = 32,
    };

    private readonly SeededRandom _random;
    private readonly List<(TestTransmitter Sender, int Start)> _bursts = [];
    private readonly TestTransmitter _sender;
    private readonly SweptPulse _pulse;
    private readonly Complex32[] _samples;

    public SweptCapture(int seed)
    {
        _random = new SeededRandom(seed, "sweep");
        var format = Pick([.. ModulationFormat.All]);
        Mistake = seed % 3 != 0 ? Mistake.None : Pick(
            Mistake.SymbolRate, Mistake.SymbolRate, Mistake.SampleRate, Mistake.Modulation, Mistake.Modulation, Mistake.BandEdge);
        _pulse = SweptPulse.For(format, _random);
        _sender = Sender(format, seed);
        _samples = Received(Air());
        Settings = _sender.Settings with { Filter = Mistake == Mistake.None ? _pulse.Filter : null };
        StatedRateHz = _sender.RateHz;
        if (Mistake == Mistake.SymbolRate)
        {
            double nearMiss = Math.Pow(_random.NextDouble(1.025, 1.25), Pick(1, -1));
            Settings = Settings with { SymbolRateHz = SymbolRateHz * Pick(1 / 3.0, 0.5, 2 / 3.0, 1.5, 2, 3, nearMiss, nearMiss) };
        }
        else if (Mistake == Mistake.SampleRate)
        {
            StatedRateHz *= Math.Pow(Pick(48 / 44.1, 2.4 / 2.048, 1.024, 2, 4), Pick(1, -1));
        }
        else if (Mistake == Mistake.Modulation)
        {
            // C4FM is a kind of four-level FSK, so neither is a wrong name for the other.
            bool IsWrong(ModulationFormat other) => other.Levels is null ? other != format : other.Levels != format.Levels;
            Settings = Settings with { Format = Pick([.. ModulationFormat.All.Where(IsWrong)]) };
        }
    }

    public Mistake Mistake { get; }

    public AnalyserSettings Settings { get; }

    public double StatedRateHz { get; }

    public ModulationFormat Format => _sender.Format;

    public IqStream Stream => new(_samples, StatedRateHz);

    /// <summary>As the stated sample rate makes it appear.</summary>
    public double TrueSymbolRateHz => SymbolRateHz * (1 + (1e-6 * _sender.ClockPpm)) * StatedRateHz / _sender.RateHz;

    /// <inheritdoc cref="TrueSymbolRateHz"/>
    public double TrueCarrierHz => _sender.OffsetHz * StatedRateHz / _sender.RateHz;

    public Dictionary<string, double> Truths() => new()
    {
        ["frequencyError"] = _sender.OffsetHz,
        ["symbolRateError"] = _sender.ClockPpm,
        [Format.Points is null ? "deviation" : "evm"] = Format.Points is null ? _sender.DeviationHz : TrueEvmPercent(),
    };

    public override string ToString() =>
        $"{Format.Name} {_pulse.Name}, {_bursts.Count} × {_sender.Symbols} symbols, {_sender.SamplesPerSymbol:0.##} a symbol, "
        + $"{_sender.SnrDb:0} dB, at {_sender.OffsetHz:0} Hz, deviation {_sender.DeviationHz:0}; "
        + $"{Mistake}: {Settings.Format.Name} at {Settings.SymbolRateHz * _sender.RateHz / StatedRateHz:0}";

    private T Pick<T>(params T[] choices) => choices[_random.Next(choices.Length)];

    private TestTransmitter Sender(ModulationFormat format, int seed)
    {
        double deviationHz = format.Name switch
        {
            "c4fm" => 1800 * _random.NextDouble(0.9, 1.1),
            "fsk2" => SymbolRateHz / 2 * Pick(0.5, 1, _random.NextDouble(0.5, 3)),
            "fsk4" => SymbolRateHz * 1.5 * _random.NextDouble(0.27, 1),
            _ => 0,
        };
        double halfWidth = 1 + (deviationHz / SymbolRateHz);
        double samplesPerSymbol = _random.NextDouble(4 * halfWidth, 16);
        samplesPerSymbol = Pick(samplesPerSymbol, Math.Ceiling(samplesPerSymbol));
        double offset = Mistake == Mistake.BandEdge
            ? (samplesPerSymbol / 2) - _random.NextDouble(0, 0.6 * halfWidth)
            : Pick(0.1, 1) * _random.NextDouble(0, (samplesPerSymbol / 2) - (1.5 * halfWidth));
        int fewestSymbols = format.Order > 16 ? 800 : 200;
        return new TestTransmitter(format.Name, fewestSymbols + _random.Next(600), seed)
        {
            Pulse = _pulse.Sent,
            Span = _pulse.Span,
            SamplesPerSymbol = samplesPerSymbol,
            DeviationHz = deviationHz,
            OffsetHz = Pick(1, -1) * offset * SymbolRateHz,
            ClockPpm = _random.NextDouble(-200, 200),
            SnrDb = LowestSnrDb[format.Name] + _random.NextDouble(0, 20),
        };
    }

    // Each burst has its own data, clock phase and carrier phase.
    private Complex32[] Air()
    {
        int count = Pick(0, 0, 1, 1, 2, 3);
        List<Complex32> air = [];
        double PauseSymbols() => count == 0 ? 0 : _random.NextDouble(20, 500);
        void Pause() => air.AddRange(new Complex32[(int)(PauseSymbols() * _sender.SamplesPerSymbol)]);
        for (int burst = 0; burst < Math.Max(1, count); burst++)
        {
            Pause();
            var sender = _sender with { Seed = (4 * _sender.Seed) + burst, SnrDb = 300 };
            _bursts.Add((sender, air.Count));
            air.AddRange(Oscillator.Shift(sender.Send(), 0, _random.NextDouble(0, Math.Tau)));
        }

        Pause();
        return [.. air];
    }

    private Complex32[] Received(Complex32[] air)
    {
        double strongestDcDb = Math.Min(-25, -LowestSnrDb[Format.Name] - 5);
        var dc = Phase.Phasor(_random.NextDouble(0, Math.Tau));
        dc *= (float)Decibels.ToAmplitude(_random.NextDouble(-60, strongestDcDb)) * Pick(0, 1, 1);
        var noisy = Awgn.Apply(air, _sender.SamplesPerSymbol * Decibels.ToPower(-_sender.SnrDb), _random);
        float peak = noisy.Max(sample => Math.Max(Math.Abs(sample.Real), Math.Abs(sample.Imaginary)));
        float limit = peak * (float)Pick(2, 2, 2, _random.NextDouble(0.75, 1));
        float Clipped(float value) => Math.Clamp(value, -limit, limit);
        return [.. noisy.Select(sample => sample + dc).Select(z => new Complex32(Clipped(z.Real), Clipped(z.Imaginary)))];
    }

    private double TrueEvmPercent()
    {
        var baseband = Oscillator.Shift(_samples, -_sender.OffsetHz / _sender.RateHz);
        double errorEnergy = 0;
        double idealEnergy = 0;
        foreach (var (sender, start) in _bursts)
        {
            Complex[] sent = [.. sender.Points()];
            var steady = Enumerable.Range(EdgeSymbols, sent.Length - (2 * EdgeSymbols));
            var pairs = steady.Select(k => (Sent: sent[k], Got: Filtered(baseband, start + sender.CentreOf(k)))).ToList();
            double energy = pairs.Sum(pair => Math.Pow(pair.Sent.Magnitude, 2));
            var gain = pairs.Aggregate(Complex.Zero, (sum, pair) => sum + (pair.Got * Complex.Conjugate(pair.Sent))) / energy;
            errorEnergy += pairs.Sum(pair => Math.Pow(((pair.Got / gain) - pair.Sent).Magnitude, 2));
            idealEnergy += energy;
        }

        return 100 * Math.Sqrt(errorEnergy / idealEnergy);
    }

    private Complex Filtered(Complex32[] samples, double centre)
    {
        double reach = _pulse.Span * _sender.SamplesPerSymbol;
        Complex sum = 0;
        for (int n = (int)Math.Ceiling(centre - reach); n < centre + reach; n++)
        {
            sum += samples[n].ToComplex() * _pulse.Received((n - centre) / _sender.SamplesPerSymbol);
        }

        return sum;
    }
}
