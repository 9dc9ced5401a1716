using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using TestBench.Engine.SignalFiles;

namespace TestBench.Engine.Captures;

/// <summary>Turns a receiver's figures, which are relative to the tuner and its clock, into those that the user reads.</summary>
internal sealed class ReportedFigures(Tuner tuner, AnalyserSettings settings, CapturedSignal capture)
{
    // Symbols that lock cannot err by more than this, unless the slow carrier has lost the one that the decisions followed.
    private const double LargestErrorInSpacings = 0.42;

    private static readonly string[] ErrorFigures =
        [Figure.Evm, Figure.EvmEqualised, "mer", "dcOffset", "iqImage", "iqGainImbalance", "quadratureError"];

    public static bool LacksSteadyCarrier(BurstFigures gathered, ModulationFormat format)
    {
        double evmPercent = gathered.ValueOf(gathered.ValueOf(Figure.EvmEqualised) > 0 ? Figure.EvmEqualised : Figure.Evm);
        return evmPercent > 100 * LargestErrorInSpacings * format.Points?.MinimumDistance;
    }

    public List<Figure> Of(BurstFigures gathered, List<string> warnings)
    {
        List<Figure> figures = [.. gathered.Figures.SelectMany(Referred)];
        if (LacksSteadyCarrier(gathered, settings.Format))
        {
            warnings.Add("the carrier's phase jumps or wanders too fast to serve as a reference, so there is no EVM");
            figures.RemoveAll(figure => ErrorFigures.Contains(figure.Name));
        }

        if (gathered.Spectrum is { } spectrum)
        {
            figures.AddRange(new SpectrumFigures(spectrum, gathered.CarrierHz, tuner, settings).Measure(warnings));
        }
        else if (settings.Input != InputKind.Discriminator)
        {
            warnings.Add("the bursts are too short for a spectrum; a wider --rbw may do");
        }

        figures.RemoveAll(figure => !figure.IsFinite);
        return figures;
    }

    private IEnumerable<Figure> Referred(Figure figure)
    {
        var estimate = figure.Estimate;
        switch (figure.Name)
        {
            case Figure.FrequencyError:
                estimate += tuner.Channel.CentreHz;
                estimate = estimate.Widened(1e-6 * settings.ReferenceUncertaintyPpm * ((capture.CentreHz ?? 0) + estimate.Value));
                estimate = estimate.Widened(1e-6 * capture.RateUncertaintyPpm * estimate.Value);
                return settings is { Input: InputKind.Audio, OffsetHz: null }
                    ? [new Figure("carrierFrequency", "Carrier frequency", "Hz", estimate)]
                    : [figure with { Estimate = estimate + -(settings.OffsetHz ?? 0) }];
            case Figure.SymbolRateError:
                estimate = estimate.Widened(settings.ReferenceUncertaintyPpm).Widened(capture.RateUncertaintyPpm);
                return settings.IsRateEstimated
                    ? [new Figure("symbolRate", "Symbol rate", "Bd", ((estimate * 1e-6) + 1) * settings.SymbolRateHz)]
                    : [figure with { Estimate = estimate }];
            case Figure.Evm:
                double upDb = Decibels.FromAmplitude(1 + (estimate.Uncertainty / estimate.Value));
                var merDb = new Estimate(-Decibels.FromAmplitude(estimate.Value / 100), upDb);
                return [figure, new Figure("mer", "MER", "dB", merDb)];
            default:
                return [figure];
        }
    }
}
