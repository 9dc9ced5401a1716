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

/// <summary>The whole chain, set up afresh for each segment: AGC, converter, mixer, smoother, matched filter.</summary>
internal sealed record Detector
{
    private const int ConverterSteps = 512; // 10 bits over ±1

    private static readonly ConcurrentDictionary<double, PolyphaseFilter> MatchedFilters = new();

    public QuadratureDemodulator Demodulator { get; init; } = new();

    /// <summary>The AGC's gain, given the peak that it sees.</summary>
    public Func<Mode, double, double> Agc { get; init; } = (mode, peak) => peak > 0 ? mode.Keying.PeakAmplitude / peak : 1;

    public Func<Mode, double> RollOff { get; init; } = mode => mode.Keying.RollOff;

    /// <summary>The variables in force, given those of the previous segment and those ordered for this one.</summary>
    public Func<Mode, Mode, Mode> Applied { get; init; } = (_, ordered) => ordered;

    /// <summary>The samples that a segment is detected from: its own, and the pulse's reach on either side.</summary>
    public static float[] Window(float[] signal, Mode mode, int start) => Padding.Slice<float>(
        signal, start - (Mode.PulseSpan * mode.SamplesPerSymbol), mode.Length + (2 * Mode.PulseSpan * mode.SamplesPerSymbol));

    public Detection[] BySchedule(float[] signal, Mode[] schedule) => [.. schedule.Select((mode, i) =>
        Detect(signal, Applied(schedule[Math.Max(0, i - 1)], mode), Mode.IdleSamples + (i * Mode.SegmentSamples)))];

    /// <summary>Null for a frame whose header is bad.</summary>
    public Detection?[] InBand(float[] signal, double carrierHz, int frames)
    {
        var header = Header.ModeAt(carrierHz);
        var detections = new Detection?[frames];
        Mode? previous = null;
        for (int i = 0, start = Mode.IdleSamples; i < frames; i++, start += header.Length + Mode.SegmentSamples)
        {
            if (Header.Read(Detect(signal, header, start).Bits, carrierHz) is { } mode)
            {
                detections[i] = Detect(signal, Applied(previous ?? mode, mode), start + header.Length);
                previous = mode;
            }
        }

        return detections;
    }

    private Detection Detect(float[] signal, Mode mode, int start)
    {
        if (start + mode.Length > signal.Length)
        {
            throw new InputException($"the signal ends after {signal.Length} samples, before the end of the segment at {start}");
        }

        float[] window = Window(signal, mode, start), converted = new float[Fft.SizeFor(window.Length)];
        double gain = Agc(mode, Math.Abs(TensorPrimitives.MaxMagnitude<float>(window)));
        for (int m = 0; m < window.Length; m++)
        {
            converted[m] = (float)Math.Clamp(
                Math.Round(window[m] * gain * ConverterSteps), -ConverterSteps, ConverterSteps - 1) / ConverterSteps;
        }

        // The oscillator's phase is left to the pilots.
        int length = mode.SmoothingLength;
        var blocks = Smoother.Mean(Demodulator.Run(converted, new LocalOscillator(mode.CarrierHz, mode.Factor)), length);
        var filter = MatchedFilters.GetOrAdd(RollOff(mode), rollOff => new PolyphaseFilter(
            t => Pulses.RootRaisedCosineAt(t / Mode.BlocksPerSymbol, rollOff), Mode.PulseSpan * Mode.BlocksPerSymbol,
            phases: 16));

        // Symbol j is centred j + 1/2 symbols into the segment; a block stands for the time of its middle.
        var symbols = filter.At(
            blocks,
            [.. Enumerable.Range(1, Mode.Pilots.Length + mode.DataSymbols)
                .Select(j => (Mode.PulseSpan + j + 0.5) * Mode.BlocksPerSymbol)],
            offset: -(length - 1) / (2.0 * length));
        var channel = Correlation.Dot(symbols, Mode.Pilots) / Mode.Pilots.Length;
        var correction = channel == Complex.Zero ? Complex32.Zero : (Complex32)(1 / channel);
        return new Detection(mode, gain, [.. symbols.Skip(Mode.Pilots.Length).Select(symbol => symbol * correction)]);
    }
}
