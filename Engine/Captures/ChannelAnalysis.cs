using TestBench.Engine.Measurements;

namespace TestBench.Engine.Captures;

/// <summary>Takes the bits as they are demodulated.</summary>
/// <param name="continues">They follow on from the last, with none missing.</param>
internal delegate void BitSink(byte[] bits, bool continues);

/// <summary>Joins the bursts of one channel's overlapping stretches into runs of bits, and gathers their figures.</summary>
internal sealed class ChannelAnalysis(Tuner tuner, AnalyserSettings settings, BitSink? sink)
{
    private const int ResolutionsPerSymbolRate = 48;

    private readonly BurstFinder _finder = new(Receiver.For(tuner, settings));
    private readonly FigurePool _pool = new();
    private readonly Welch _welch = new(SegmentLength(settings, tuner), overlap: false);
    private readonly bool[] _labelsSeen = new bool[settings.Format.Order];
    private Taken? _last;

    public int Bursts { get; private set; }

    public long Symbols { get; private set; }

    /// <summary>The longest part, for plots.</summary>
    public Demodulation? Example { get; private set; }

    /// <summary>How many of the levels or points occurred in the longest part.</summary>
    public int LabelsSeen => _labelsSeen.Count(seen => seen);

    public IEnumerable<Figure> Figures => _pool.Figures;

    /// <summary>Null if the bursts are too short for the resolution.</summary>
    public Spectrum? Spectrum => _welch.Segments >= 2 ? _welch.ToSpectrum(tuner.RateHz) : null;

    public void Add(Stretch stretch)
    {
        int samplesPerSymbol = tuner.SamplesPerSymbol;
        double ownEnd = stretch.IsLast
            ? double.PositiveInfinity
            : stretch.Samples.Length - (Tuner.GuardSymbols * samplesPerSymbol);
        bool firstOfStretch = true;
        foreach (var (span, part) in _finder.Find(stretch.Samples))
        {
            // Each symbol is taken once, from a stretch in which it is far from the end.
            long origin = stretch.Start + span.Start.Value;
            double fresh = (_last?.Time + (samplesPerSymbol / 2.0) ?? double.NegativeInfinity) - origin;
            int first = part.SymbolsBefore(fresh);
            int end = part.SymbolsBefore(ownEnd - span.Start.Value);
            if (end <= first)
            {
                continue;
            }

            bool continues = firstOfStretch && first > Demodulation.FewestSymbols / 2;
            if (continues)
            {
                part.Continue(first, _last!.Part, _last.End);
            }
            else
            {
                part.Begin(origin);
                Bursts++;
            }

            sink?.Invoke(part.Bits(first..end), continues);
            _last = new Taken(part, end, origin + part.Times[end - 1]);
            firstOfStretch = false;
            Symbols += end - first;
            var steady = part.Steady;
            Measure(stretch.Samples.AsSpan(span), part, Math.Max(first, steady.Start.Value), Math.Min(end, steady.End.Value));
        }
    }

    // Where the resolution is free, a power of two saves padding each segment.
    private static int SegmentLength(AnalyserSettings settings, Tuner tuner)
    {
        int exact = Welch.SegmentFor(settings.ResolutionHz ?? (settings.SymbolRateHz / ResolutionsPerSymbolRate), tuner.RateHz);
        return settings is { ResolutionHz: null, Mask: null } ? Dsp.Fft.SizeFor(exact * 2 / 3) : exact;
    }

    private void Measure(ReadOnlySpan<MathNet.Numerics.Complex32> samples, Demodulation part, int first, int end)
    {
        if (end - first < Demodulation.FewestSymbols / 2)
        {
            return;
        }

        _pool.Add(part.Measure(first..end), end - first);
        if (settings.Input != InputKind.Discriminator)
        {
            _welch.Add(samples[Math.Max(0, (int)part.Times[first])..Math.Min(samples.Length, (int)part.Times[end - 1])]);
            _welch.Break();
        }

        if (part.Count > (Example?.Count ?? 0))
        {
            Example = part;
            Array.Clear(_labelsSeen);
            Array.ForEach(part.Labels[first..end], label => _labelsSeen[label] = true);
        }
    }

    /// <summary>The symbols of a part before <paramref name="End"/> have been handed on.</summary>
    /// <param name="Time">That of the last of them, in samples from the start of the capture.</param>
    private sealed record Taken(Demodulation Part, int End, double Time);
}
