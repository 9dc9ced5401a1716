using TestBench.Reports.Html;
using TestBench.Reports.Record;

namespace TestBench.Reports.Lots;

/// <summary>A histogram between its limits, small enough for a table's row. A lot may have thousands.</summary>
internal static class HistogramSvg
{
    private const double Width = 300, Height = 68;
    private const double Margin = 8, Top = 4, Floor = 48;
    private const double NarrowestBar = 2;

    public static Markup Draw(Spread spread)
    {
        if (spread.Histogram is not { } histogram)
        {
            return $"";
        }

        double[] limits = [.. new[] { spread.Limit?.Min, spread.Limit?.Max }.OfType<double>().Distinct()];
        double left = limits.Append(histogram.From).Min(), right = limits.Append(histogram.To).Max();
        double X(double value) =>
            Math.Round(left == right ? Width / 2 : Margin + ((value - left) / (right - left) * (Width - (2 * Margin))), 1);

        double binWidth = (X(histogram.To) - X(histogram.From)) / histogram.Counts.Length;
        double barWidth = Math.Round(Math.Max(NarrowestBar, binWidth - 1), 1);
        int tallest = histogram.Counts.Max();
        var bars = histogram.Counts.Index().Where(bin => bin.Item > 0).Select(bin =>
        {
            double centre = Math.Round(X(histogram.From) + ((bin.Index + 0.5) * binWidth), 1);
            return $"M{centre} {Floor}v-{Math.Ceiling((Floor - Top) * bin.Item / tallest)}";
        });
        string limitLines = string.Concat(limits.Select(limit => $"M{X(limit)} 0V{Floor}"));
        return $"""
            <svg role="img" aria-label="Histogram" class="histogram" viewBox="0 0 {Width} {Height}" font-size="11" fill="#5b6773">
            <path d="M0 {Floor}H{Width}" stroke="#9aa5b1"/>
            <path d="{string.Concat(bars)}" stroke="#0b62a4" stroke-width="{barWidth}"/>
            <path d="{limitLines}" stroke="#b3261e" stroke-width="1.5"/>
            <path d="M{X(spread.Mean!.Value)} {Floor}l4 6h-8z" fill="#1f2933"/>
            <text y="{Height - 2}">{Wording.Number(left, 5)}</text>
            <text x="{Width}" y="{Height - 2}" text-anchor="end">{Wording.Number(right, 5)}</text></svg>
            """;
    }
}
