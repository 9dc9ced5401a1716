using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;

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

    private static double MerDb(double evm) => -Decibels.FromAmplitude(Math.Max(evm, LeastEvm));

    private static ReceivedCarrier Numbered(Answer answer, string id) =>
        Array.Find(Carriers.In(answer), carrier => $"{carrier.Sent.Id}" == id)
        ?? throw new InputException($"no carrier {id} was sent");
}
