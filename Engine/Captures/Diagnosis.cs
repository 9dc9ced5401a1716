using TestBench.Engine.Dsp;
using TestBench.Engine.SignalFiles;

namespace TestBench.Engine.Captures;

/// <summary>Finds out why a capture gives no lock, and what it holds instead.</summary>
internal static class Diagnosis
{
    // Below this share of the power, what varies is rounding.
    private const double LeastVaryingShare = 1e-10;

    // With no band above the noise, a mean with this share of the power is all there is.
    private const double LeastShareOfConstant = 0.5;

    // A line that stands out this far is a clock, even if nothing locks to it.
    private const double SureProminence = 40;

    /// <param name="flaw">What the proof found wrong, if anything came that far.</param>
    public static Refusal Of(CapturedSignal capture, AnalyserSettings settings, Refusal? flaw)
    {
        var excerpt = Excerpt.Busiest(capture, settings.Input);
        if (excerpt.Values.Length < Demodulation.FewestSymbols)
        {
            return TooShort();
        }

        double power = Samples.MeanPower(excerpt.Values);
        double varyingPower = Samples.MeanPower(excerpt.WithoutMean());
        if (varyingPower <= LeastVaryingShare * power)
        {
            return new Refusal(RefusalCause.Constant, power > 0 ? "its samples are constant" : "its samples are all zero");
        }

        var band = OccupiedBand.Of(excerpt, settings.Input == InputKind.Discriminator ? null : settings.OffsetHz);
        var clocks = RateSearch.Of(excerpt, band);
        if (flaw?.SymbolRateHz is { } hintedHz)
        {
            clocks.Insert(0, new ClockCandidate(hintedHz, Prominence: 0));
        }

        if ((band is { IsLine: false } || clocks.Count > 0) && OtherReading(excerpt, settings, clocks) is { } found)
        {
            return found;
        }

        return band switch
        {
            { CrossesEdge: true } => BandEdge.At(band.CentreHz, excerpt.RateHz),
            { IsLine: true } => new(RefusalCause.BareCarrier, $"it holds an unmodulated carrier near {band.CentreHz:0} Hz"),
            null when varyingPower < LeastShareOfConstant * power =>
                new(RefusalCause.Constant, "it holds a constant, or an unmodulated carrier at 0 Hz, and noise"),
            _ when settings.HasSymbolRate && excerpt.Seconds * settings.SymbolRateHz <= Demodulation.FewestSymbols => TooShort(),
            _ => Unexplained(settings, band, clocks.Find(clock => clock.Prominence > SureProminence), flaw),
        };
    }

    private static Refusal TooShort() =>
        new(RefusalCause.TooShort, $"it lasts less than the {Demodulation.FewestSymbols} symbols that a lock takes");

    private static bool IsAskedRate(ClockCandidate clock, AnalyserSettings settings) =>
        Math.Abs((settings.SymbolRateHz / clock.RateHz) - 1) <= Rivals.SameRateShare;

    // One wrong option is likelier than two.
    private static Refusal? OtherReading(Excerpt excerpt, AnalyserSettings settings, List<ClockCandidate> clocks)
    {
        var rivals = new Rivals(excerpt, settings);
        IEnumerable<Rival?> OfOtherFormats(double rateHz) => rivals.OtherFormats().Select(format => rivals.Try(format, rateHz));
        bool hasFilter = settings is { HasSymbolRate: true, Filter: not null };
        var withAnyFilter = hasFilter ? rivals.Try(settings with { Filter = null }) : null;
        var rates = rivals.OtherRates(clocks).Concat(rivals.NearMisses());
        var trials = rates.Select(rateHz => rivals.Try(settings.Format, rateHz))
            .Prepend(withAnyFilter)
            .Concat(settings.HasSymbolRate ? OfOtherFormats(settings.SymbolRateHz) : []);
        var best = Rivals.Best(trials) ?? Rivals.Best(rivals.OtherRates(clocks.Take(1)).SelectMany(OfOtherFormats));
        if (best is not null && best == withAnyFilter && !rivals.IsOtherRate(best.Channel.MeasuredRateHz))
        {
            string filter = best.Channel.Example!.Filter.Name;
            return new Refusal(RefusalCause.Filter, $"it locks through the filter {filter}, but not through {settings.Filter}");
        }

        bool hasAskedClock = clocks.Exists(clock => IsAskedRate(clock, settings));
        bool mayEqualise = (hasAskedClock || clocks.Count == 0)
            && settings is { HasSymbolRate: true, Equalises: false, Format.Points: not null };
        if (mayEqualise && rivals.Try(settings with { Equalises = true }) is { } equalised && !(best?.Score > equalised.Score))
        {
            return new Refusal(RefusalCause.ClosedEye, "echoes or a wrong pulse shut the eye; it locks with --equalise");
        }

        return best?.Against(settings);
    }

    /// <param name="clock">With a rate of 0 if none stands out.</param>
    private static Refusal Unexplained(AnalyserSettings settings, OccupiedBand? band, ClockCandidate clock, Refusal? flaw)
    {
        if (clock.RateHz > 0 && !IsAskedRate(clock, settings))
        {
            string reason = $"its clock seems to run at {Rivals.Rounded(clock.RateHz)} Bd, but nothing locks at that rate either";
            return new Refusal(RefusalCause.SymbolRate, reason) { SymbolRateHz = clock.RateHz };
        }

        if (flaw is not null)
        {
            return flaw;
        }

        if (clock.RateHz > 0)
        {
            return new Refusal(RefusalCause.ClosedEye, "it has that clock, but is too noisy, or of an unknown modulation");
        }

        return new Refusal(RefusalCause.NoSignal, band is null || settings.Input == InputKind.Discriminator
            ? "nothing stands out of the noise"
            : $"what lies near {band.CentreHz:0} Hz, {band.WidthHz:0} Hz wide, shows no symbol clock");
    }
}
