using TestBench.Reports.Record;

namespace TestBench.Reports.Html;

/// <summary>A stand-alone page of figures and plots with no verdict, such as that of a measured capture.</summary>
internal static class FigurePage
{
    /// <param name="figures">Each with its value in words, as from <see cref="Wording.Quantity"/>.</param>
    /// <param name="warnings">Shown above all else.</param>
    public static string Render(
        string title, IEnumerable<NamedValue> figures, IEnumerable<Plot> plots, IEnumerable<string>? warnings = null)
    {
        var page = new HtmlPage(title);
        page.Add($"<header><h1>{title}</h1></header>");
        page.AddNotices("caveat", warnings ?? []);
        page.AddFacts(figures);
        page.AddPlots(Plots.PlotMerger.Merge(plots));
        return page.ToString();
    }
}
