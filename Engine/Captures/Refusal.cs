namespace TestBench.Engine.Captures;

/// <summary>Why a capture gives no figures. The names appear in JSON.</summary>
internal enum RefusalCause
{
    NoSignal,
    TooShort,
    Constant,
    BareCarrier,
    BandEdge,
    SymbolRate,
    Modulation,
    Filter,
    ClosedEye,
}

/// <param name="Reason">A clause for the user.</param>
internal sealed record Refusal(RefusalCause Cause, string Reason)
{
    /// <summary>The rate that the signal seems to have, where one was found.</summary>
    public double? SymbolRateHz { get; init; }

    /// <summary>The modulation that it locks as, where one was found.</summary>
    public string? Modulation { get; init; }
}
