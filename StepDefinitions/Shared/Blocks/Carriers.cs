using System.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Modulation;
using TestBench.Engine.Statistics;

namespace TestBench.StepDefinitions.Shared.Blocks;

/// <summary>One carrier of a composite, as it should be.</summary>
internal sealed record SentCarrier(int Id, ShapedCarrier Carrier, Complex32[] Symbols, double Power)
{
    public Complex32[] Modulate() => Carrier.Modulate(Symbols, Power);

    /// <summary>The carrier as a free-running sender delivers it: off its frequency, late, and at a random phase.</summary>
    /// <param name="offset">The frequency error, as a share of the symbol rate.</param>
    public Complex32[] ModulateUnsynchronised(double offset, double latestSymbols, SeededRandom random)
    {
        var detuned = Carrier with { FrequencyHz = Carrier.FrequencyHz + (offset * Carrier.SymbolRateHz) };
        double delaySymbols = random.NextDouble(0, latestSymbols);
        double phaseRadians = random.NextDouble(0, Math.Tau);
        return detuned.Modulate(Symbols, Power, delaySymbols, phaseRadians);
    }
}

/// <summary>What a multi-carrier transmitter was asked to send. A suite's When step puts it on the answer.</summary>
internal sealed record SentCarriers(SentCarrier[] All) : IFact
{
    public static string WhenMissing => "no When step has had the device send several carriers";
}

/// <summary>A carrier of the device's composite, through an ideal matched filter.</summary>
internal sealed record ReceivedCarrier(SentCarrier Sent, Complex32[] Symbols)
{
    /// <summary>The one complex gain that fits best.</summary>
    public Complex Gain => Correlation.Dot(Symbols, Sent.Symbols) / Correlation.Dot(Sent.Symbols, Sent.Symbols);

    public double Power => Gain.Magnitude * Gain.Magnitude;

    /// <summary>What an ideal transmitter with this carrier's own level and phase would have sent.</summary>
    public Complex32[] Ideal() => Sent.Carrier.Modulate(Sent.Symbols, Power, delaySymbols: 0, Gain.Phase);
}

/// <summary>Measures the carriers of a composite that the device has sent.</summary>
internal static class Carriers
{
    public static ReceivedCarrier[] In(Answer answer) => answer.Derived(Receive);

    /// <summary>Judges each carrier's power in dB over a reference of its own.</summary>
    public static void JudgePower(Bench bench, string name, string unit, Limit limit, Func<SentCarrier, double> reference) =>
        JudgePower(bench, name, unit, limit, (sent, _) => reference(sent));

    /// <summary>The same for a reference that differs from trial to trial.</summary>
    public static void JudgePower(
        Bench bench, string name, string unit, Limit limit, Func<SentCarrier, Trial, double> reference) =>
        bench.Judge.WorstOfEach(trial =>
            from carrier in In(trial.Answer)
            let levelDb = Decibels.FromPower(carrier.Power / reference(carrier.Sent, trial))
            select new Figure($"{name}, carrier {carrier.Sent.Id}", unit, limit, Reading.Exact(levelDb)));

    private static ReceivedCarrier[] Receive(Answer answer)
    {
        var composite = answer.RequireDigitalRoute().Iq;
        return Array.ConvertAll(answer.Fact<SentCarriers>().All, sent =>
        {
            var tuned = new TunedCarrier(sent.Carrier, composite, sent.Symbols.Length);
            return new ReceivedCarrier(sent, tuned.Sample(0, sent.Symbols.Length));
        });
    }
}
