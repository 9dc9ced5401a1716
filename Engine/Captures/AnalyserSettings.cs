using TestBench.Engine.Measurements;

namespace TestBench.Engine.Captures;

internal enum InputKind
{
    Iq,

    /// <summary>Real samples of a signal on a carrier, as from a sound card or an SSB receiver.</summary>
    Audio,

    /// <summary>Real samples that stand for frequency, as from an FM receiver.</summary>
    Discriminator,
}

/// <summary>What the analyser is told. It finds all the rest.</summary>
/// <param name="SymbolRateHz">The nominal rate, or <see cref="UnknownRate"/> to have it estimated.</param>
internal sealed record AnalyserSettings(ModulationFormat Format, InputKind Input, double SymbolRateHz)
{
    public const double UnknownRate = 0;

    public bool HasSymbolRate => SymbolRateHz != UnknownRate;

    /// <summary>The rate came from the signal, so there is no nominal one to count an error from.</summary>
    public bool IsRateEstimated { get; init; }

    /// <summary>Decides PSK and QAM after an equaliser, and gives the EVM on both sides of it.</summary>
    public bool Equalises { get; init; }

    /// <summary>Keeps the figures of each burst, besides their average.</summary>
    public bool ListsBursts { get; init; }

    /// <summary>Where the carrier should be: from the capture's centre for IQ, from 0 Hz for audio.</summary>
    public double? OffsetHz { get; init; }

    /// <summary>The receive filter, such as rrc:0.35; null to take whichever fits best.</summary>
    public string? Filter { get; init; }

    /// <summary>The deviation that a discriminator's sample of 1 stands for.</summary>
    public double? FullScaleHz { get; init; }

    /// <summary>Reads the bits as if the spectrum were mirrored.</summary>
    public bool Inverted { get; init; }

    public SpectrumMask? Mask { get; init; }

    /// <summary>
    /// Null for about a 48th of the symbol rate, and exactly that with a mask: for P25, the 100 Hz of its masks.
    /// </summary>
    public double? ResolutionHz { get; init; }

    /// <summary>Null where there is no usual one, and so no adjacent channel to measure.</summary>
    public double? ChannelSpacingHz
    {
        get => field
            ?? Format.ChannelSpacingHz * SymbolRateHz / Format.SymbolRateHz
            ?? (Format.Points is null ? null : 1.5 * SymbolRateHz);
        init;
    }

    /// <summary>The expanded uncertainty of the recorder's clock and tuning.</summary>
    public double ReferenceUncertaintyPpm { get; init; }

    /// <summary>The user has asked for the whole signal, so the analyser may add no filter of its own.</summary>
    public bool IsUnfiltered => string.Equals(Filter?.Trim(), ReceiveFilter.None, StringComparison.OrdinalIgnoreCase);

    public bool FitsSampleRate(double sampleRateHz) => sampleRateHz / SymbolRateHz is >= 1.9 and <= 1e7;
}
