using System.Numerics.Tensors;
using MathNet.Numerics;

namespace TestBench.Engine.Captures;

/// <param name="Span">The samples of the stretch that were demodulated.</param>
internal sealed record Burst(Range Span, Demodulation Demodulation)
{
    /// <summary>The pieces between its dips, if it has any. They give the figures, and the whole gives the bits.</summary>
    public IReadOnlyList<Burst>? Pieces { get; init; }
}

/// <summary>
/// Finds the parts of a stretch that hold the signal, and proves the lock on each. It tries the whole first, so that a
/// fading signal stays in one piece, and cuts only at pauses and where the receiver's result is no better than on noise.
/// </summary>
internal sealed class BurstFinder(Receiver receiver)
{
    /// <summary>A shorter fault or dip does not end a burst.</summary>
    public const int LongestDropout = 64;

    private const int DeepestCut = 5;

    // An edge may be misplaced by a symbol or two, and a spare bit does less harm than a lost one.
    private const int SpareSymbols = 2;

    // One clock and carrier serve the pieces of a burst if they keep this share of each piece's own score.
    private const double LeastShareWhenJoined = 0.75;

    // In symbol rates. The receiver of PSK and QAM can follow a larger step, but that is another sender's carrier.
    private const double LargestCarrierStep = 0.005;

    private readonly Leftovers _leftovers = new();
    private bool _hasLevel;
    private Demodulation? _guide;
    private int _longestUnproved;

    /// <summary>What was wrong with the longest part that fitted the levels and yet failed the proof.</summary>
    public Refusal? Flaw { get; private set; }

    /// <summary>The symbols in all such parts.</summary>
    public long UnprovedSymbols { get; private set; }

    /// <summary>The symbol periods that seem to hold a signal, and are in no burst.</summary>
    public long LeftOutSymbols => FromDiscriminator ? UnprovedSymbols : _leftovers.Symbols;

    private bool FromDiscriminator => receiver.Settings.Input == InputKind.Discriminator;

    public List<Burst> Find(Complex32[] samples)
    {
        int samplesPerSymbol = receiver.SamplesPerSymbol;
        var source = new Source(samples, new(() => receiver.Activity(samples)));
        var bursts = Find(source, 0..(samples.Length / samplesPerSymbol), depth: 0);

        // An unbroken signal need not pay for the activity, once its level is known.
        if (!FromDiscriminator && (source.Activity.IsValueCreated || !_hasLevel))
        {
            Range PeriodsOf(Range span) => (span.Start.Value / samplesPerSymbol)..(span.End.Value / samplesPerSymbol);
            _leftovers.Add(source.Activity.Value, bursts.Select(burst => PeriodsOf(burst.Span)));
            _hasLevel |= bursts.Count > 0;
        }

        return bursts;
    }

    private static int LengthOf(Range run) => run.End.Value - run.Start.Value;

    private static bool IsDip(Range run, int length) =>
        LengthOf(run) <= LongestDropout && run.Start.Value > 0 && run.End.Value < length;

    // A dead run scores less than half as well as the best run that is long enough to be sure of.
    private static Predicate<Range> IsDead(List<Range> runs, Func<Range, double> scoreOf)
    {
        double best = runs.Where(run => LengthOf(run) >= Demodulation.FewestSymbols).Select(scoreOf).DefaultIfEmpty().Max();
        return run => runs.Count > 1 && scoreOf(run) < best / 2;
    }

    // What lies between the dead runs.
    private static List<Range> Without(List<Range> dead, int length)
    {
        int[] starts = [0, .. dead.Select(run => run.End.Value)];
        int[] ends = [.. dead.Select(run => run.Start.Value), length];
        return [.. starts.Zip(ends, (start, end) => start..Math.Max(start, end)).Where(run => LengthOf(run) > 0)];
    }

    private static List<Range> DeadByScore(Part part)
    {
        if (part.Whole is not { } whole)
        {
            return [];
        }

        var runs = Runs.OfScore(whole.Scores);
        return runs.FindAll(IsDead(runs, whole.MeanScore)).FindAll(run => !IsDip(run, whole.Count)).ConvertAll(part.PeriodsOf);
    }

    /// <param name="periods">Nominal symbol periods from the start of the stretch.</param>
    private List<Burst> Find(Source source, Range periods, int depth)
    {
        if (LengthOf(periods) < Demodulation.FewestSymbols)
        {
            return [];
        }

        int samplesPerSymbol = receiver.SamplesPerSymbol;
        int start = Math.Max(0, periods.Start.Value - SpareSymbols) * samplesPerSymbol;
        var span = start..Math.Min(source.Samples.Length, (periods.End.Value + SpareSymbols) * samplesPerSymbol);
        var samples = depth == 0 ? source.Samples : source.Samples[span];
        var part = new Part(source, periods, span, samplesPerSymbol, depth, receiver.Demodulate(samples, _guide));
        if (part.Whole is not { IsLocked: true } whole)
        {
            return depth < DeepestCut ? Within(part, RunsOfUnlocked(part)) : [];
        }

        bool isUnbroken = Runs.IsUnbroken(whole.Scores) && (FromDiscriminator || Runs.IsLevel(samples, samplesPerSymbol));
        var dead = isUnbroken || depth == DeepestCut ? [] : DeadRuns(part, whole);
        if (dead.Count == 0)
        {
            return Proved(part, whole);
        }

        var pauses = dead.FindAll(run => !IsDip(run, part.Length));
        return pauses.Count > 0 ? Within(part, Without(pauses, part.Length)) : AcrossDips(part, whole, dead);
    }

    private List<Burst> Within(Part part, List<Range> runs)
    {
        int first = part.Periods.Start.Value;
        List<Burst> In(Range run) => Find(part.Source, (first + run.Start.Value)..(first + run.End.Value), part.Depth + 1);
        return [.. runs.Where(run => LengthOf(run) < part.Length).SelectMany(In)];
    }

    private List<Range> RunsOfUnlocked(Part part)
    {
        var byPower = part.ByPower;
        if (byPower.Count == 1)
        {
            bool hasSilences = !FromDiscriminator && part.Silences.Count > 0;
            return Without(hasSilences ? part.Silences : DeadByScore(part), part.Length);
        }

        // A dip stays with the runs on either side of it, unless that leaves nothing to cut.
        List<Range> joined = [byPower[0]];
        for (int i = 1; i < byPower.Count; i++)
        {
            if (IsDip(byPower[i], part.Length) && IsQuiet(part, i))
            {
                joined[^1] = joined[^1].Start..byPower[++i].End;
            }
            else
            {
                joined.Add(byPower[i]);
            }
        }

        return joined.Count > 1 ? joined : byPower;
    }

    // Runs are high and low by turns. A discriminator is loudest with no signal.
    private bool IsQuiet(Part part, int run)
    {
        int neighbour = run > 0 ? run - 1 : 1;
        return (part.MeanActivity(part.ByPower[run]) < part.MeanActivity(part.ByPower[neighbour])) != FromDiscriminator;
    }

    // Power places an edge best, except after a discriminator, where it also rises and falls with the data.
    private List<Range> DeadRuns(Part part, Demodulation whole)
    {
        if (FromDiscriminator && DeadByScore(part) is { Count: > 0 } byScore)
        {
            return byScore;
        }

        // A receiver's DC offset in a pause looks like one flawless symbol, over and over.
        var runs = part.ByPower;
        bool IsPause(Range run, int index) => runs.Count > 1 && IsQuiet(part, index) && part.IsSilent(index, whole);
        List<Range> dead = FromDiscriminator ? [] : [.. runs.Where(IsPause)];
        dead = dead.Count > 0 ? dead : runs.FindAll(IsDead(runs, run => whole.MeanScore(part.SymbolsOf(run))));
        if (dead.Count > 0 || FromDiscriminator)
        {
            return dead;
        }

        return part.Silences is { Count: > 0 } silences ? silences : DeadByScore(part);
    }

    // One frame keeps its clock and carrier through a dip. Two bursts with a short pause between them do not.
    private List<Burst> AcrossDips(Part part, Demodulation whole, List<Range> dips)
    {
        long unprovedBefore = UnprovedSymbols;
        var pieces = Within(part, Without(dips, part.Length));
        if (UnprovedSymbols > unprovedBefore)
        {
            return pieces;
        }

        if (pieces.Count == 0)
        {
            return Proved(part, whole);
        }

        bool IsServed(Burst piece)
        {
            var own = piece.Demodulation;
            int offset = piece.Span.Start.Value - part.Span.Start.Value;
            var shared = whole.SymbolsBefore(offset + own.Times[0])..whole.SymbolsBefore(offset + own.Times[^1]);
            return whole.MeanScore(shared) > LeastShareWhenJoined * own.Score;
        }

        List<Burst> measured = [.. pieces.SelectMany(piece => piece.Pieces ?? [piece])];
        var carriers = measured.Select(piece => (piece.Demodulation as LinearDemodulation)?.Frequency ?? 0).ToList();
        bool isOneCarrier = (carriers.Max() - carriers.Min()) * part.SamplesPerSymbol < LargestCarrierStep;
        return isOneCarrier && pieces.TrueForAll(IsServed) ? [new Burst(part.Span, whole) { Pieces = measured }] : pieces;
    }

    private List<Burst> Proved(Part part, Demodulation whole)
    {
        if (LockProof.FlawOf(whole, part.Source.Samples.AsSpan(part.Span), receiver.Settings) is { } flaw)
        {
            // Bursts of different levels may have been taken together, with one clock for all.
            if (part.Depth < DeepestCut && !FromDiscriminator && part.ByPower.Count > 1)
            {
                return Within(part, part.ByPower);
            }

            UnprovedSymbols += whole.Count;
            Flaw = whole.Count > _longestUnproved ? flaw : Flaw;
            _longestUnproved = Math.Max(_longestUnproved, whole.Count);
            return [];
        }

        if (whole.Count >= Math.Min(_guide?.Count ?? 0, Receiver.ProbeSymbols))
        {
            _guide = whole;
        }

        return [new Burst(part.Span, whole)];
    }

    /// <param name="Activity">See <see cref="Receiver.Activity"/>.</param>
    private sealed record Source(Complex32[] Samples, Lazy<float[]> Activity);

    /// <summary>A part of a stretch. Its runs count symbol periods from its start, and its demodulation counts symbols.</summary>
    private sealed record Part(Source Source, Range Periods, Range Span, int SamplesPerSymbol, int Depth, Demodulation? Whole)
    {
        // A run this far below its neighbour is no part of the same burst, whatever it seems to hold.
        private const double SilentShare = 0.03;

        public int Length => LengthOf(Periods);

        public List<Range> ByPower => field ??= Runs.OfPower(Source.Activity.Value[Periods]);

        public List<Range> Silences => field ??= Runs.Silences(Source.Activity.Value.AsSpan(Periods));

        public double MeanActivity(Range run) =>
            TensorPrimitives.Average<float>(Source.Activity.Value.AsSpan(Periods)[run]);

        public bool IsSilent(int run, Demodulation whole) =>
            MeanActivity(ByPower[run]) < SilentShare * MeanActivity(ByPower[run > 0 ? run - 1 : 1])
            || whole.IsConstantIn(SymbolsOf(ByPower[run]));

        public Range SymbolsOf(Range run) => SymbolAt(run.Start.Value)..SymbolAt(run.End.Value);

        public Range PeriodsOf(Range symbols) =>
            PeriodOf(symbols.Start.Value, after: 0)..PeriodOf(symbols.End.Value - 1, after: 1);

        private int SymbolAt(int period) =>
            Whole!.SymbolsBefore(((Periods.Start.Value + period) * SamplesPerSymbol) - Span.Start.Value);

        private int PeriodOf(int symbol, int after)
        {
            int inStretch = (int)((Span.Start.Value + Whole!.Times[symbol]) / SamplesPerSymbol);
            return Math.Clamp(inStretch + after - Periods.Start.Value, 0, Length);
        }
    }
}
