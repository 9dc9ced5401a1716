namespace TestBench.Runner.Judging;

/// <summary>A reading with its name and its limit.</summary>
/// <param name="Unit">Empty for a plain ratio.</param>
internal sealed record Figure(string Name, string Unit, Limit Limit, Reading Reading)
{
    // No quantity on a bench comes near this, in any unit.
    private const double Boundless = 1e30;

    /// <summary>The operator has given the reading, and the bench has only judged it.</summary>
    public bool ByOperator { get; init; }

    /// <summary>Whether the limit takes in every value that the figure can have.</summary>
    public bool CannotFail
    {
        get
        {
            var possible = Reading.Possible ?? PossibleIn(Unit);
            bool missesLow = Limit.Min > (possible.Min ?? -Boundless);
            bool missesHigh = Limit.Max < (possible.Max ?? Boundless);
            return !missesLow && !missesHigh;
        }
    }

    /// <summary>Throws for what only looks like a measurement.</summary>
    public void Check()
    {
        InstrumentMarkers.Refuse(Reading.Value, Name);
        bool isBounded = double.IsFinite(Reading.Uncertainty.Low) && double.IsFinite(Reading.Uncertainty.High);
        if (double.IsFinite(Reading.Value) && !isBounded)
        {
            throw new InputException($"the answer is too short to give the {Name} with any known uncertainty; send more data");
        }
    }

    private static Limit PossibleIn(string unit) => unit switch
    {
        "bits" or "bytes" or "samples" or "symbols" or "fields" or "steps" or "frames" or "packets" or "words" => Limit.AtLeast(0),

        // From thermal noise in 1 Hz to 10 kW.
        "dBm" => Limit.Between(-174, 70),
        "dB" => Limit.Between(-300, 300),
        "dBc" => Reading.BelowCarrierDb,
        _ => new Limit(null, null),
    };
}
