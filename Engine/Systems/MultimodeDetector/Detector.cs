using System.Collections.Concurrent;
using System.Numerics;
using System.Numerics.Tensors;
using MathNet.Numerics;
using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Systems.MultimodeDetector;

/// <param name="Symbols">The data symbols, with the pilots' gain and phase taken out.</param>
internal sealed record Detection(Mode Mode, double AgcGain, Complex32[] Symbols)
{
    public byte[] Bits => Mode.Keying.Points.SliceBits(Symbols);
}

/// <summary>A segment's mode, and the sample at which it starts.</summary>
internal sealed record PlacedSegment(Mode Mode, int Start);

/// <summary>The whole chain, set up afresh for each segment: AGC, converter, mixer, smoother, matched filter.</summary>
internal class Detector
{
    private const int ConverterSteps = 512; // 10 bits over ±1
    private const int FilterPhases = 16;

    private static readonly ConcurrentDictionary<double, PolyphaseFilter> MatchedFilters = new();

    public QuadratureDemodulator Demodulator { get; init; } = new();

    /// <summary>Where a segment starts in a signal that has no headers.</summary>
    public static int ScheduledStart(int index) => Mode.IdleSamples + (index * Mode.SegmentSamples);

    /// <summary>The samples that a segment is detected from: its own, and the pulse's reach on either side.</summary>
    public static float[] Window(float[] signal, Mode mode, int start)
    {
        int reach = Mode.PulseSpan * mode.SamplesPerSymbol;
        return Padding.Slice<float>(signal, start - reach, mode.Length + (2 * reach));
    }

    public Detection?[] BySchedule(float[] signal, Mode[] schedule) =>
        DetectAll(signal, [.. schedule.Select((mode, index) => new PlacedSegment(mode, ScheduledStart(index)))]);

    /// <summary>Null for a frame whose header is bad.</summary>
    public Detection?[] InBand(float[] signal, double carrierHz, int frames)
    {
        var header = Header.ModeAt(carrierHz);
        var announced = new PlacedSegment?[frames];
        for (int frame = 0; frame < frames; frame++)
        {
            int start = Mode.IdleSamples + (frame * (header.Length + Mode.SegmentSamples));
            var mode = Header.Read(Detect(signal, header, start).Bits, carrierHz);
            announced[frame] = mode is null ? null : new PlacedSegment(mode, start + header.Length);
        }

        return DetectAll(signal, announced);
    }

    /// <summary>Each segment with its own variables. One whose mode is unknown is dropped.</summary>
    protected virtual Detection?[] DetectAll(float[] signal, PlacedSegment?[] segments) =>
        Array.ConvertAll(segments, segment => segment is null ? null : Detect(signal, segment.Mode, segment.Start));

    protected virtual double AgcGain(Mode mode, double peak) => peak > 0 ? mode.Keying.PeakAmplitude / peak : 1;

    protected virtual PolyphaseFilter MatchedFilter(double rollOff) => MatchedFilters.GetOrAdd(rollOff, DesignMatchedFilter);

    private static PolyphaseFilter DesignMatchedFilter(double rollOff) => new(
        blocks => Pulses.RootRaisedCosineAt(blocks / Mode.BlocksPerSymbol, rollOff),
        Mode.PulseSpan * Mode.BlocksPerSymbol,
        FilterPhases);

    // With zeros up to a length that the interpolator can transform quickly.
    private static float[] Digitise(float[] window, double gain)
    {
        float[] converted = new float[Fft.SizeFor(window.Length)];
        for (int m = 0; m < window.Length; m++)
        {
            double steps = Math.Round(window[m] * gain * ConverterSteps);
            converted[m] = (float)Math.Clamp(steps, -ConverterSteps, ConverterSteps - 1) / ConverterSteps;
        }

        return converted;
    }

    private Detection Detect(float[] signal, Mode mode, int start)
    {
        if (start + mode.Length > signal.Length)
        {
            throw new InputException($"the signal ends after {signal.Length} samples, before the end of the segment at {start}");
        }

        float[] window = Window(signal, mode, start);
        double gain = AgcGain(mode, Math.Abs(TensorPrimitives.MaxMagnitude<float>(window)));

        // The oscillator's phase is left to the pilots.
        var baseband = Demodulator.Run(Digitise(window, gain), new LocalOscillator(mode.CarrierHz, mode.Factor));
        int length = mode.SmoothingLength;
        var blocks = Smoother.Mean(baseband, length);

        // Symbol j is centred j + 1/2 symbols into the segment; a block stands for the time of its middle.
        var numbers = Enumerable.Range(1, Mode.Pilots.Length + mode.DataSymbols);
        double[] centres = [.. numbers.Select(j => (Mode.PulseSpan + j + 0.5) * Mode.BlocksPerSymbol)];
        var symbols = MatchedFilter(mode.Keying.RollOff).At(blocks, centres, offset: -(length - 1) / (2.0 * length));

        var channel = Correlation.Dot(symbols, Mode.Pilots) / Mode.Pilots.Length;
        var correction = channel == Complex.Zero ? Complex32.Zero : (Complex32)(1 / channel);
        return new Detection(mode, gain, [.. symbols.Skip(Mode.Pilots.Length).Select(symbol => symbol * correction)]);
    }
}
