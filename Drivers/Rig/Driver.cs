using TestBench.Drivers.Instruments;
using TestBench.Engine.Functions;

namespace TestBench.Drivers.Rigs;

internal enum SettingType
{
    /// <summary>A text, or a number with or without its unit.</summary>
    Value,
    Flag,
    List,

    /// <summary>An object from names to values.</summary>
    Table,

    /// <summary>A value, or an object from frequencies to values.</summary>
    ByFrequency,
}

/// <summary>One key of a driver's entry in the rig. The loader and the JSON schema are both made from these.</summary>
internal sealed record RigKey(string Key, string Description, SettingType Type = SettingType.Value, bool Required = false)
{
    /// <summary>The words that editors offer; empty for a free value.</summary>
    public string[] Choices { get; init; } = [];
}

/// <summary>A kind of equipment, as the rig names it under <c>driver</c>.</summary>
/// <param name="Create">Checks the settings and makes the instrument. It touches no equipment.</param>
internal sealed record Driver(
    string Name, string Summary, RigKey[] Settings, Func<RigValue, FunctionCatalog, Instrument> Create);
