using TestBench.Engine.Analysis;
using TestBench.Engine.Dsp;

namespace TestBench.StepDefinitions.Shared;

/// <summary>What an FSK transmitter was asked to send. A suite's When step notes it on the trial.</summary>
/// <param name="Levels">The outermost are ±1.</param>
internal sealed record SentLevels(float[] Levels, double SymbolRateHz, double OuterDeviationHz);

/// <summary>What a PSK or QAM transmitter was asked to send. A suite's When step notes it on the trial.</summary>
/// <param name="ReceiveFilter">What the specification puts before the sampler, at the output's rate; null for nothing.</param>
internal sealed record SentPoints(Complex32[] Points, double SymbolRateHz, Fir? ReceiveFilter = null);

/// <summary>The modulation quality of the device's IQ output, at whatever delay, gain and carrier phase it comes.</summary>
[Binding]
internal sealed class ModulationSteps(Bench bench)
{
    private const string NotFound = "the symbols that were sent are not all in the answer";

    private int _skippedSymbols = 50;
    private double? _nominalCarrierHz;
    private (DataStream Of, FskFit? Fit)? _fsk;
    private (DataStream Of, VectorFit? Fit)? _vectors;

    private double SampleRateHz =>
        bench.Trial.OutputAs<IqStream>().SampleRateHz ?? throw new InputException("this step needs samples with a sample rate");

    private FskFit? Fsk =>
        (_fsk = ReferenceEquals(_fsk?.Of, bench.Trial.Output) ? _fsk : (bench.Trial.Output, FitFsk()))!.Value.Fit;

    private VectorFit? Vectors =>
        (_vectors = ReferenceEquals(_vectors?.Of, bench.Trial.Output) ? _vectors : (bench.Trial.Output, FitVectors()))!.Value.Fit;

    private Drivers.Route Route => bench.RouteOf(bench.Trial.LastCall);

    [Given($"the analyser leaves out {Number} symbols at each end")]
    public void Skip(int count) => _skippedSymbols = count;

    [Given($"the carrier is {Frequency} unless the rig gives it")]
    public void NominalCarrier(string frequency) => _nominalCarrierHz = ParseHertz(frequency);

    [Then($"the deviation of the outer symbols is {Bounds} Hz")]
    public void Deviation(Limit limit) => Judge("deviation", "Hz", limit, Fsk?.Figures.Deviation);

    /// <summary>The rms error at the symbol centres, over the nominal deviation of the outer symbols.</summary>
    [Then($"the modulation fidelity is {Bounds} %")]
    public void Fidelity(Limit limit) =>
        Judge("modulation fidelity", "%", limit,
            Fsk?.Figures.RmsError * (100 / bench.Trial.Noted<SentLevels>().OuterDeviationHz));

    [Then($"the frequency error of the FSK signal is {Bounds} (Hz|ppm)")]
    public void FrequencyError(Limit limit, string unit)
    {
        double hertzPerUnit = unit == "Hz" ? 1 : 1e-6 * (Route.CarrierHz ?? _nominalCarrierHz
            ?? throw new InputException("ppm needs a carrier: add 'Given the carrier is <frequency> unless the rig gives it'"));
        Judge("frequency error", unit, limit, Fsk?.Figures.Offset.Widened(Route.FrequencyUncertaintyHz) * (1 / hertzPerUnit));
    }

    [Then($"the EVM at the symbol centres is {Bounds} %")]
    public void Evm(Limit limit) => Judge("EVM", "%", limit, Vectors?.Figures.Evm * 100);

    [Then($"the envelope varies by {Bounds} % peak to peak")]
    public void Envelope(Limit limit)
    {
        bench.RequireDigitalRoute();
        bench.MeasureWorst("envelope variation", "%", limit, trial =>
        {
            float[] power = trial.OutputIq.Length > 0 ? Samples.Powers(trial.OutputIq) : [0];
            return (100 * (Math.Sqrt(power.Max()) - Math.Sqrt(power.Min())) / Math.Sqrt(power.Average()), null);
        });
    }

    [Then($"the report shows the eye diagram of the (frequency|I rail) as {Quoted}")]
    public void ShowEye(string quantity, string title)
    {
        if ((quantity == "frequency" ? Fsk?.Eye : Vectors?.Eye) is { } eye)
        {
            bench.Record.Plot(SignalPlots.Eye(title, eye));
        }
    }

    [Then($"the report shows the symbol centres as {Quoted}")]
    public void ShowConstellation(string title)
    {
        if (Vectors is { } fit)
        {
            Complex32[] targets =
                [.. fit.Ideal.DistinctBy(point => (MathF.Round(point.Real, 3) + 0f, MathF.Round(point.Imaginary, 3) + 0f))];
            bench.Record.Plot(ConstellationSteps.Diagram(title, "device", fit.Received, targets));
        }
    }

    private void Judge(string name, string unit, Limit limit, Estimate? figure)
    {
        bench.JudgeFirstTrialAlone();
        bench.MeasureAverage(name, unit, limit, figure ?? Estimate.None, figure is null ? NotFound : null);
    }

    // The change of phase over one symbol, with no IF filter.
    private FskFit? FitFsk()
    {
        var sent = bench.Trial.Noted<SentLevels>();
        double samplesPerSymbol = SampleRateHz / sent.SymbolRateHz;
        var oneSymbol = double.IsInteger(samplesPerSymbol)
            ? new Fir([.. Enumerable.Repeat((float)(sent.SymbolRateHz / Math.Tau), (int)samplesPerSymbol)])
            : throw new InputException("this step needs a whole number of samples a symbol");
        float[] frequencyHz = oneSymbol.Centred(FmDiscriminator.Demodulate(bench.Trial.OutputIq));
        return KnownSymbols.FitFsk(frequencyHz, samplesPerSymbol, sent.Levels, _skippedSymbols);
    }

    private VectorFit? FitVectors()
    {
        var sent = bench.Trial.Noted<SentPoints>();
        return KnownSymbols.FitVectors(bench.Trial.OutputIq, SampleRateHz / sent.SymbolRateHz, sent.Points, _skippedSymbols,
            sent.ReceiveFilter);
    }
}
