using MathNet.Numerics;
using TestBench.Engine.Dsp;

namespace TestBench.Drivers.Simulators.Radio;

/// <summary>An emission that repeats without end, as a receiver with a wider band gets it block by block.</summary>
internal sealed class SteadyReception(Emission emission, double rateHz, double tunedHz)
{
    private const int PieceSamples = 512;

    private readonly Resampler _resampler = new(rateHz / emission.RateHz);
    private readonly Oscillator _mixer = new((emission.CarrierHz - tunedHz) / rateHz);
    private readonly List<Complex32> _ready = [];
    private int _position;

    public void AddTo(Span<Complex32> block, double gainDb)
    {
        if (Math.Abs(emission.CarrierHz - tunedHz) >= rateHz / 2)
        {
            return;
        }

        while (_ready.Count < block.Length)
        {
            int count = Math.Min(PieceSamples, emission.Samples.Length - _position);
            _resampler.Process(emission.Samples.AsSpan(_position, count), _ready);
            _position = (_position + count) % emission.Samples.Length;
        }

        Complex32[] samples = [.. _ready.Take(block.Length)];
        _ready.RemoveRange(0, block.Length);
        _mixer.Mix(samples);
        float gain = (float)Decibels.ToAmplitude(gainDb);
        for (int n = 0; n < block.Length; n++)
        {
            block[n] += samples[n] * gain;
        }
    }
}
