namespace TestBench.Drivers.Routing;

/// <summary>How the rig reaches one device function.</summary>
/// <param name="Description">The equipment's name, or <c>board → sdr</c> for a split route.</param>
/// <param name="Simulated">Some of that equipment is simulated.</param>
/// <param name="Digital">
/// The streams pass unchanged. Through an SDR or a generator they do not: delay, gain, phase and noise are the bench's,
/// so a scenario may judge the signal but never its raw samples.
/// </param>
internal sealed record Route(string Description, bool Simulated, bool Digital)
{
    /// <summary>The radio frequency of a route that is not digital.</summary>
    public double? CarrierHz { get; init; }

    /// <summary>
    /// Expanded uncertainty (k = 2) of the instrument's reference, which sets its carrier and its sample clock.
    /// </summary>
    public double ReferenceUncertaintyPpm { get; init; }

    /// <summary>Expanded uncertainty (k = 2) of the level, cable included.</summary>
    public double LevelUncertaintyDb { get; init; }

    /// <summary>Though the route is not digital, its answers keep their absolute level.</summary>
    public bool KeepsLevel { get; init; }

    public double FrequencyUncertaintyHz => (CarrierHz ?? 0) * ReferenceUncertaintyPpm * 1e-6;

    /// <summary>The level at the device of a stimulus of unit power, on a route that plays the stimulus.</summary>
    public double? UnitLevelDbm { get; init; }

    /// <summary>The carrier first, and then the loss and the settings of each instrument.</summary>
    public IReadOnlyList<Condition> Conditions { get; init; } = [];

    /// <summary>The function's parameters of which the device is not told, and on which the rig is silent.</summary>
    public IReadOnlyList<string> Unsent { get; init; } = [];
}

/// <summary>Something on the bench that a result depends on, in words for the report.</summary>
internal sealed record Condition(string Name, string Value)
{
    public static Condition Carrier(double carrierHz) => new("carrier", $"{carrierHz / 1e6:0.######} MHz");
}
