using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using TestBench.Engine.Modulation;

namespace TestBench.StepDefinitions.Shared;

/// <summary>Each carrier of the device's composite, through an ideal matched filter and one fitted complex gain.</summary>
[Binding]
internal sealed class CarrierSteps(Bench bench)
{
    // Single precision shows no smaller error.
    private const double LeastEvm = 1e-6;

    [Then($"(?:each carrier|carrier (\\d+)) has a MER of {Bounds} dB")]
    public void Mer(string id, Limit limit) => bench.Judge.WorstOfEach(trial =>
        from carrier in id.Length == 0 ? Carriers.In(trial.Answer) : [Numbered(trial.Answer, id)]
        let evm = new VectorFigures(carrier.Symbols, carrier.Sent.Symbols).Evm
        let mer = Reading.Of(evm, MerDb).OfErrorIn(trial.Answer, limit)
        select new Figure($"MER of carrier {carrier.Sent.Id}", "dB", limit, mer));

    [Then($"the report shows the symbols of carrier (\\d+) as {Quoted}")]
    public void ShowSymbols(string id, string title) => bench.Report.Plot(trial =>
    {
        var carrier = Numbered(trial.Answer, id);
        var atUnitPower = Samples.Scaled(carrier.Symbols, 1 / Math.Sqrt(carrier.Sent.Power));
        return ConstellationPlot.Of(title, "device", atUnitPower, [.. carrier.Sent.Symbols.Distinct()]);
    });

    [Then($"each carrier has its planned power within {Number} dB")]
    public void PlannedPower(double tolerance) =>
        Carriers.JudgePower(bench, "power over plan", "dB", Limit.Within(0, tolerance), sent => sent.Power);

    /// <summary>Shows what no matched filter does: a spur between carriers, a glitch, a drift of level or a cut tail.</summary>
    [Then($"the composite differs from the sum of ideal carriers by at most {Number} % rms and {Number} % peak")]
    public void Remainder(double rms, double peak) => bench.Judge.WorstOfEach(trial =>
    {
        var ideal = ShapedCarrier.Sum(Carriers.In(trial.Answer).Select(carrier => carrier.Ideal()));
        int length = Math.Max(ideal.Length, trial.Answer.Iq.Length);
        var whole = Padding.Slice<Complex32>(trial.Answer.Iq, 0, length);
        float[] errors = ErrorVectors.Powers(whole, Padding.Slice<Complex32>(ideal, 0, length));
        double percent = 100 / Math.Sqrt(Samples.MeanPower(ideal));
        double meanPower = errors.Sum(power => (double)power) / ideal.Length;
        string where = $"at sample {Array.IndexOf(errors, errors.Max())} of {length}";
        return
        [
            new Figure("rms remainder", "%", Limit.AtMost(rms), Reading.Exact(percent * Math.Sqrt(meanPower))),
            new Figure("peak remainder", "%", Limit.AtMost(peak), Reading.Exact(percent * ErrorVectors.Largest(errors), where)),
        ];
    });

    private static double MerDb(double evm) => -Decibels.FromAmplitude(Math.Max(evm, LeastEvm));

    private static ReceivedCarrier Numbered(Answer answer, string id) =>
        Array.Find(Carriers.In(answer), carrier => $"{carrier.Sent.Id}" == id)
        ?? throw new InputException($"no carrier {id} was sent");
}
