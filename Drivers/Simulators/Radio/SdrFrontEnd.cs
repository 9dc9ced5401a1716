using System.Collections.Concurrent;
using System.Diagnostics;
using MathNet.Numerics;
using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;
using TestBench.Engine.Statistics;

namespace TestBench.Drivers.Simulators.Radio;

/// <summary>
/// A running SDR receiver. Full scale is 0 dBm less its gain. The idle channel comes in real time, a burst at once.
/// </summary>
internal sealed class SdrFrontEnd : IDisposable
{
    private const double BlockSeconds = 0.01;

    // The zero-IF spike, which a driver has to tune away from.
    private static readonly Complex32 DcOffset = new(0.002f, -0.001f);

    private readonly RfChannel _air;
    private readonly double _converterNoise;
    private readonly ConcurrentQueue<Emission> _arriving = [];
    private readonly SeededRandom _random = new(1, "SDR");
    private readonly Stopwatch _clock = new();
    private readonly Dictionary<Emission, SteadyReception> _steady = [];
    private Memory<Complex32> _burst;
    private double _idleSeconds;

    /// <param name="converterNoise">The receiver's own noise power, relative to full scale.</param>
    public SdrFrontEnd(RfChannel air, double converterNoise)
    {
        (_air, _converterNoise) = (air, converterNoise);
        air.Sent += _arriving.Enqueue;
    }

    public double RateHz { get; set; } = 2.048e6;

    public double TunedHz { get; set; } = 100e6;

    public double GainDb { get; set; }

    public Span<Complex32> NextBlock()
    {
        _clock.Start();
        int count = (int)Math.Ceiling(BlockSeconds * RateHz);
        if (_burst.IsEmpty && _arriving.TryDequeue(out var emission))
        {
            _burst = emission.Received(RateHz, TunedHz, GainDb - _air.LossDb);
        }

        var block = _burst.Span[..Math.Min(count, _burst.Length)];
        _burst = _burst[block.Length..];
        if (block.IsEmpty)
        {
            Thread.Sleep(TimeSpan.FromSeconds(Math.Max(0, _idleSeconds - _clock.Elapsed.TotalSeconds)));
            _idleSeconds += BlockSeconds;
            block = new Complex32[count];
        }

        foreach (var keyed in _air.Keyed)
        {
            if (!_steady.TryGetValue(keyed, out var reception))
            {
                reception = new SteadyReception(keyed, RateHz, TunedHz);
                _steady[keyed] = reception;
            }

            reception.AddTo(block, GainDb - _air.LossDb);
        }

        GaussianNoise.Add(block, _converterNoise + (Decibels.ToPower(_air.NoiseDbmPerHz + GainDb) * RateHz), _random);
        foreach (ref var sample in block)
        {
            sample = new Complex32(
                Math.Clamp(sample.Real + DcOffset.Real, -1, 1), Math.Clamp(sample.Imaginary + DcOffset.Imaginary, -1, 1));
        }

        return block;
    }

    public void Dispose() => _air.Sent -= _arriving.Enqueue;
}
