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
internal sealed record AnalyserSettings(ModulationFormat Format, InputKind Input, double SymbolRateHz)
{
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
    public double? ChannelSpacingHz { get; init; } =
        Format.ChannelSpacingHz * SymbolRateHz / Format.SymbolRateHz ?? (Format.Points is null ? null : 1.5 * SymbolRateHz);

    /// <summary>The expanded uncertainty of the recorder's clock and tuning.</summary>
    public double ReferenceUncertaintyPpm { get; init; }
}
