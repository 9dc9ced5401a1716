namespace TestBench.Engine.Contracts;

/// <summary>
/// Something about a stimulus that its samples do not tell, such as its delay. The step that brings it about notes its value,
/// and a <see cref="Demand"/> gives the range that a device must cope with.
/// </summary>
/// <param name="IsZeroUnlessNoted">It is an impairment, whose values add up and of which a clean signal has none.</param>
internal sealed record Circumstance(string Name, string Unit = "", bool IsZeroUnlessNoted = false)
{
    public static Circumstance Level { get; } = new("level", "dB", IsZeroUnlessNoted: true);

    /// <summary>A change of level within one call.</summary>
    public static Circumstance LevelStep { get; } = new("level step", "dB", IsZeroUnlessNoted: true);

    public static Circumstance Delay { get; } = new("delay", "samples", IsZeroUnlessNoted: true);

    public static Circumstance Rotation { get; } = new("carrier phase", "degrees", IsZeroUnlessNoted: true);

    public static Circumstance CarrierOffset { get; } = new("carrier offset", "Hz", IsZeroUnlessNoted: true);

    public static Circumstance CarrierOffsetPerSymbol { get; } =
        new("carrier offset", "cycles a symbol", IsZeroUnlessNoted: true);

    public static Circumstance ClockError { get; } = new("clock error", "ppm", IsZeroUnlessNoted: true);

    public static Circumstance DcOffset { get; } = new("DC offset", IsZeroUnlessNoted: true);

    /// <summary>The circumstances of the shared steps, which a lab's own contract may name.</summary>
    public static IReadOnlyList<Circumstance> Shared { get; } =
        [Level, LevelStep, Delay, Rotation, CarrierOffset, ClockError, DcOffset];
}

/// <summary>The value that a circumstance has in one stimulus.</summary>
internal sealed record Note(Circumstance Circumstance, double Value);
