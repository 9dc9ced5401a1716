using System.Text.Json.Serialization;

namespace TestBench.Reports.Record;

/// <summary>The values that conform, ends included. At least one end is given.</summary>
internal sealed record Limit(double? Min, double? Max)
{
    public static Limit AtMost(double max) => new(null, max);

    public static Limit AtLeast(double min) => new(min, null);

    public static Limit Between(double min, double max) => new(min, max);

    public static Limit Within(double nominal, double tolerance) => new(nominal - tolerance, nominal + tolerance);

    public static Limit Exactly(double value) => new(value, value);

    /// <summary>The distance to the nearer end; negative outside.</summary>
    public double Margin(double value) =>
        Math.Min(value - Min ?? double.PositiveInfinity, Max - value ?? double.PositiveInfinity);
}

/// <summary>The interval in which the true value lies, and how it was found.</summary>
/// <param name="Method">For example "expanded, k = 2", or a statistical test with its risk.</param>
/// <param name="Statistical">
/// The interval comes from a count of random errors. Such a result is only ever decided by its interval, at the stated
/// risk, whatever decision rule the lab applies to other measurements.
/// </param>
internal sealed record Uncertainty(double Low, double High, string Method, bool Statistical = false)
{
    /// <summary>The method of a reading that is judged as it stands, though it is not exact.</summary>
    public const string NotStated = "not stated";

    /// <summary>The method of a reading whose standard has already allowed for the rig's uncertainty in its limit.</summary>
    public const string InLimit = "allowed for in the limit";

    /// <summary>
    /// The counts behind a statistical interval. The interval is made to be safe against a false pass, and is far too
    /// wide to tell two runs apart; the counts can.
    /// </summary>
    public ErrorTally? Tally { get; init; }

    /// <summary>A count or a comparison of digital data, which has no uncertainty.</summary>
    public static Uncertainty Exact(double value) => new(value, value, "exact");

    /// <summary>value ± U, where U is the expanded uncertainty at coverage factor 2.</summary>
    public static Uncertainty Expanded(double value, double expanded) =>
        new(value - expanded, value + expanded, "expanded, k = 2");
}

/// <param name="Trials">The bits, symbols or frames judged.</param>
/// <param name="SquaredBursts">Σk² over the bursts, of k errors each: the variance of <paramref name="Errors"/>.</param>
internal sealed record ErrorTally(long Errors, long Trials, double SquaredBursts);

/// <summary>One judged figure of the device under test.</summary>
internal sealed record Measurement
{
    public required string Name { get; init; }

    /// <summary>Not a number where the device's answer gave no figure. Only a finite value can pass.</summary>
    public required double Value { get; init; }

    /// <summary>Empty for a plain ratio.</summary>
    public required string Unit { get; init; }

    public required Limit Limit { get; init; }

    public required Uncertainty Uncertainty { get; init; }

    /// <summary>Whose limit this is: the document's, a named standard's or a bench convention.</summary>
    public required string Basis { get; init; }

    public required Verdict Verdict { get; init; }

    /// <summary>What helps to find the cause, such as the first differing bit.</summary>
    public string? Detail { get; init; }

    /// <summary>How the author of the scenario can get a decision. It is no part of a certificate.</summary>
    public string? Advice { get; init; }

    /// <summary>Any device, or a dead one, would meet the limit, so its pass shows nothing.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool CannotFail { get; init; }

    /// <summary>The operator has given the value. The bench has not measured it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool ByOperator { get; init; }

    public double Margin => Limit.Margin(Value);
}

/// <summary>A figure of the reference or of theory, shown beside the device's. It never counts towards a verdict.</summary>
internal sealed record Comparison(string Name, double Value, string Unit);
