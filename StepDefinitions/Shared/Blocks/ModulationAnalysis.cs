using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;

namespace TestBench.StepDefinitions.Shared.Blocks;

/// <summary>What an FSK transmitter was asked to send. A suite's When step puts it on the answer.</summary>
/// <param name="Levels">The outermost are ±1.</param>
internal sealed record SentLevels(float[] Levels, double SymbolRateHz, double OuterDeviationHz) : IFact
{
    public static string WhenMissing => "this step must know the FSK symbols; use a suite's When step that has them sent";
}

/// <summary>What a PSK or QAM transmitter was asked to send. A suite's When step puts it on the answer.</summary>
/// <param name="ReceiveFilter">What the specification puts before the sampler, at the output's rate; null for nothing.</param>
internal sealed record SentPoints(Complex32[] Points, double SymbolRateHz, Fir? ReceiveFilter = null) : IFact
{
    public static string WhenMissing => "this step must know the PSK or QAM symbols; use a suite's When step that has them sent";
}

/// <summary>Fits the symbols that were sent to the device's IQ output, at any delay, gain and carrier phase.</summary>
/// <param name="skippedSymbols">Left out at each end.</param>
internal sealed class ModulationAnalysis(int skippedSymbols) : IFact
{
    // A fit of gain, phase, frequency and timing to fewer symbols takes up much of the error that it should show.
    private const int FewestSymbols = 48;

    private static readonly ModulationAnalysis Usual = new(skippedSymbols: 50);

    public static string WhenMissing => "no Given step has said how many symbols the analyser leaves out";

    public static ModulationAnalysis For(Bench bench) => bench.FindSetUp<ModulationAnalysis>() ?? Usual;

    /// <summary>A figure of a fit, which fails if there was none.</summary>
    public static Reading Read(Estimate? figure) =>
        figure is { } estimate ? Reading.Of(estimate) : Reading.Missing("the symbols that were sent are not all in the answer");

    /// <summary>Null if the symbols are not found.</summary>
    public FskFit? Fsk(Answer answer) => answer.Derived(FitFsk);

    /// <summary>Null if the symbols are not found.</summary>
    public VectorFit? Vectors(Answer answer) => answer.Derived(FitVectors);

    private static double SampleRateHz(Answer answer) =>
        answer.OutputAs<IqStream>().SampleRateHz ?? throw new InputException("this step needs samples with a sample rate");

    private void RequireEnough(int symbols) => Guard.That(
        symbols - (2L * skippedSymbols) >= FewestSymbols,
        $"{symbols} symbols are too few to measure: it takes {FewestSymbols}, besides the {skippedSymbols} left out at each end");

    // The change of phase over one symbol, with no IF filter.
    private FskFit? FitFsk(Answer answer)
    {
        var sent = answer.Fact<SentLevels>();
        RequireEnough(sent.Levels.Length);
        double samplesPerSymbol = SampleRateHz(answer) / sent.SymbolRateHz;
        Guard.That(double.IsInteger(samplesPerSymbol), "this step needs a whole number of samples a symbol");
        float hertzPerRadian = (float)(sent.SymbolRateHz / Math.Tau);
        var oneSymbol = new Fir([.. Enumerable.Repeat(hertzPerRadian, (int)samplesPerSymbol)]);
        float[] frequencyHz = oneSymbol.Centred(FmDiscriminator.Demodulate(answer.Iq));
        return KnownSymbols.FitFsk(frequencyHz, samplesPerSymbol, sent.Levels, skippedSymbols);
    }

    private VectorFit? FitVectors(Answer answer)
    {
        var sent = answer.Fact<SentPoints>();
        RequireEnough(sent.Points.Length);
        double samplesPerSymbol = SampleRateHz(answer) / sent.SymbolRateHz;
        return KnownSymbols.FitVectors(answer.Iq, samplesPerSymbol, sent.Points, skippedSymbols, sent.ReceiveFilter);
    }
}
