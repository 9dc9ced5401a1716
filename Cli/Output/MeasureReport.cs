using TestBench.Engine.Captures;
using TestBench.Engine.Measurements;
using TestBench.Engine.SignalFiles;
using TestBench.Reports.Html;
using TestBench.Reports.Record;
using TestBench.Runner.Plots;

namespace TestBench.Cli.Output;

/// <summary>One analysis of a capture as a table, as JSON and as a page.</summary>
internal sealed class MeasureReport(CapturedSignal capture, AnalyserSettings settings, CaptureAnalysis analysis)
{
    private const int MostLevelsShown = 1500;

    public bool HasSignal => analysis.HasSignal;

    private double Seconds => analysis.Samples / capture.SampleRateHz!.Value;

    private string NoSignal =>
        $"no signal: nothing in {capture.Name} demodulates as {settings.Format.Name} at {settings.SymbolRateHz} Bd"
        + (Seconds * settings.SymbolRateHz > Demodulation.FewestSymbols
            ? ""
            : $"; it lasts less than the {Demodulation.FewestSymbols} symbols that takes");

    private IEnumerable<string> Notices => HasSignal ? analysis.Warnings : [NoSignal, .. analysis.Warnings];

    public void PrintJson() => Terminal.Json(new
    {
        File = capture.Name,
        capture.Format,
        capture.SampleRateHz,
        capture.CentreHz,
        analysis.Samples,
        Modulation = settings.Format.Name,
        settings.Input,
        settings.SymbolRateHz,
        Signal = HasSignal,
        analysis.Bursts,
        analysis.Symbols,
        Filter = analysis.Example?.Filter.Name,
        Measurements = analysis.Figures.ToDictionary(
            figure => figure.Name, figure => new { figure.Estimate.Value, figure.Unit, figure.Estimate.Uncertainty }),
        Warnings = Notices,
    });

    public void PrintTable()
    {
        Terminal.Columns(Facts().Select(fact => new[] { fact.Name, Wording.Plain(fact.Value) }), indent: "");
        foreach (string notice in Notices)
        {
            Console.WriteLine(notice == NoSignal ? Wording.Plain(notice) : $"Warning: {Wording.Plain(notice)}");
        }
    }

    public string Html() =>
        FigurePage.Render($"{Path.GetFileName(capture.Name)} as {settings.Format.Name}", Facts(), Plots(), Notices);

    // The uncertainty to two digits, and the value to the same place.
    private static string InWords(Estimate estimate, string unit)
    {
        int places = estimate.Uncertainty > 0 ? Math.Clamp(1 - (int)Math.Floor(Math.Log10(estimate.Uncertainty)), 0, 4) : 4;
        string Fixed(double value) => (Math.Round(value, places) + 0.0).ToString($"F{places}", null);
        return $"{Fixed(estimate.Value)} ± {Fixed(estimate.Uncertainty)} {unit}";
    }

    private IEnumerable<NamedValue> Facts()
    {
        yield return new("Capture",
            $"{capture.Format}, {analysis.Samples} samples at {Wording.Quantity(capture.SampleRateHz!.Value, "Hz", 9)}"
            + (capture.CentreHz is { } centreHz ? $", centred on {Wording.Quantity(centreHz / 1e6, "MHz", 10)}" : ""));
        if (analysis.Example is not { } example)
        {
            yield break;
        }

        yield return new("Demodulated",
            $"{analysis.Symbols} symbols in {analysis.Bursts} burst{(analysis.Bursts == 1 ? "" : "s")}, "
            + $"{Math.Min(100, 100 * analysis.Symbols / settings.SymbolRateHz / Seconds):0.#} % "
            + $"of the capture's {Wording.Quantity(Seconds, "s")}");
        yield return new("Receive filter", example.Filter.Name);
        foreach (var figure in analysis.Figures)
        {
            yield return new(figure.Label, InWords(figure.Estimate, figure.Unit));
        }

        yield return new("Uncertainties", settings.ReferenceUncertaintyPpm > 0
            ? "expanded, k = 2"
            : "expanded, k = 2, taking the recorder's clock as true");
    }

    private IEnumerable<Plot> Plots()
    {
        if (analysis.Spectrum is { } spectrum)
        {
            yield return SignalPlots.Spectrum(
                "Spectrum", "signal", spectrum, settings.Mask, analysis.CarrierHz, analysis.TunedHz, analysis.ReachHz);
        }

        if (analysis.Example is not { } example)
        {
            yield break;
        }

        var eye = example.Eye();
        yield return SignalPlots.Eye("Eye diagram", eye);
        yield return ScatterPlot(example.Scatter(), eye.Quantity);
    }

    private Plot ScatterPlot(MathNet.Numerics.Complex32[] points, string quantity)
    {
        if (settings.Format.Points is { } constellation)
        {
            var ideal = settings.Format.IsPiOver4 ? null : constellation.Points.ToArray();
            return ConstellationPlot.Of("Constellation", "received", points, ideal);
        }

        var shown = points.Take(MostLevelsShown).ToArray();
        float[] numbers = Array.ConvertAll(shown, point => point.Real);
        float[] levels = Array.ConvertAll(shown, point => point.Imaginary);
        return new Plot("Levels at the symbol centres", "Symbol", quantity, [new("received", SeriesStyle.Dots, numbers, levels)]);
    }
}
