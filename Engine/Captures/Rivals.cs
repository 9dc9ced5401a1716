using TestBench.Engine.SignalFiles;

namespace TestBench.Engine.Captures;

/// <summary>Another reading of an excerpt, with a proved lock.</summary>
internal sealed record Rival(AnalyserSettings Settings, ChannelAnalysis Channel)
{
    public double Score => Channel.Example!.Score;

    public bool IsPattern => Channel.Example!.Data.IsPattern;

    /// <summary>The rate at which its shorter runs of equal symbols would be single ones; null if they are.</summary>
    public double? LowerRateHz => Rivals.LowerRateOf(Channel);

    public Refusal Against(AnalyserSettings asked)
    {
        double rateHz = Channel.MeasuredRateHz;
        string name = Settings.Format.Name;
        string reason = $"it locks as {name} at about {Rivals.Rounded(rateHz)} Bd";
        var refusal = new Refusal(RefusalCause.Modulation, reason) { SymbolRateHz = rateHz, Modulation = name };
        if (Settings.Format != asked.Format)
        {
            return refusal with { Reason = $"the modulation is wrong: {reason}" };
        }

        string fault = asked.HasSymbolRate ? "the symbol rate or the sample rate is wrong: " : "";
        return refusal with { Cause = RefusalCause.SymbolRate, Reason = fault + reason };
    }
}

/// <summary>Tries other rates and modulations on an excerpt, to find what a signal is if it is not what the user said.</summary>
internal sealed class Rivals(Excerpt excerpt, AnalyserSettings asked)
{
    /// <summary>The receiver finds a rate that is off by this share by itself.</summary>
    public const double SameRateShare = 0.02;

    /// <summary>A clear lock over this many symbols is no chance fit.</summary>
    public const int SureSymbols = 512;

    private const double NearMiss = 1.037;
    private const int TrialSymbols = 1200;
    private const int MarginSymbols = 200;

    // A lock is clear if it has this score, leaves little out, and is no pattern.
    private const double ClearScore = 0.7;
    private const double MostLeftOutShare = 0.1;

    // Random data changes at half of its symbols or more.
    private const double LeastChangeShare = 0.35;

    /// <summary>Four digits are all that an excerpt is good for.</summary>
    public static double Rounded(double rateHz)
    {
        int places = 3 - (int)Math.Floor(Math.Log10(rateHz));
        return places >= 0 ? Math.Round(rateHz, Math.Min(places, 15)) : MathNet.Numerics.Precision.Round(rateHz, places);
    }

    /// <summary>
    /// A short, weak or repeating lock may be a chance fit to a signal of another kind. It stands unless another reading
    /// of the same samples is clearly better.
    /// </summary>
    public static Refusal? Challenge(CapturedSignal capture, AnalyserSettings settings, ChannelAnalysis channel)
    {
        var example = channel.Example!;
        double? lowerRateHz = LowerRateOf(channel);
        bool isClear = example.Score > ClearScore && !example.Data.IsPattern && lowerRateHz is null
            && Math.Max(channel.UnprovedSymbols, channel.LeftOutSymbols) < MostLeftOutShare * channel.Symbols;
        bool isBeyondRivals = isClear && example.Count >= SureSymbols && example.Score > 1 - LockHolder.ScoreMargin;
        if (isBeyondRivals && !ReportedFigures.LacksSteadyCarrier(channel.Total, settings.Format))
        {
            return null;
        }

        double period = 1 / settings.SymbolRateHz;
        double start = Math.Max(0, channel.ExampleTime.StartSeconds - (MarginSymbols * period));
        var excerpt = Excerpt.During(new Interval(start, start + (TrialSymbols * period)), capture, settings.Input);
        var held = new Interval(
            channel.ExampleTime.StartSeconds - start, Math.Min(excerpt.Seconds, channel.ExampleTime.EndSeconds - start));

        var holder = new LockHolder(settings, channel, held, lowerRateHz);
        var rivals = new Rivals(excerpt, settings);
        var clocks = RateSearch.Of(excerpt, OccupiedBand.Of(excerpt, settings.OffsetHz));
        if (lowerRateHz is { } hintedHz)
        {
            clocks.Insert(0, new ClockCandidate(hintedHz, Prominence: 0));
        }

        var rates = rivals.OtherRates(clocks).Concat(isClear ? [] : [.. rivals.NearMisses(), .. rivals.Multiples()]);
        var atOtherRates = rates.Select(rateHz => rivals.Try(settings.Format, rateHz, whole: true));
        var ofOtherFormats = rivals.OtherFormats().Select(format => rivals.Try(format, settings.SymbolRateHz, whole: true));
        return Best(atOtherRates.Concat(ofOtherFormats).OfType<Rival>().Where(holder.LosesTo))?.Against(settings);
    }

    public static double? LowerRateOf(ChannelAnalysis channel)
    {
        var data = channel.Example!.Data;
        return data.ChangeShare < LeastChangeShare && data.ShortRun() is > 1 and var run ? channel.MeasuredRateHz / run : null;
    }

    /// <summary>The first clear one, or else the best. Trials are only run until then.</summary>
    public static Rival? Best(IEnumerable<Rival?> rivals)
    {
        static double Merit(Rival rival) => rival.Score * rival.Channel.ExampleTime.Seconds * (rival.IsPattern ? 0.5 : 1);

        Rival? best = null;
        foreach (var rival in rivals.OfType<Rival>())
        {
            best = best is null || Merit(rival) > Merit(best) ? rival : best;
            bool isClear = best is { Score: > ClearScore, IsPattern: false, LowerRateHz: null };
            if (isClear && best.Channel.Example!.Count >= SureSymbols / 4)
            {
                break;
            }
        }

        return best;
    }

    public IEnumerable<double> OtherRates(IEnumerable<ClockCandidate> clocks) =>
        clocks.Select(clock => clock.RateHz).Where(IsOtherRate);

    /// <summary>The rates just beyond the receiver's reach. A short burst may show no clock line that would lead there.</summary>
    public double[] NearMisses() => asked.HasSymbolRate ? [asked.SymbolRateHz * NearMiss, asked.SymbolRateHz / NearMiss] : [];

    /// <summary>Every second or third symbol of a signal may make a lock of their own.</summary>
    public double[] Multiples() => asked.HasSymbolRate ? [2 * asked.SymbolRateHz, 3 * asked.SymbolRateHz] : [];

    public bool IsOtherRate(double rateHz) => Math.Abs((asked.SymbolRateHz / rateHz) - 1) > SameRateShare;

    /// <summary>C4FM is one kind of four-level FSK, so neither is a rival of the other.</summary>
    public IEnumerable<ModulationFormat> OtherFormats() => ModulationFormat.All
        .Where(format => format != asked.Format && format.OuterDeviationHz is null)
        .Where(format => format.Levels is null ? asked.Input != InputKind.Discriminator : format.Levels != asked.Format.Levels)
        .OrderBy(format => format.Order);

    /// <param name="whole">Uses all of the excerpt, so that times can be compared.</param>
    public Rival? Try(ModulationFormat format, double symbolRateHz, bool whole = false) =>
        Try(new AnalyserSettings(format, asked.Input, symbolRateHz) { OffsetHz = asked.OffsetHz }, whole);

    public Rival? Try(AnalyserSettings settings, bool whole = false)
    {
        if (!settings.FitsSampleRate(excerpt.RateHz) || excerpt.Seconds * settings.SymbolRateHz < Demodulation.FewestSymbols)
        {
            return null;
        }

        var tried = whole ? excerpt : excerpt.Shortened(TrialSymbols, settings.SymbolRateHz);
        var channel = ChannelAnalysis.Search(tried.Capture, settings);
        var rival = IsLocked(channel, settings) ? new Rival(settings, channel) : null;

        // A harmonic of the clock shows the way to the clock itself.
        double? lowerRateHz = rival is null ? channel.Flaw?.SymbolRateHz : rival.LowerRateHz;
        var lower = lowerRateHz is { } rateHz && IsOtherRate(settings.SymbolRateHz) && IsOtherRate(rateHz)
            ? Try(settings with { SymbolRateHz = rateHz }, whole)
            : null;
        return lower is null || lower.Score < rival?.Score - LockHolder.ScoreMargin ? rival : lower;
    }

    private bool IsLocked(ChannelAnalysis channel, AnalyserSettings settings) =>
        channel.Example is { } example
        && BandEdge.RefusalOf(channel, settings, excerpt.RateHz) is null
        && (settings.Format.Points is null || example.Score > LockHolder.LeastScoreToWin);
}
