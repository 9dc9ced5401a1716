using System.Numerics.Tensors;
using MathNet.Numerics;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Captures;

/// <summary>A feed-forward receiver that is told neither timing, carrier and gain, nor the shape of the pulses.</summary>
internal abstract class Receiver(Tuner tuner, AnalyserSettings settings)
{
    /// <summary>Filters are compared on this many symbols.</summary>
    public const int ProbeSymbols = 2048;

    /// <summary>Timing, carrier and gain are followed over ± this many symbols. Anything faster counts as error.</summary>
    public const int TrackingSymbols = 256;

    /// <summary>A result with this score is good enough that no other clock or carrier need be tried.</summary>
    protected const double ClearScore = 0.55;

    // The first few filters are so unlike that any signal locks with one of them.
    private const int Starters = 3;

    // By this much a narrow filter must score better than a wide one.
    private const double NarrowHandicap = 0.03;

    private readonly Fir? _channelFilter = ReceiveFilter.ChannelFilter(tuner.Channel.HalfWidthHz / tuner.RateHz);

    private Complex32[] _scratch = [];

    public Tuner Tuner => tuner;

    public AnalyserSettings Settings => settings;

    public int SamplesPerSymbol => tuner.SamplesPerSymbol;

    protected abstract IReadOnlyList<ReceiveFilter> Filters { get; }

    /// <summary>The square of unfiltered rectangular pulses has no clock line. This gives it one, for the clock alone.</summary>
    protected Fir EdgeSmoother { get; } = new(FirDesign.UnitGain([.. Enumerable.Repeat(1f, (tuner.SamplesPerSymbol / 2) | 1)]));

    public static Receiver For(Tuner tuner, AnalyserSettings settings) =>
        settings.Format.Points is null ? new FskReceiver(tuner, settings) : new LinearReceiver(tuner, settings);

    /// <summary>For each symbol period, a power that changes sharply where a burst begins or ends.</summary>
    public virtual float[] Activity(Complex32[] samples) =>
        EnergyPerSymbol(Samples.Interleaved(InChannel(samples)), 2 * SamplesPerSymbol);

    /// <summary>The samples without their neighbours, valid until the receiver's next call.</summary>
    public ReadOnlySpan<Complex32> InChannel(Complex32[] samples) => Filtered(samples, _channelFilter);

    /// <param name="guide">An earlier part of the same signal, whose filter and carrier save a search.</param>
    public virtual Demodulation? Demodulate(Complex32[] samples, Demodulation? guide)
    {
        int symbols = samples.Length / SamplesPerSymbol;
        if (symbols <= Demodulation.FewestSymbols || !float.IsNormal((float)Samples.MeanPower(samples)))
        {
            return null;
        }

        if (Filters.Count == 1 || 2 * guide?.Count > Math.Min(symbols, ProbeSymbols))
        {
            return Run(samples, guide?.Filter ?? Filters[0], guide);
        }

        int skipped = Math.Max(0, symbols - ProbeSymbols) / 2 * SamplesPerSymbol;
        var probe = samples[skipped..^skipped];
        var best = Best(Filters.Take(Starters).Select(filter => Run(probe, filter, guide)));
        if (best is { IsLocked: true })
        {
            guide = best;
            best = Best([best, .. Filters.Skip(Starters).Select(filter => Run(probe, filter, guide))]);
        }

        return skipped == 0 ? best : Run(samples, best?.Filter ?? Filters[0], guide);
    }

    protected static float[] EnergyPerSymbol(ReadOnlySpan<float> values, int valuesPerSymbol)
    {
        float[] energies = new float[values.Length / valuesPerSymbol];
        for (int k = 0; k < energies.Length; k++)
        {
            energies[k] = TensorPrimitives.SumOfSquares(values.Slice(k * valuesPerSymbol, valuesPerSymbol));
        }

        return energies;
    }

    /// <summary>
    /// Room for a passing result, valid until the next call. Fresh memory for each would cost more than the work.
    /// </summary>
    protected Span<Complex32> Scratch(int count)
    {
        if (_scratch.Length < count)
        {
            _scratch = new Complex32[count];
        }

        return _scratch.AsSpan(0, count);
    }

    /// <summary>In <see cref="Scratch"/>, unless there is no filter.</summary>
    protected ReadOnlySpan<Complex32> Filtered(Complex32[] samples, Fir? filter)
    {
        var filtered = filter is null ? samples : Scratch(samples.Length);
        filter?.Convolve<Complex32>(samples, filter.Delay, filtered);
        return filtered;
    }

    /// <summary>Tries each likely clock until one gives a clear result.</summary>
    protected Demodulation? WithBestClock(float[] squares, Func<SymbolClock, Demodulation?> demodulate)
    {
        Demodulation? best = null;
        var clocks = SymbolClock.Candidates(squares, SamplesPerSymbol);
        foreach (var clock in clocks.Where(clock => clock.Times.Length >= Demodulation.FewestSymbols))
        {
            best = Best([best, demodulate(clock)]);
            if (best?.Score > ClearScore && best.Count > ProbeSymbols / 2)
            {
                break;
            }
        }

        return best;
    }

    /// <summary>Null where the samples give nothing to work on.</summary>
    protected abstract Demodulation? Run(Complex32[] samples, ReceiveFilter filter, Demodulation? guide);

    // A result that is locked beats any that is not.
    private static Demodulation? Best(IEnumerable<Demodulation?> results) => results
        .OfType<Demodulation>()
        .Where(result => double.IsFinite(result.Score))
        .MaxBy(result => (result.IsLocked, Merit(result)));

    private static double Merit(Demodulation result) =>
        result.MeanScore(result.Steady) - (result.Filter.IsNarrow ? NarrowHandicap : 0);
}
