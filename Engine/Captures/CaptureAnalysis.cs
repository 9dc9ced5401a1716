using TestBench.Engine.Measurements;

namespace TestBench.Engine.Captures;

/// <summary>A part of a capture, counted from its start.</summary>
internal readonly record struct Interval(double StartSeconds, double EndSeconds)
{
    public double Seconds => EndSeconds - StartSeconds;

    public double SecondsSharedWith(Interval other) =>
        Math.Max(0, Math.Min(EndSeconds, other.EndSeconds) - Math.Max(StartSeconds, other.StartSeconds));
}

internal sealed record BurstReading(Interval Time, long Symbols, IReadOnlyList<Figure> Figures);

/// <summary>All that was found in a capture. Without a proved lock, it has a refusal and no figures.</summary>
/// <param name="Settings">As they were given, but for a symbol rate that had to be estimated.</param>
internal sealed record CaptureAnalysis(
    AnalyserSettings Settings, long Samples, IReadOnlyList<Figure> Figures, IReadOnlyList<string> Warnings)
{
    public bool HasSignal => Example is not null;

    public Refusal? Refusal { get; init; }

    public int Bursts { get; init; }

    public long Symbols { get; init; }

    /// <summary>Empty unless the settings ask for it.</summary>
    public IReadOnlyList<BurstReading> EachBurst { get; init; } = [];

    /// <summary>All that the measured signal went through.</summary>
    public IReadOnlyList<string> Filters { get; init; } = [];

    public Demodulation? Example { get; init; }

    /// <summary>Of the bursts, about <see cref="TunedHz"/>.</summary>
    public Spectrum? Spectrum { get; init; }

    public double TunedHz { get; init; }

    /// <summary>How far to either side <see cref="Spectrum"/> is that of the capture.</summary>
    public double ReachHz { get; init; }

    /// <summary>Where the carrier lies in <see cref="Spectrum"/>.</summary>
    public double CarrierHz { get; init; }
}
