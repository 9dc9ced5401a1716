using TestBench.Engine.SignalFiles;

namespace TestBench.Engine.Captures;

/// <summary>Finds, demodulates and measures a signal in a capture of any length, knowing nothing of its data.</summary>
internal static class CaptureAnalyser
{
    private const double LeastClippedShareToWarn = 1e-4;
    private const double LeastLeftOutShareToWarn = 0.02;
    private const double LeastScoreOfPartialLock = 0.3;
    private const double LeastScoreOfEasyFit = 0.45;
    private const double NearlyClosedScore = 0.4;

    // With this many symbols for each point, random data visits more than half of the points.
    private const int SymbolsPerPointToExpectMost = 8;

    public static CaptureAnalysis Analyse(CapturedSignal capture, AnalyserSettings settings, BitSink? sink = null)
    {
        double rateHz = capture.SampleRateHz
            ?? throw new InputException($"{capture.Name}: it does not state its sample rate; give --rate");
        Check(settings, rateHz);
        var census = new SampleCensus(capture);
        CaptureAnalysis Refused(Refusal refusal) =>
            new(settings, census.Samples, [], WarningsOf(capture, census)) { Refusal = refusal };

        if (!settings.HasSymbolRate)
        {
            var finding = Diagnosis.Of(census.Watched, settings, flaw: null);
            if (finding is not { Cause: RefusalCause.SymbolRate, SymbolRateHz: { } foundHz, Modulation: not null })
            {
                return Refused(finding with { Reason = $"{finding.Reason}; no --symbol-rate was given" });
            }

            settings = settings with { SymbolRateHz = foundHz, IsRateEstimated = true };
            Check(settings, rateHz);
        }

        var held = sink is null ? null : new HeldBits(sink);
        var channel = ChannelAnalysis.Search(census.Watched, settings, held is null ? null : held.Add);
        var refusal = channel.Example is null || IsChanceFit(channel, settings)
            ? Diagnosis.Of(capture, settings, channel.Flaw)
            : BandEdge.RefusalOf(channel, settings, rateHz) ?? Rivals.Challenge(capture, settings, channel);
        if (refusal is not null)
        {
            return Refused(refusal);
        }

        held?.Release();
        List<string> warnings = [.. WarningsOf(capture, census), .. WarningsOf(channel, settings)];
        var figures = new ReportedFigures(channel.Tuner, settings, capture).Of(channel.Total, warnings);
        return new CaptureAnalysis(settings, census.Samples, figures, warnings)
        {
            Bursts = channel.Bursts,
            Symbols = channel.Symbols,
            EachBurst = channel.EachBurst,
            Filters = channel.Filters,
            Example = channel.Example,
            Spectrum = channel.Total.Spectrum,
            TunedHz = channel.Tuner.Channel.CentreHz,
            ReachHz = channel.Tuner.ReachHz,
            CarrierHz = channel.Total.CarrierHz,
        };
    }

    // Junk, too, may fit the levels barely and in places. So may PSK at a wrong rate: a short burst by chance, and
    // π/4-DQPSK at any length, since it passes near one of its eight points at most times.
    private static bool IsChanceFit(ChannelAnalysis channel, AnalyserSettings settings)
    {
        var example = channel.Example!;
        bool isPartial = example.Score < LeastScoreOfPartialLock && channel.LeftOutSymbols > channel.Symbols;
        bool fitsEasily = settings.Format.IsPiOver4 || (settings.Format.Points is not null && example.Count < Rivals.SureSymbols);
        return isPartial || (fitsEasily && example.Score < LeastScoreOfEasyFit);
    }

    private static void Check(AnalyserSettings settings, double rateHz)
    {
        string? fault = settings switch
        {
            { HasSymbolRate: true } when !settings.FitsSampleRate(rateHz) =>
                $"{rateHz} samples a second give {rateHz / settings.SymbolRateHz:G3} a symbol, and it takes 2 to 1e7; "
                + "check --rate and --symbol-rate",
            _ when Math.Abs(settings.OffsetHz ?? 0) >= rateHz / 2
                || (settings.Input == InputKind.Audio && settings.OffsetHz <= 0) =>
                $"--offset {settings.OffsetHz} Hz lies outside the captured band",
            { HasSymbolRate: true } when settings.SymbolRateHz / settings.ResolutionHz is < 1 or > 500 =>
                "--rbw must lie between the symbol rate and a 500th of it",
            { Input: InputKind.Discriminator, Format.Points: not null } =>
                $"{settings.Format.Name} cannot be measured after a discriminator; for the bits of P25 CQPSK, give --as c4fm",
            { Input: InputKind.Discriminator, Mask: not null } =>
                "a discriminator's output does not show the spectrum that --mask applies to",
            { Equalises: true, Format.Points: null } =>
                $"the equaliser is for PSK and QAM, not {settings.Format.Name}; for P25 simulcast, give --as cqpsk",
            _ => null,
        };
        if (fault is not null)
        {
            throw new InputException(fault);
        }

        // A misspelt filter is bad input, also where no receiver comes to be built.
        _ = ReceiveFilter.Named(settings.Filter ?? ReceiveFilter.None, samplesPerSymbol: 4);
    }

    private static List<string> WarningsOf(CapturedSignal capture, SampleCensus census)
    {
        List<string> warnings = [.. capture.Warnings.Select(warning => warning.Text)];
        if (census.ClippedShare > LeastClippedShareToWarn)
        {
            warnings.Add($"{100 * census.ClippedShare:G2} % of the values are clipped");
        }

        return warnings;
    }

    private static IEnumerable<string> WarningsOf(ChannelAnalysis channel, AnalyserSettings settings)
    {
        if (settings.IsRateEstimated)
        {
            yield return $"no --symbol-rate was given, so it was estimated from the signal: {channel.MeasuredRateHz:0.#} Bd";
        }

        var (centreHz, halfWidthHz) = channel.Tuner.Channel;
        if (settings is { Input: InputKind.Iq, OffsetHz: null } && Math.Abs(centreHz) > 2 * halfWidthHz)
        {
            yield return $"the signal lies {centreHz:0} Hz from the capture's centre; if it should, give --offset";
        }

        var example = channel.Example!;
        int order = settings.Format.Order;
        if (2 * channel.LabelsSeen <= order && example.Count > SymbolsPerPointToExpectMost * order)
        {
            yield return $"only {channel.LabelsSeen} of the {order} symbols occur: "
                + $"this is a test pattern, or not {settings.Format.Name}";
        }
        else if (example.Data.IsPattern && example.Data.Repetition() is > 1 and var multiple)
        {
            yield return $"each symbol comes {multiple} times in a row: this is a test pattern, or the symbol rate is lower";
        }

        if (example.Score < NearlyClosedScore)
        {
            yield return "the eye is nearly closed: some bits are wrong, and the true error is larger than it reads";
        }

        if (channel.DipSymbols > 0)
        {
            yield return $"the signal dips inside a burst: about {channel.DipSymbols} symbols there are left out of the figures";
        }

        if (channel.LeftOutSymbols > Math.Max(BurstFinder.LongestDropout, LeastLeftOutShareToWarn * channel.Symbols))
        {
            yield return $"about {channel.LeftOutSymbols} more symbol periods hold a signal that does not lock, and are left out"
                + (channel.Flaw is { } flaw ? $": {flaw.Reason}" : "");
        }
    }
}
