using MathNet.Numerics;
using TestBench.Engine.Measurements;

namespace TestBench.Engine.Captures;

/// <summary>Gathers the figures and the spectrum of one burst, or of all.</summary>
internal sealed class BurstFigures(Tuner tuner, AnalyserSettings settings)
{
    private const int ResolutionsPerSymbolRate = 48;

    private readonly FigurePool _pool = new();
    private readonly Welch _welch = new(SegmentLength(settings, tuner), overlap: false);

    /// <summary>Relative to the tuner, and taking the recorder's clock as true.</summary>
    public IEnumerable<Figure> Figures => _pool.Figures;

    /// <summary>Null if the signal is too short for the resolution.</summary>
    public Spectrum? Spectrum => _welch.Segments >= 2 ? _welch.ToSpectrum(tuner.RateHz) : null;

    /// <summary>From the tuner's centre.</summary>
    public double CarrierHz => ValueOf(Figure.FrequencyError);

    /// <summary>Zero if there is no such figure.</summary>
    public double ValueOf(string name) => Figures.FirstOrDefault(figure => figure.Name == name)?.Estimate.Value ?? 0;

    public void Add(IEnumerable<Figure> figures, int symbols, ReadOnlySpan<Complex32> samples)
    {
        _pool.Add(figures, symbols);
        if (settings.Input != InputKind.Discriminator)
        {
            _welch.Add(samples);
            _welch.Break();
        }
    }

    // Where the resolution is free, a power of two saves padding each segment.
    private static int SegmentLength(AnalyserSettings settings, Tuner tuner)
    {
        int exact = Welch.SegmentFor(settings.ResolutionHz ?? (settings.SymbolRateHz / ResolutionsPerSymbolRate), tuner.RateHz);
        return settings is { ResolutionHz: null, Mask: null } ? Dsp.Fft.SizeFor(exact * 2 / 3) : exact;
    }
}
