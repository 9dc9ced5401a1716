using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.MultilevelCoding;

/// <summary>The reference coder of EP 0 584 865. The properties are its parts, which the functions' handlers wire.</summary>
internal sealed class MultilevelCodingModem : ReferenceModem
{
    public SchemeTable Schemes { get; init; } = new();

    public PulseModem Pulses { get; init; } = new();
}
