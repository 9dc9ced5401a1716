using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;

namespace TestBench.StepDefinitions.Shared;

/// <summary>The modulation quality of the device's IQ output, at whatever delay, gain and carrier phase it comes.</summary>
[Binding]
internal sealed class ModulationSteps(Bench bench)
{
    private const int DecimalsOfTargets = 3;

    // An error as large as the signal is that of no signal.
    private static readonly Limit ErrorsInPercent = Limit.Between(0, 100);

    [Given($"the analyser leaves out {Number} symbols at each end")]
    public void Skip(int count) => bench.SetUp(new ModulationAnalysis(count));

    [Given($"the carrier is {Frequency} unless the rig gives it")]
    public void StateCarrier(string frequency) => bench.SetUp(new NominalCarrier(ParseHertz(frequency)));

    [Then($"the deviation of the outer symbols is {Bounds} Hz")]
    public void Deviation(Limit limit) => JudgeFsk("deviation", "Hz", limit, (fit, _) => fit.Figures.Deviation);

    /// <summary>The rms error at the symbol centres, over the nominal deviation of the outer symbols.</summary>
    [Then($"the modulation fidelity is {Bounds} %")]
    public void Fidelity(Limit limit) => JudgeFsk("modulation fidelity", "%", limit, (fit, answer) =>
        fit.Figures.RmsError * (100 / answer.Fact<SentLevels>().OuterDeviationHz));

    [Then($"the frequency error of the FSK signal is {Bounds} (Hz|ppm)")]
    public void FrequencyError(Limit limit, string unit)
    {
        var nominal = bench.FindSetUp<NominalCarrier>();
        JudgeFsk("frequency error", unit, limit, (fit, answer) =>
        {
            var errorHz = fit.Figures.Offset.Widened(answer.Route.FrequencyUncertaintyHz);
            if (unit == "Hz")
            {
                return errorHz;
            }

            double carrierHz = answer.Route.CarrierHz ?? nominal?.Hertz ?? throw new InputException(NominalCarrier.WhenMissing);
            return errorHz * (1e6 / carrierHz);
        });
    }

    [Then($"the EVM at the symbol centres is {Bounds} %")]
    public void Evm(Limit limit)
    {
        var analysis = ModulationAnalysis.For(bench);
        bench.Judge.Worst("EVM", "%", limit, trial =>
        {
            var evm = ModulationAnalysis.Read(analysis.Vectors(trial.Answer)?.Figures.Evm * 100);
            return evm.OfErrorIn(trial.Answer, limit) with { Possible = ErrorsInPercent };
        });
    }

    [Then($"the envelope varies by {Bounds} % peak to peak")]
    public void Envelope(Limit limit) => bench.Judge.Worst("envelope variation", "%", limit, trial =>
    {
        var samples = trial.Answer.RequireDigitalRoute().Iq;
        float[] powers = samples.Length > 0 ? Samples.Powers(samples) : [0];
        double peakToPeak = Math.Sqrt(powers.Max()) - Math.Sqrt(powers.Min());
        return Reading.Exact(100 * peakToPeak / Math.Sqrt(powers.Average())) with { Possible = Limit.AtLeast(0) };
    });

    [Then($"the report shows the eye diagram of the (frequency|I rail) as {Quoted}")]
    public void ShowEye(string quantity, string title)
    {
        var analysis = ModulationAnalysis.For(bench);
        bench.Report.Plot(trial =>
        {
            var eye = quantity == "frequency" ? analysis.Fsk(trial.Answer)?.Eye : analysis.Vectors(trial.Answer)?.Eye;
            return eye is null ? null : SignalPlots.Eye(title, eye);
        });
    }

    [Then($"the report shows the symbol centres as {Quoted}")]
    public void ShowSymbolCentres(string title)
    {
        var analysis = ModulationAnalysis.For(bench);
        bench.Report.Plot(trial => analysis.Vectors(trial.Answer) is { } fit
            ? ConstellationPlot.Of(title, "device", fit.Received, [.. fit.Ideal.DistinctBy(Rounded)])
            : null);
    }

    [Then($"the report shows the constellation of the (stimulus|output) as {Quoted}")]
    public void ShowConstellation(string which, string title) =>
        bench.Report.Plot(trial => ConstellationPlot.Of(title, which, which == "output" ? trial.Answer.Iq : trial.Stimulus.Iq));

    // Adding zero makes −0 and +0 one value.
    private static Complex32 Rounded(Complex32 point) =>
        new(MathF.Round(point.Real, DecimalsOfTargets) + 0f, MathF.Round(point.Imaginary, DecimalsOfTargets) + 0f);

    private void JudgeFsk(string name, string unit, Limit limit, Func<FskFit, Answer, Estimate> figure)
    {
        var analysis = ModulationAnalysis.For(bench);
        bench.Judge.Worst(name, unit, limit, trial =>
        {
            var fit = analysis.Fsk(trial.Answer);
            var reading = ModulationAnalysis.Read(fit is null ? null : figure(fit, trial.Answer));
            return unit == "%" ? reading.OfErrorIn(trial.Answer, limit) with { Possible = ErrorsInPercent } : reading;
        });
    }

    private sealed record NominalCarrier(double Hertz) : IFact
    {
        public static string WhenMissing => "ppm needs a carrier: add 'Given the carrier is <frequency> unless the rig gives it'";
    }
}
