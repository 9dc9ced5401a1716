using System.Collections.Concurrent;
using System.Numerics.Tensors;
using MathNet.Numerics;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Systems.MultimodeDetector;

/// <summary>The sender: abutting segments at a real IF, between two idle stretches. Pulses overlap into the neighbours.</summary>
internal static class Source
{
    private static readonly ConcurrentDictionary<(int SamplesPerSymbol, double RollOff), FirInterpolator> Shapers = new();

    public static float[] Send(IReadOnlyList<(Mode Mode, byte[] Data)> segments)
    {
        float[] signal = new float[(2 * Mode.IdleSamples) + segments.Sum(segment => segment.Mode.Length)];
        int start = Mode.IdleSamples;
        foreach (var (mode, data) in segments)
        {
            int rate = mode.SamplesPerSymbol, first = start + (rate / 2) - (Mode.PulseSpan * rate);
            var shaper = Shapers.GetOrAdd(
                (rate, mode.Keying.RollOff), _ =>
                    new FirInterpolator(Pulses.RootRaisedCosine(rate, Mode.PulseSpan, mode.Keying.RollOff), rate));
            Complex32[] symbols = [0, .. Mode.Pilots, .. mode.Keying.Points.MapBits(data), 0];
            var shaped = shaper.Convolve(symbols);
            double frequency = mode.CarrierHz / Mode.SampleRateHz;
            new Oscillator(frequency, Math.Tau * frequency * first).Mix(shaped);
            var part = signal.AsSpan(first, shaped.Length);
            TensorPrimitives.Add(part, Samples.RealParts(shaped), part);
            start += mode.Length;
        }

        return signal;
    }
}
