using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;

namespace TestBench.Runner.Judging;

/// <summary>A value that states its uncertainty, or that it has none. No bare number can be judged.</summary>
/// <param name="Value">NaN where the answer gives no such figure, which fails.</param>
/// <param name="Detail">What helps to find the cause, such as the first differing bit.</param>
internal sealed record Reading(double Value, Uncertainty Uncertainty, string? Detail = null)
{
    /// <summary>What a part of a signal's power can be of the whole. A limit above it has mostly lost its minus sign.</summary>
    public static Limit BelowCarrierDb { get; } = Limit.Between(-300, 0);

    /// <summary>The values from a perfect device to a dead one. A limit that takes in all of them shows nothing.</summary>
    public Limit? Possible { get; init; }

    /// <summary>How the scenario's author can get a decision.</summary>
    public string? Advice { get; init; }

    /// <summary>A count, or a figure of digital data that has no noise in it.</summary>
    public static Reading Exact(double value, string? detail = null) => new(value, Uncertainty.Exact(value), detail);

    public static Reading Of(Estimate estimate, string? detail = null) =>
        new(estimate.Value, Uncertainty.Expanded(estimate.Value, estimate.Uncertainty), detail);

    /// <summary>Of several exact values, that with the least margin. One that is no number is the worst of all.</summary>
    /// <param name="detailOf">Is given the index of that value.</param>
    public static Reading WorstAmong(IReadOnlyList<double> values, Limit limit, Func<int, string>? detailOf = null)
    {
        if (values.Count == 0)
        {
            return Missing("the answer holds nothing to judge");
        }

        double MarginOf(int index) => double.IsFinite(values[index]) ? limit.Margin(values[index]) : double.NegativeInfinity;
        int worst = Enumerable.Range(0, values.Count).MinBy(MarginOf);
        return Exact(values[worst], detailOf?.Invoke(worst));
    }

    /// <summary>A figure that the answer does not give.</summary>
    public static Reading Missing(string why) => Of(Estimate.None, why);

    /// <summary>An estimate on another scale, on which its interval need not be symmetric.</summary>
    /// <param name="scale">Rises or falls throughout.</param>
    public static Reading Of(Estimate estimate, Func<double, double> scale)
    {
        double oneEnd = scale(estimate.Value - estimate.Uncertainty);
        double otherEnd = scale(estimate.Value + estimate.Uncertainty);
        var interval = Uncertainty.Expanded(0, 0) with { Low = Math.Min(oneEnd, otherEnd), High = Math.Max(oneEnd, otherEnd) };
        return new Reading(scale(estimate.Value), interval);
    }

    /// <summary>
    /// For the error of an answer to a clean stimulus. On a digital route that error is the device's own, so a value beyond the
    /// limit is exact: one rare, large error convicts, where it would otherwise only widen the uncertainty.
    /// </summary>
    public Reading OfErrorIn(Answer answer, Limit limit)
    {
        bool isDevicesOwn = answer.Route.Digital && answer.FindFact<NoiseLevel>() is null;
        return isDevicesOwn && limit.Margin(Value) < 0 ? this with { Uncertainty = Uncertainty.Exact(Value) } : this;
    }

    /// <summary>Adds an independent uncertainty (k = 2), such as that of the route's level or clock.</summary>
    public Reading Widened(double uncertainty) => uncertainty == 0 || !double.IsFinite(Value) ? this : this with
    {
        Uncertainty = Uncertainty.Expanded(0, 0) with
        {
            Low = Value - double.Hypot(Value - Uncertainty.Low, uncertainty),
            High = Value + double.Hypot(Uncertainty.High - Value, uncertainty),
        },
    };

    /// <summary>For a frequency that is counted against the sample clock of the answer's route.</summary>
    public Reading ByClockOf(Answer answer) => Widened(Math.Abs(Value) * answer.Route.ReferenceUncertaintyPpm * 1e-6);

    /// <summary>A power, or a ratio of powers, in dB.</summary>
    public static Reading InDecibels(Estimate power) => OfPower(power, Decibels.FromPower);

    /// <summary>A power on the logarithmic scale that <paramref name="levelOf"/> gives, such as dBm0.</summary>
    public static Reading OfPower(Estimate power, Func<double, double> levelOf) =>
        Of(power, value => levelOf(Math.Max(value, Decibels.LeastPower)));

    /// <summary>The root of a mean square. Its uncertainty is that of the wider, lower side.</summary>
    public static Reading RootOf(Estimate meanSquare) => Of(meanSquare.Root());
}
