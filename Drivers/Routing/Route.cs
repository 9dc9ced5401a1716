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

    public double FrequencyUncertaintyHz => (CarrierHz ?? 0) * ReferenceUncertaintyPpm * 1e-6;
}
