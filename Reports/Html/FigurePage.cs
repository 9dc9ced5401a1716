using TestBench.Reports.Record;

namespace TestBench.Reports.Html;

/// <summary>A stand-alone page of figures and plots with no verdict, such as that of a measured capture.</summary>
internal static class FigurePage
{
    /// <param name="figures">Each with its value in words, as from <see cref="Wording.Quantity"/>.</param>
    /// <param name="warnings">Shown above all else.</param>
    /// <param name="table">Shown last, with its headings in the first row.</param>
    public static string Render(
        string title,
        IEnumerable<NamedValue> figures,
        IEnumerable<Plot> plots,
        IEnumerable<string>? warnings = null,
        IReadOnlyList<string[]>? table = null)
    {
        var page = new HtmlPage(title);
        page.Add($"<header><h1>{title}</h1></header>");
        page.AddNotices("caveat", warnings ?? []);
        page.AddFacts(figures);
        page.AddPlots(Plots.PlotMerger.Merge(plots));
        if (table is { Count: > 0 })
        {
            AddTable(page, table);
        }

        return page.ToString();
    }

    private static void AddTable(HtmlPage page, IReadOnlyList<string[]> rows)
    {
        page.Add($"<table class=\"list\"><thead><tr>");
        Array.ForEach(rows[0], heading => page.Add($"<th>{heading}</th>"));
        page.Add($"</tr></thead>");
        foreach (string[] row in rows.Skip(1))
        {
            page.Add($"<tr>");
            Array.ForEach(row, cell => page.Add($"<td>{cell}</td>"));
            page.Add($"</tr>");
        }

        page.Add($"</table>");
    }
}
