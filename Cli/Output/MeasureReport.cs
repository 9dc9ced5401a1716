using TestBench.Engine.Captures;
using TestBench.Engine.Measurements;
using TestBench.Engine.SignalFiles;
using TestBench.Reports.Html;
using TestBench.Reports.Record;
using TestBench.Runner.Plots;

namespace TestBench.Cli.Output;

/// <summary>One analysis of a capture as a table, as JSON and as a page.</summary>
internal sealed class MeasureReport(CapturedSignal capture, CaptureAnalysis analysis)
{
    private const int MostLevelsShown = 1500;

    private static readonly string[] FiguresOfBursts =
    [
        Figure.Evm, Figure.EvmEqualised, Figure.Deviation, "outerLevel", "fidelity", Figure.FrequencyError, "carrierFrequency",
        Figure.SymbolRateError, "symbolRate", "level",
    ];

    public bool HasSignal => analysis.HasSignal;

    private double Seconds => analysis.Samples / capture.SampleRateHz!.Value;

    private AnalyserSettings Settings => analysis.Settings;

    private string NoSignal =>
        $"no signal: nothing in {capture.Name} demodulates as {Settings.Format.Name}"
        + (Settings.HasSymbolRate ? $" at {Settings.SymbolRateHz} Bd" : "")
        + $": {analysis.Refusal?.Reason}";

    private IEnumerable<string> Notices => HasSignal ? analysis.Warnings : [NoSignal, .. analysis.Warnings];

    public void PrintJson() => Terminal.Json(new
    {
        File = capture.Name,
        capture.Format,
        capture.SampleRateHz,
        capture.CentreHz,
        analysis.Samples,
        Modulation = Settings.Format.Name,
        Settings.Input,
        SymbolRateHz = Settings.HasSymbolRate ? Settings.SymbolRateHz : (double?)null,
        SymbolRateEstimated = Settings.IsRateEstimated,
        Signal = HasSignal,
        analysis.Refusal,
        analysis.Bursts,
        analysis.Symbols,
        Filter = analysis.Example?.Filter.Description,
        analysis.Filters,
        Measurements = ByName(analysis.Figures),
        EachBurst = Settings.ListsBursts ? analysis.EachBurst.Select(AsJson) : null,
        Warnings = Notices,
    });

    public void PrintTable()
    {
        Terminal.Columns(Facts().Select(fact => new[] { fact.Name, Wording.Plain(fact.Value) }), indent: "");
        if (analysis.EachBurst.Count > 0)
        {
            Console.WriteLine();
            Terminal.Columns(BurstTable().Select(row => Array.ConvertAll(row, Wording.Plain)), indent: "");
        }

        foreach (string notice in Notices)
        {
            Console.WriteLine(notice == NoSignal ? Wording.Plain(notice) : $"Warning: {Wording.Plain(notice)}");
        }
    }

    public string Html() => FigurePage.Render(
        $"{Path.GetFileName(capture.Name)} as {Settings.Format.Name}", Facts(), Plots(), Notices, [.. BurstTable()]);

    private static object AsJson(BurstReading burst) =>
        new { burst.Time.StartSeconds, burst.Time.Seconds, burst.Symbols, Measurements = ByName(burst.Figures) };

    private static Dictionary<string, object> ByName(IEnumerable<Figure> figures) => figures.ToDictionary(
        figure => figure.Name, object (figure) => new { figure.Estimate.Value, figure.Unit, figure.Estimate.Uncertainty });

    // The uncertainty to two digits, and the value to the same place.
    private static string InWords(Estimate estimate, string unit)
    {
        int places = estimate.Uncertainty > 0 ? Math.Clamp(1 - (int)Math.Floor(Math.Log10(estimate.Uncertainty)), 0, 4) : 4;
        string Fixed(double value) => (Math.Round(value, places) + 0.0).ToString($"F{places}", null);
        return $"{Fixed(estimate.Value)} ± {Fixed(estimate.Uncertainty)} {unit}";
    }

    // The headings, and then a row for each burst. A page has room for the main figures; JSON has them all.
    private IEnumerable<string[]> BurstTable()
    {
        if (analysis.EachBurst.Count == 0)
        {
            yield break;
        }

        List<Figure> columns = [.. analysis.Figures.Where(figure => FiguresOfBursts.Contains(figure.Name))];
        yield return ["Burst", "Start", "Symbols", .. columns.Select(column => column.Label)];
        foreach (var (index, burst) in analysis.EachBurst.Index())
        {
            string Cell(Figure column) => burst.Figures.FirstOrDefault(figure => figure.Name == column.Name) is { } own
                ? InWords(own.Estimate, own.Unit)
                : "";
            yield return [$"{index + 1}", $"{burst.Time.StartSeconds:0.000000} s", $"{burst.Symbols}", .. columns.Select(Cell)];
        }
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
            + $"{Math.Min(100, 100 * analysis.Symbols / Settings.SymbolRateHz / Seconds):0.#} % "
            + $"of the capture's {Wording.Quantity(Seconds, "s")}");
        yield return new("Receive filter", example.Filter.Description);
        yield return new("All filters", string.Join("; ", analysis.Filters));
        foreach (var figure in analysis.Figures)
        {
            yield return new(figure.Label, InWords(figure.Estimate, figure.Unit));
        }

        yield return new("Uncertainties", Settings.ReferenceUncertaintyPpm > 0
            ? "expanded, k = 2"
            : "expanded, k = 2, taking the recorder's clock as true");
    }

    private IEnumerable<Plot> Plots()
    {
        if (analysis.Spectrum is { } spectrum)
        {
            yield return SignalPlots.Spectrum(
                "Spectrum", "signal", spectrum, Settings.Mask, analysis.CarrierHz, analysis.TunedHz, analysis.ReachHz);
        }

        if (analysis.Example is not { } example)
        {
            yield break;
        }

        var eye = example.Eye();
        yield return SignalPlots.Eye("Eye diagram", eye);
        if (example is LinearDemodulation { Equalisation: not null } equalised)
        {
            yield return ScatterPlot(equalised.UnequalisedScatter(), eye.Quantity, "Constellation before the equaliser");
            yield return ScatterPlot(equalised.Scatter(), eye.Quantity, "Constellation after the equaliser");
            yield break;
        }

        yield return ScatterPlot(example.Scatter(), eye.Quantity, "Constellation");
    }

    private Plot ScatterPlot(MathNet.Numerics.Complex32[] points, string quantity, string constellationTitle)
    {
        if (Settings.Format.Points is { } constellation)
        {
            var ideal = Settings.Format.IsPiOver4 ? null : constellation.Points.ToArray();
            return ConstellationPlot.Of(constellationTitle, "received", points, ideal);
        }

        var shown = points.Take(MostLevelsShown).ToArray();
        float[] numbers = Array.ConvertAll(shown, point => point.Real);
        float[] levels = Array.ConvertAll(shown, point => point.Imaginary);
        return new Plot("Levels at the symbol centres", "Symbol", quantity, [new("received", SeriesStyle.Dots, numbers, levels)]);
    }
}
