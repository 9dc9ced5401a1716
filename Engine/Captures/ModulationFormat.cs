using TestBench.Engine.Modulation;
using TestBench.Engine.Synchronisation;
using TestBench.Engine.Text;

namespace TestBench.Engine.Captures;

/// <summary>A modulation that the analyser knows. It has either <see cref="Levels"/> or <see cref="Points"/>.</summary>
internal sealed record ModulationFormat(string Name)
{
    // P25 and DMR: dibits 00, 01, 10 and 11 are +1, +3, −1 and −3.
    public static Pam Dibits { get; } = new(1 / 3f, 1, -1 / 3f, -1);

    public static IReadOnlyList<ModulationFormat> All { get; } =
    [
        new("c4fm") { Levels = Dibits, SymbolRateHz = 4800, OuterDeviationHz = 1800, ChannelSpacingHz = 12_500 },
        new("cqpsk")
        {
            Points = Constellation.Psk(4), Symmetry = 4, IsPiOver4 = true, SymbolRateHz = 4800, ChannelSpacingHz = 6250,
        },
        new("fsk2") { Levels = new(-1, 1) },
        new("fsk4") { Levels = Dibits },
        new("bpsk") { Points = Constellation.Psk(2), Symmetry = 2 },
        new("qpsk") { Points = Constellation.Psk(4, Math.PI / 4), Symmetry = 4 },
        new("8psk") { Points = Constellation.Psk(8), Symmetry = 8 },
        new("16psk") { Points = Constellation.Psk(16), Symmetry = 16 },
        new("16qam") { Points = Constellation.Qam(16), Symmetry = 4 },
        new("64qam") { Points = Constellation.Qam(64), Symmetry = 4 },
        new("256qam") { Points = Constellation.Qam(256), Symmetry = 4 },
    ];

    /// <summary>The frequencies of FSK, with the outermost at ±1.</summary>
    public Pam? Levels { get; init; }

    public Constellation? Points { get; init; }

    /// <summary>The number of rotations that leave the constellation as it was.</summary>
    public int Symmetry { get; init; }

    /// <summary>Every other symbol is turned by π/4, and the data is in the steps.</summary>
    public bool IsPiOver4 { get; init; }

    /// <summary>Null unless the format fixes it.</summary>
    public double? SymbolRateHz { get; init; }

    /// <inheritdoc cref="SymbolRateHz"/>
    public double? OuterDeviationHz { get; init; }

    /// <inheritdoc cref="SymbolRateHz"/>
    public double? ChannelSpacingHz { get; init; }

    public int Order => Points is null ? Levels!.Levels.Length : Points.Points.Length;

    public bool IsQam => Order > Symmetry && Points is not null;

    /// <summary>Its points lie so close that carrier and timing take more work to find.</summary>
    public bool IsDense => IsQam || Order > 8;

    /// <summary>The power that strips the modulation of PSK or QAM.</summary>
    public MthPowerCarrier CarrierRecovery => new(Symmetry, isHalfStepOff: IsQam || Points![0].Imaginary > 0);

    /// <summary>FSK whose tones may lie any distance apart.</summary>
    public bool HasFreeDeviation => Levels is not null && OuterDeviationHz is null;

    /// <summary>Also reads the usual spellings, such as 8-PSK, QAM16 and 2FSK.</summary>
    public static ModulationFormat Named(string name)
    {
        static string Key(string text) =>
            string.Concat(text.ToUpperInvariant().Where(char.IsLetter).Concat(text.Where(char.IsDigit)));

        return All.FirstOrDefault(format => Key(format.Name) == Key(name))
            ?? throw new InputException(Spelling.Unknown("modulation", name, All.Select(format => format.Name)));
    }
}
