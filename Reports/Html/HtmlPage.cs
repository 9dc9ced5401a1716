using System.Net;
using System.Runtime.CompilerServices;
using System.Text;
using TestBench.Reports.Plots;
using TestBench.Reports.Record;

namespace TestBench.Reports.Html;

/// <summary>An interpolated string whose literal parts are markup and whose holes are text, and so are escaped.</summary>
[InterpolatedStringHandler]
internal readonly struct Markup(int literalLength, int formattedCount)
{
    private readonly StringBuilder _html = new(literalLength + (16 * formattedCount));

    public void AppendLiteral(string markup) => _html.Append(markup);

    public void AppendFormatted(Markup markup) => _html.Append(markup._html);

    public void AppendFormatted<T>(T text) => _html.Append(WebUtility.HtmlEncode(Wording.Lines(text?.ToString() ?? "")));

    public override string ToString() => _html.ToString();
}

/// <summary>A page that stands alone: it has its style and plots inline, runs no script and loads nothing.</summary>
internal sealed class HtmlPage(string title)
{
    private static readonly string Style = ReadStyle();

    private readonly StringBuilder _body = new();

    public static Markup Badge(Standing standing, string? words = null) =>
        $"<span class=\"badge {standing.Tone}\">{words ?? standing.Word()}</span>";

    public void Add(Markup markup) => _body.Append(markup.ToString()).Append('\n');

    public void AddNotices(string style, IEnumerable<string> notices)
    {
        foreach (string notice in notices)
        {
            Add($"<p class=\"notice {style}\">{notice}</p>");
        }
    }

    public void AddFacts(IEnumerable<NamedValue> facts)
    {
        Add($"<table class=\"facts\">");
        foreach (var (name, value) in facts)
        {
            Add($"<tr><th>{name}</th><td>{value}</td></tr>");
        }

        Add($"</table>");
    }

    public void AddPlots(IEnumerable<Plot> plots) => AddDrawn(plots.Select(plot => SvgCanvas.Render(plot)));

    /// <param name="drawings">From <see cref="SvgCanvas"/>.</param>
    public void AddDrawn(IEnumerable<string> drawings) =>
        _body.Append("<div class=\"plots\">").AppendJoin('\n', drawings).Append("</div>\n");

    public override string ToString() => $"""
        <!DOCTYPE html>
        <html lang="en"><head><meta charset="utf-8">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>{WebUtility.HtmlEncode(Wording.Plain(title))}</title>
        <style>{Style}</style></head>
        <body>
        {_body}</body></html>

        """;

    private static string ReadStyle()
    {
        using var reader = new StreamReader(typeof(HtmlPage).Assembly.GetManifestResourceStream("page.css")!);
        return reader.ReadToEnd();
    }
}
