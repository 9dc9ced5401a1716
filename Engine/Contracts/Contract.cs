using System.IO.Enumeration;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Contracts;

/// <summary>
/// What a device owes for one function, and what it is free in. The tables on the suite's page, the coverage that
/// <c>qualify</c> checks, and the faults and sound variants that it generates all come from here.
/// </summary>
internal sealed record Contract
{
    /// <summary>Beyond the wrap of a 16-bit counter.</summary>
    public const int UsualInputLength = (1 << 16) + 1;

    /// <summary>
    /// Narrows a parameter to the values that a device must take: some choices, or the two ends of a range. Its other values
    /// are the reference's own. A parameter that is not named here is required in full.
    /// </summary>
    public Setting[] Values { get; init; } = [];

    /// <summary>Pairs of choices that do not go together.</summary>
    public Setting[][] Excluded { get; init; } = [];

    /// <summary>The length of stream that a device must take in one call. Raise it beyond the format's longest counter.</summary>
    public int InputLength { get; init; } = UsualInputLength;

    /// <summary>
    /// The shortest word in which the suite's own scenarios may send long signals to a device that asks for short words, even
    /// without noise. Give it only if none of their limits could feel that rounding.
    /// </summary>
    public int? InputBits { get; init; }

    /// <summary>
    /// Likewise, such a device may round its output to 16 bits of the peak. A freedom of word length is not enough for that:
    /// rounding erases what leaks through a stop band, and would let a poor filter pass.
    /// </summary>
    public bool OutputMayBeRounded { get; init; }

    /// <summary>What else a device must cope with.</summary>
    public Demand[] Demands { get; init; } = [];

    public Freedom[] Freedoms { get; init; } = [];

    public Exemption[] Exemptions { get; init; } = [];

    public Example? Example { get; init; }

    /// <summary>The values of a parameter that must reach the device: its choices, or the ends of its range.</summary>
    public Setting[] Required(Parameter parameter)
    {
        Setting[] named = [.. Values.Where(setting => setting.Name == parameter.Name).Select(parameter.Adopt)];
        return named.Length > 0 ? named : [.. parameter.Landmarks];
    }

    /// <summary>The freedoms that hold for one call.</summary>
    public IEnumerable<Freedom> FreedomsIn(FunctionCall call) => Freedoms.Where(freedom => freedom.HoldsIn(call));

    public bool IsExempt(string name) =>
        Exemptions.Any(exemption => FileSystemName.MatchesSimpleExpression(exemption.Pattern, name, ignoreCase: false));
}

/// <summary>Cases or generated faults that do not apply to a function. The suite's page prints the reason.</summary>
/// <param name="Pattern">Their name as <c>qualify</c> prints it. It may hold <c>*</c>.</param>
internal sealed record Exemption(string Pattern, string Why);

/// <summary>A short input for the suite's page, where it stands beside the reference's answer.</summary>
/// <param name="About">What the input is, for one that is too long to print whole.</param>
internal sealed record Example(DataStream Input, Setting[] Settings, string? About = null);
