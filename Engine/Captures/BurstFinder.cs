using MathNet.Numerics;

namespace TestBench.Engine.Captures;

/// <param name="Span">The samples of the stretch that were demodulated.</param>
internal sealed record Burst(Range Span, Demodulation Demodulation);

/// <summary>
/// Finds the parts of a stretch that hold the signal. It tries the whole first, so that a fading signal stays in one
/// piece, and cuts only where the receiver's result is no better than on noise.
/// </summary>
internal sealed class BurstFinder(Receiver receiver)
{
    private const int DeepestCut = 4;

    // An edge may be misplaced by a symbol or two, and a spare bit does less harm than a lost one.
    private const int SpareSymbols = 2;

    // A shorter fault inside a burst is the transmitter's or the channel's, and is measured with the rest.
    private const int LongestDropout = 64;

    private Demodulation? _guide;

    public IEnumerable<Burst> Find(Complex32[] samples) =>
        Find(samples, new(() => receiver.Activity(samples)), 0, samples.Length / receiver.SamplesPerSymbol, depth: 0);

    private IEnumerable<Burst> Find(Complex32[] samples, Lazy<float[]> activity, int first, int end, int depth)
    {
        if (end - first < Demodulation.FewestSymbols)
        {
            return [];
        }

        int samplesPerSymbol = receiver.SamplesPerSymbol;
        int start = Math.Max(0, first - SpareSymbols) * samplesPerSymbol;
        var span = start..Math.Min(samples.Length, (end + SpareSymbols) * samplesPerSymbol);
        var whole = receiver.Demodulate(depth == 0 ? samples : samples[span], _guide);
        bool locked = whole is { IsLocked: true };
        if (locked && Runs.IsUnbroken(whole!.Scores))
        {
            return [Accept(span, whole)];
        }

        var byPower = Runs.OfPower(activity.Value[first..end]);
        var runs = RunsToTry();
        if (locked && (runs.Count == 0 || depth == DeepestCut))
        {
            return [Accept(span, whole!)];
        }

        return depth < DeepestCut
            ? runs.SelectMany(run => Find(samples, activity, first + run.Start.Value, first + run.End.Value, depth + 1))
            : [];

        List<Range> RunsToTry()
        {
            if (!locked)
            {
                return byPower.Count > 1 ? byPower : LiveByScore();
            }

            // Power places an edge best, except after a discriminator, where it also rises and falls with the data.
            return receiver.Settings.Input == InputKind.Discriminator
                ? OrElse(LiveByScore(), LiveByPower)
                : OrElse(LiveByPower(), LiveByScore);
        }

        List<Range> LiveByPower() =>
            Without(byPower.FindAll(IsDead(byPower, run => whole!.MeanScore(Symbols(run)))), end - first);
        List<Range> LiveByScore() => whole is null ? [] : Without(Dropouts(whole), whole.Count).ConvertAll(Periods);

        // Runs count symbol periods from "first", and a demodulation counts its own symbols.
        Range Symbols(Range periods) => SymbolAt(periods.Start.Value)..SymbolAt(periods.End.Value);
        int SymbolAt(int period) => whole!.SymbolsBefore(((first + period) * samplesPerSymbol) - start);
        Range Periods(Range symbols) => PeriodOf(symbols.Start.Value, 0)..PeriodOf(symbols.End.Value - 1, 1);
        int PeriodOf(int symbol, int after) =>
            Math.Clamp((int)((start + whole!.Times[symbol]) / samplesPerSymbol) + after - first, 0, end - first);
    }

    private static List<Range> OrElse(List<Range> runs, Func<List<Range>> ifNone) => runs.Count > 0 ? runs : ifNone();

    // A dead run scores less than half as well as the best run that is long enough to be sure of.
    private static Predicate<Range> IsDead(List<Range> runs, Func<Range, double> scoreOf)
    {
        double best = runs.Where(run => LengthOf(run) >= Demodulation.FewestSymbols).Select(scoreOf).DefaultIfEmpty().Max();
        return run => runs.Count > 1 && scoreOf(run) < best / 2;
    }

    private static int LengthOf(Range run) => run.End.Value - run.Start.Value;

    private static List<Range> Dropouts(Demodulation whole)
    {
        var runs = Runs.OfScore(whole.Scores);
        return runs.FindAll(IsDead(runs, whole.MeanScore))
            .FindAll(run => LengthOf(run) > LongestDropout || run.Start.Value == 0 || run.End.Value == whole.Count);
    }

    // What lies between the dead runs; empty if there are none.
    private static List<Range> Without(List<Range> dead, int length)
    {
        if (dead.Count == 0)
        {
            return [];
        }

        int[] starts = [0, .. dead.Select(run => run.End.Value)];
        int[] ends = [.. dead.Select(run => run.Start.Value), length];
        return [.. starts.Zip(ends, (start, end) => start..end).Where(run => LengthOf(run) > 0)];
    }

    private Burst Accept(Range span, Demodulation demodulation)
    {
        if (demodulation.Count >= Math.Min(_guide?.Count ?? 0, Receiver.ProbeSymbols))
        {
            _guide = demodulation;
        }

        return new Burst(span, demodulation);
    }
}
