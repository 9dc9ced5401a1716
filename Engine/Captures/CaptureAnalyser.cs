using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using TestBench.Engine.SignalFiles;

namespace TestBench.Engine.Captures;

/// <summary>All that was found in a capture. With no signal, it has no figures.</summary>
internal sealed record CaptureAnalysis(long Samples, IReadOnlyList<Figure> Figures, IReadOnlyList<string> Warnings)
{
    public bool HasSignal => Example is not null;

    public int Bursts { get; init; }

    public long Symbols { get; init; }

    public Demodulation? Example { get; init; }

    /// <summary>Of the bursts, about <see cref="TunedHz"/>.</summary>
    public Spectrum? Spectrum { get; init; }

    public double TunedHz { get; init; }

    /// <summary>How far to either side <see cref="Spectrum"/> is that of the capture.</summary>
    public double ReachHz { get; init; }

    /// <summary>Where the carrier lies in <see cref="Spectrum"/>.</summary>
    public double CarrierHz { get; init; }
}

/// <summary>Finds, demodulates and measures a signal in a capture of any length, knowing nothing of its data.</summary>
internal static class CaptureAnalyser
{
    private const double LeastClippedShareToWarn = 1e-4;
    private const double NearlyClosedScore = 0.4;

    // With this many symbols for each point, random data visits more than half of the points.
    private const int SymbolsPerPointToExpectMost = 8;

    public static CaptureAnalysis Analyse(CapturedSignal capture, AnalyserSettings settings, BitSink? sink = null)
    {
        double rateHz = capture.SampleRateHz
            ?? throw new InputException($"{capture.Name}: it does not state its sample rate; give --rate");
        Check(settings, rateHz);
        var census = new SampleCensus(capture);
        foreach (var readings in ChannelSurvey.Of(census.Watched, rateHz, settings))
        {
            var tuners = readings.Select(channel => new Tuner(rateHz, channel, settings));
            var tuner = readings.Length == 1 ? tuners.First() : tuners.MaxBy(each => FirstScore(each, census.Watched, settings))!;
            var analysis = new ChannelAnalysis(tuner, settings, sink);
            foreach (var stretch in tuner.Stretches(census.Watched))
            {
                analysis.Add(stretch);
            }

            if (analysis.Bursts > 0)
            {
                return Sum(analysis, tuner, settings, capture, census);
            }
        }

        return new CaptureAnalysis(census.Samples, [], WarningsOf(capture, census));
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

    private static void Check(AnalyserSettings settings, double rateHz)
    {
        string? fault = settings switch
        {
            _ when rateHz / settings.SymbolRateHz is < 1.9 or > 1e7 =>
                $"{rateHz} samples a second give {rateHz / settings.SymbolRateHz:G3} a symbol, and it takes 2 to 1e7; "
                + "check --rate and --symbol-rate",
            _ when Math.Abs(settings.OffsetHz ?? 0) >= rateHz / 2
                || (settings.Input == InputKind.Audio && settings.OffsetHz <= 0) =>
                $"--offset {settings.OffsetHz} Hz lies outside the captured band",
            _ when settings.SymbolRateHz / settings.ResolutionHz is < 1 or > 500 =>
                "--rbw must lie between the symbol rate and a 500th of it",
            { Input: InputKind.Discriminator, Format.Points: not null } =>
                $"{settings.Format.Name} cannot be measured after a discriminator; for the bits of P25 CQPSK, give --as c4fm",
            { Input: InputKind.Discriminator, Mask: not null } =>
                "a discriminator's output does not show the spectrum that --mask applies to",
            _ => null,
        };
        if (fault is not null)
        {
            throw new InputException(fault);
        }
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

    private static CaptureAnalysis Sum(
        ChannelAnalysis analysis, Tuner tuner, AnalyserSettings settings, CapturedSignal capture, SampleCensus census)
    {
        var warnings = WarningsOf(capture, census);
        double carrierHz = analysis.Figures.FirstOrDefault(figure => figure.Name == Figure.FrequencyError)?.Estimate.Value ?? 0;
        List<Figure> figures = [.. analysis.Figures.SelectMany(figure => Referred(figure, tuner, settings, capture))];
        if (analysis.Spectrum is { } spectrum)
        {
            figures.AddRange(new SpectrumFigures(spectrum, carrierHz, tuner, settings).Measure(warnings));
        }
        else if (settings.Input != InputKind.Discriminator)
        {
            warnings.Add("the bursts are too short for a spectrum; a wider --rbw may do");
        }

        if (settings is { Input: InputKind.Iq, OffsetHz: null }
            && Math.Abs(tuner.Channel.CentreHz) > 2 * tuner.Channel.HalfWidthHz)
        {
            warnings.Add($"the signal lies {tuner.Channel.CentreHz:0} Hz from the capture's centre; if it should, give --offset");
        }

        int order = settings.Format.Order;
        if (2 * analysis.LabelsSeen <= order && analysis.Example?.Count > SymbolsPerPointToExpectMost * order)
        {
            warnings.Add(
                $"only {analysis.LabelsSeen} of the {settings.Format.Order} symbols occur: "
                + $"this is a test pattern, or not {settings.Format.Name}");
        }

        if (analysis.Example?.Score < NearlyClosedScore)
        {
            warnings.Add("the eye is nearly closed: some bits are wrong, and the true error is larger than it reads");
        }

        figures.RemoveAll(figure => !figure.IsFinite);
        return new CaptureAnalysis(census.Samples, figures, warnings)
        {
            Bursts = analysis.Bursts,
            Symbols = analysis.Symbols,
            Example = analysis.Example,
            Spectrum = analysis.Spectrum,
            TunedHz = tuner.Channel.CentreHz,
            ReachHz = tuner.ReachHz,
            CarrierHz = carrierHz,
        };
    }

    // A receiver's figures are relative to the tuner, and take the recorder's clock as true.
    private static IEnumerable<Figure> Referred(Figure figure, Tuner tuner, AnalyserSettings settings, CapturedSignal capture)
    {
        var estimate = figure.Estimate;
        switch (figure.Name)
        {
            case Figure.FrequencyError:
                estimate += tuner.Channel.CentreHz;
                estimate = estimate.Widened(1e-6 * settings.ReferenceUncertaintyPpm * ((capture.CentreHz ?? 0) + estimate.Value));
                estimate = estimate.Widened(1e-6 * capture.RateUncertaintyPpm * estimate.Value);
                return settings is { Input: InputKind.Audio, OffsetHz: null }
                    ? [new Figure("carrierFrequency", "Carrier frequency", "Hz", estimate)]
                    : [figure with { Estimate = estimate + -(settings.OffsetHz ?? 0) }];
            case Figure.SymbolRateError:
                estimate = estimate.Widened(settings.ReferenceUncertaintyPpm).Widened(capture.RateUncertaintyPpm);
                return [figure with { Estimate = estimate }];
            case Figure.Evm:
                double upDb = Decibels.FromAmplitude(1 + (estimate.Uncertainty / estimate.Value));
                var merDb = new Estimate(-Decibels.FromAmplitude(estimate.Value / 100), upDb);
                return [figure, new Figure("mer", "MER", "dB", merDb)];
            default:
                return [figure];
        }
    }
}
