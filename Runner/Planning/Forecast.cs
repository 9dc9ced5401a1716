namespace TestBench.Runner.Planning;

/// <summary>What a rehearsal has found out about one scenario on one rig.</summary>
internal sealed record Forecast(ScenarioSpecification Scenario)
{
    /// <summary><c>not-tested</c> or <c>error</c>, where that is sure whatever the device does; else null.</summary>
    public Verdict? Foregone { get; init; }

    /// <summary>Why it is.</summary>
    public string? Reason { get; init; }

    public int Calls { get; init; }

    /// <summary>What crosses the routes, in both directions.</summary>
    public long Bytes { get; init; }

    /// <summary>On the lines and on the air.</summary>
    public double RouteSeconds { get; init; }

    /// <summary>To make stimuli, to wait and to judge, and for the reference to do the device's work.</summary>
    public double BenchSeconds { get; init; }

    /// <summary>What takes time that no rehearsal can tell, such as an operator.</summary>
    public IReadOnlyList<string> Untimed { get; init; } = [];

    /// <summary>It may leave the bench or the device in a state on which other scenarios build.</summary>
    public bool MayLeaveState { get; init; }

    public double Seconds => RouteSeconds + BenchSeconds;
}
