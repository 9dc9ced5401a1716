using System.Collections.Concurrent;
using System.Numerics.Tensors;
using MathNet.Numerics;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Systems.MultimodeDetector;

/// <summary>A segment with the data that it carries.</summary>
internal sealed record Segment(Mode Mode, byte[] Data)
{
    public Complex32[] DataSymbols() => Mode.Keying.Points.MapBits(Data);
}

/// <summary>The sender: abutting segments at a real IF, between two idle stretches. Pulses overlap into the neighbours.</summary>
internal static class Source
{
    private static readonly ConcurrentDictionary<(int SamplesPerSymbol, double RollOff), FirInterpolator> Shapers = new();

    public static float[] Send(IReadOnlyList<Segment> segments)
    {
        float[] signal = new float[(2 * Mode.IdleSamples) + segments.Sum(segment => segment.Mode.Length)];
        int start = Mode.IdleSamples;
        foreach (var segment in segments)
        {
            var mode = segment.Mode;
            int rate = mode.SamplesPerSymbol;
            int first = start + (rate / 2) - (Mode.PulseSpan * rate);
            Complex32[] symbols = [0, .. Mode.Pilots, .. segment.DataSymbols(), 0];
            var shaped = Shaper(rate, mode.Keying.RollOff).Convolve(symbols);
            double frequency = mode.CarrierHz / Mode.SampleRateHz;
            new Oscillator(frequency, Math.Tau * frequency * first).Mix(shaped);
            var part = signal.AsSpan(first, shaped.Length);
            TensorPrimitives.Add(part, Samples.RealParts(shaped), part);
            start += mode.Length;
        }

        return signal;
    }

    private static FirInterpolator Shaper(int samplesPerSymbol, double rollOff) => Shapers.GetOrAdd(
        (samplesPerSymbol, rollOff),
        _ => new FirInterpolator(Pulses.RootRaisedCosine(samplesPerSymbol, Mode.PulseSpan, rollOff), samplesPerSymbol));
}
