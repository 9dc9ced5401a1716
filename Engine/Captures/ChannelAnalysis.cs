using TestBench.Engine.SignalFiles;

namespace TestBench.Engine.Captures;

/// <summary>Joins the bursts of one channel's overlapping stretches into runs of bits, and gathers their figures.</summary>
internal sealed class ChannelAnalysis(Tuner tuner, AnalyserSettings settings, CapturedSignal capture, BitSink? sink)
{
    private const int LongCaptureSamples = 1 << 20;

    private readonly BurstFinder _finder = new(Receiver.For(tuner, settings));
    private readonly bool[] _labelsSeen = new bool[settings.Format.Order];
    private readonly List<BurstReading> _eachBurst = [];
    private readonly List<string> _filters = [.. tuner.Filters];
    private OpenBurst? _open;
    private Taken? _last;

    public Tuner Tuner => tuner;

    public int Bursts { get; private set; }

    public long Symbols { get; private set; }

    /// <summary>The symbols in dips, which have bits but do not count in the figures.</summary>
    public long DipSymbols { get; private set; }

    public BurstFigures Total { get; } = new(tuner, settings);

    /// <summary>Empty unless the settings ask for it.</summary>
    public IReadOnlyList<BurstReading> EachBurst => _eachBurst;

    /// <summary>All that the measured signal went through.</summary>
    public IReadOnlyList<string> Filters => _filters;

    /// <summary>The longest part, for plots.</summary>
    public Demodulation? Example { get; private set; }

    public Interval ExampleTime { get; private set; }

    /// <summary>How many of the levels or points occurred in the longest part.</summary>
    public int LabelsSeen => _labelsSeen.Count(seen => seen);

    /// <inheritdoc cref="BurstFinder.Flaw"/>
    public Refusal? Flaw => _finder.Flaw;

    /// <inheritdoc cref="BurstFinder.UnprovedSymbols"/>
    public long UnprovedSymbols => _finder.UnprovedSymbols;

    /// <inheritdoc cref="BurstFinder.LeftOutSymbols"/>
    public long LeftOutSymbols => _finder.LeftOutSymbols;

    /// <summary>From the capture's centre.</summary>
    public double CarrierHz => tuner.Channel.CentreHz + Total.CarrierHz;

    public double MeasuredRateHz => settings.SymbolRateHz * (1 + (1e-6 * Total.ValueOf(Figure.SymbolRateError)));

    /// <summary>The first of the likely channels in which a lock is proved, or else the one that came nearest.</summary>
    public static ChannelAnalysis Search(CapturedSignal capture, AnalyserSettings settings, BitSink? sink = null)
    {
        double rateHz = capture.SampleRateHz!.Value;
        ChannelAnalysis? nearest = null;
        foreach (var readings in ChannelSurvey.Of(capture, rateHz, settings))
        {
            var tuners = readings.Select(channel => new Tuner(rateHz, channel, settings));
            var tuner = readings.Length == 1 ? tuners.First() : tuners.MaxBy(each => FirstScore(each, capture, settings))!;
            var analysis = new ChannelAnalysis(tuner, settings, capture, sink);
            foreach (var stretch in tuner.Stretches(capture))
            {
                analysis.Add(stretch);

                // Between stretches hardly anything is alive. To collect then is nearly free, and the same memory serves again.
                if (stretch.Start > LongCaptureSamples)
                {
                    GC.Collect(generation: 0);
                }
            }

            analysis.CloseBurst();
            if (analysis.Example is not null)
            {
                return analysis;
            }

            nearest = nearest?.UnprovedSymbols >= analysis.UnprovedSymbols ? nearest : analysis;
        }

        return nearest!;
    }

    // How clean the first bursts are, times their length, so that reading only a part of them does not win.
    private static double FirstScore(Tuner tuner, CapturedSignal capture, AnalyserSettings settings)
    {
        var finder = new BurstFinder(Receiver.For(tuner, settings));
        double ScoreOf(Stretch stretch)
        {
            int length = stretch.Samples.Length;
            var bursts = finder.Find(stretch.Samples);
            return bursts.Sum(burst => burst.Demodulation.Score * burst.Span.GetOffsetAndLength(length).Length) / length;
        }

        return tuner.Stretches(capture).Select(ScoreOf).FirstOrDefault(score => score > 0);
    }

    private void Add(Stretch stretch)
    {
        double halfSymbol = tuner.SamplesPerSymbol / 2.0;
        double ownEnd = stretch.IsLast
            ? double.PositiveInfinity
            : stretch.Samples.Length - (Tuner.GuardSymbols * tuner.SamplesPerSymbol);
        bool firstOfStretch = true;
        foreach (var burst in _finder.Find(stretch.Samples))
        {
            // Each symbol is taken once, from a stretch in which it is far from the end.
            var part = burst.Demodulation;
            long origin = stretch.Start + burst.Span.Start.Value;
            double ownStart = (_last?.Time + halfSymbol ?? double.NegativeInfinity) - stretch.Start;
            var (first, end) = Between(burst, ownStart, ownEnd);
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
                CloseBurst();
                part.Begin(origin);
                Bursts++;
                _open = settings.ListsBursts ? new(new(tuner, settings), origin + part.Times[first], Symbols) : null;
            }

            sink?.Invoke(part.Bits(first..end), continues);
            _last = new Taken(part, end, origin + part.Times[end - 1]);
            firstOfStretch = false;
            Symbols += end - first;
            int inPieces = (burst.Pieces ?? [burst]).Sum(piece => Measure(stretch, piece, ownStart, ownEnd));
            DipSymbols += burst.Pieces is null ? 0 : Math.Max(1, end - first - inPieces);
        }
    }

    // The symbols between two times that are counted from the start of the stretch.
    private static (int First, int End) Between(Burst burst, double start, double end)
    {
        int origin = burst.Span.Start.Value;
        return (burst.Demodulation.SymbolsBefore(start - origin), burst.Demodulation.SymbolsBefore(end - origin));
    }

    private void CloseBurst()
    {
        if (_open is { } open)
        {
            var time = new Interval(open.Time / tuner.RateHz, _last!.Time / tuner.RateHz);
            var figures = new ReportedFigures(tuner, settings, capture).Of(open.Figures, warnings: []);
            _eachBurst.Add(new BurstReading(time, Symbols - open.SymbolsBefore, figures));
            _open = null;
        }
    }

    /// <returns>How many of the piece's symbols lie between the two times.</returns>
    private int Measure(Stretch stretch, Burst piece, double ownStart, double ownEnd)
    {
        var part = piece.Demodulation;
        var own = Between(piece, ownStart, ownEnd);
        int first = Math.Max(own.First, part.Steady.Start.Value);
        int end = Math.Min(own.End, part.Steady.End.Value);
        if (end - first < Demodulation.FewestSymbols / 2)
        {
            return own.End - own.First;
        }

        var all = stretch.Samples.AsSpan(piece.Span);
        var samples = all[Math.Max(0, (int)part.Times[first])..Math.Min(all.Length, (int)part.Times[end - 1])];
        Figure[] figures = [.. part.Measure(first..end)];
        Total.Add(figures, end - first, samples);
        _open?.Figures.Add(figures, end - first, samples);
        _filters.AddRange([.. part.Filters.Except(_filters)]);
        if (part.Count > (Example?.Count ?? 0))
        {
            long origin = stretch.Start + piece.Span.Start.Value;
            Example = part;
            ExampleTime = new((origin + part.Times[0]) / tuner.RateHz, (origin + part.Times[^1]) / tuner.RateHz);
            Array.Clear(_labelsSeen);
            Array.ForEach(part.Labels[first..end], label => _labelsSeen[label] = true);
        }

        return own.End - own.First;
    }

    /// <summary>The symbols of a part before <paramref name="End"/> have been handed on.</summary>
    /// <param name="Time">That of the last of them, in samples from the start of the capture.</param>
    private sealed record Taken(Demodulation Part, int End, double Time);

    /// <param name="Time">That of its first symbol.</param>
    private sealed record OpenBurst(BurstFigures Figures, double Time, long SymbolsBefore);
}
