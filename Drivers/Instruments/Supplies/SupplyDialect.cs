using System.Globalization;

namespace TestBench.Drivers.Instruments.Supplies;

/// <summary>The commands for one channel of one family of supplies. {0} stands for a value.</summary>
internal sealed record SupplyDialect
{
    private static readonly (string Name, string[] Makers)[] Families =
    [
        ("keysight", ["KEYSIGHT", "AGILENT"]),
        ("rigol", ["RIGOL"]),
        ("siglent", ["SIGLENT"]),
        ("rohde-schwarz", ["ROHDE", "HAMEG"]),
        ("generic", [""]),
    ];

    public static string[] Names { get; } = [.. Families.Select(family => family.Name)];

    /// <summary>Makes the channel the one that the other commands mean; null where they name it themselves.</summary>
    public string? Select { get; init; }

    public string SetVoltage { get; init; } = "VOLT {0}";

    public string GetVoltage { get; init; } = "VOLT?";

    public string SetCurrent { get; init; } = "CURR {0}";

    public string GetCurrent { get; init; } = "CURR?";

    public string SetOutput { get; init; } = "OUTP {0}";

    public string GetOutput { get; init; } = "OUTP?";

    public string MeasureVoltage { get; init; } = "MEAS:VOLT?";

    public string MeasureCurrent { get; init; } = "MEAS:CURR?";

    /// <summary>Where <see cref="GetOutput"/> gives a hexadecimal status word: the bit of this output.</summary>
    public int? OutputBit { get; init; }

    public static string NameFor(string identity) =>
        Families.First(family => family.Makers.Any(maker => identity.Contains(maker, StringComparison.OrdinalIgnoreCase))).Name;

    /// <param name="channel">Null for a supply with one output, which may know no command that selects it.</param>
    public static SupplyDialect Of(string name, int? channel) => (name, channel) switch
    {
        ("siglent", _) => Siglent(channel ?? 1),
        (_, null) => new SupplyDialect(),
        ("keysight", _) => WithChannelList($"(@{channel})"),
        _ => new SupplyDialect { Select = $"INST:NSEL {channel}" },
    };

    /// <summary>Null for a reply that says neither on nor off.</summary>
    public bool? IsOn(string reply)
    {
        if (OutputBit is not { } bit)
        {
            return reply.ToUpperInvariant() switch { "1" or "+1" or "ON" => true, "0" or "+0" or "OFF" => false, _ => null };
        }

        string digits = reply.StartsWith("0x", StringComparison.OrdinalIgnoreCase) ? reply[2..] : reply;
        bool isWord = int.TryParse(digits, NumberStyles.HexNumber, CultureInfo.InvariantCulture, out int status);
        return isWord ? (status & (1 << bit)) != 0 : null;
    }

    private static SupplyDialect WithChannelList(string list) => new()
    {
        SetVoltage = $"VOLT {{0}},{list}",
        GetVoltage = $"VOLT? {list}",
        SetCurrent = $"CURR {{0}},{list}",
        GetCurrent = $"CURR? {list}",
        SetOutput = $"OUTP {{0}},{list}",
        GetOutput = $"OUTP? {list}",
        MeasureVoltage = $"MEAS:VOLT? {list}",
        MeasureCurrent = $"MEAS:CURR? {list}",
    };

    private static SupplyDialect Siglent(int channel) => new()
    {
        SetVoltage = $"CH{channel}:VOLT {{0}}",
        GetVoltage = $"CH{channel}:VOLT?",
        SetCurrent = $"CH{channel}:CURR {{0}}",
        GetCurrent = $"CH{channel}:CURR?",
        SetOutput = $"OUTP CH{channel},{{0}}",
        GetOutput = "SYST:STAT?",
        OutputBit = channel + 3,
        MeasureVoltage = $"MEAS:VOLT? CH{channel}",
        MeasureCurrent = $"MEAS:CURR? CH{channel}",
    };
}
