using TestBench.Engine.Bluetooth;

namespace TestBench.StepDefinitions.Suites.BleRfphy;

/// <summary>
/// The standard's decision rule. Its limits allow for a tester of a stated accuracy, so such a tester's reading is judged as it
/// stands. That of a worse one carries its whole uncertainty, and says why.
/// </summary>
internal static class TesterReading
{
    /// <param name="uncertainty">The rig's (k = 2). A digital route has none.</param>
    /// <param name="allowed">The standard's tester accuracy.</param>
    public static Reading ByTester(this Reading reading, double uncertainty, double allowed, string unit)
    {
        if (uncertainty == 0 || !double.IsFinite(reading.Value))
        {
            return reading;
        }

        return uncertainty <= allowed
            ? reading.AsItStands(uncertainty, allowed, unit)
            : reading.Widened(uncertainty).Noting(TesterAccuracy.Miss(uncertainty, allowed, unit));
    }

    private static Reading AsItStands(this Reading reading, double uncertainty, double allowed, string unit) =>
        (reading with { Uncertainty = new Uncertainty(reading.Value, reading.Value, Uncertainty.InLimit) })
            .Noting($"rig ±{Wording.Number(uncertainty, 2)} {unit}, allowed ±{Wording.Number(allowed, 2)} {unit}");

    /// <summary>For a figure that no formula widens: its values at both ends of what the rig may really have done.</summary>
    public static Reading Between(this Reading reading, double oneEnd, double otherEnd, string why)
    {
        double[] values = [reading.Value, oneEnd, otherEnd];
        var interval = new Uncertainty(values.Min(), values.Max(), "from both ends of the rig's uncertainty");
        return (reading with { Uncertainty = interval }).Noting(why);
    }

    private static Reading Noting(this Reading reading, string note) =>
        reading with { Detail = Details.Join(reading.Detail, note) };
}
