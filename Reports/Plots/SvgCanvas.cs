using System.Net;
using System.Text;
using OxyPlot;
using TestBench.Reports.Record;
using static System.Globalization.CultureInfo;

namespace TestBench.Reports.Plots;

/// <summary>
/// An OxyPlot canvas for SVG that stands inline in a page. OxyPlot's own exporter numbers its clip paths from 1 in every
/// plot, so two in one page clip each other, and it spends an element on each dot of a constellation.
/// </summary>
internal sealed class SvgCanvas : ClippingRenderContext
{
    private readonly StringBuilder _svg = new();

    private SvgCanvas() => RendersToScreen = false;

    public static string Render(Plot plot, int width = 520, int height = 360)
    {
        var canvas = new SvgCanvas();
        PlotDrawing.Draw(plot, canvas, width, height);
        return $"""<svg xmlns="http://www.w3.org/2000/svg" class="plot" role="img" aria-label="{Escape(plot.Title)}" """
            + $"""width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="Helvetica,Arial,sans-serif">"""
            + $"""<rect width="100%" height="100%" fill="#fff"/>{canvas._svg}</svg>""";
    }

    public override void DrawLine(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[] dashArray,
        LineJoin lineJoin) =>
        Path(Outline(points), OxyColors.Undefined, stroke, thickness, dashArray);

    public override void DrawLineSegments(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[] dashArray,
        LineJoin lineJoin) =>
        Path(string.Concat(points.Chunk(2).Select(Outline)), OxyColors.Undefined, stroke, thickness, dashArray);

    public override void DrawPolygon(
        IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode,
        double[] dashArray,
        LineJoin lineJoin) => Path(Outline(points) + "z", fill, stroke, thickness, dashArray);

    public override void DrawEllipses(
        IList<OxyRect> rectangles, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode)
    {
        // The only ellipses are round markers of one size, and a line of no length with round caps is a disc.
        string centres = string.Concat(rectangles.Select(marker => $"M{Tenths(marker.Center.X)} {Tenths(marker.Center.Y)}h0"));
        double diameter = rectangles.FirstOrDefault().Width;
        Discs(stroke, diameter + thickness);
        Discs(fill, stroke.IsVisible() ? diameter - thickness : diameter);

        void Discs(OxyColor colour, double size)
        {
            if (colour.IsVisible())
            {
                _svg.Append(
                    InvariantCulture,
                    $"""<path d="{centres}" stroke="{Paint(colour)}" stroke-width="{Tenths(size)}" stroke-linecap="round"/>""");
            }
        }
    }

    public override void DrawText(
        ScreenPoint p, string text, OxyColor fill, string fontFamily, double fontSize, double fontWeight, double rotate,
        HorizontalAlignment halign, VerticalAlignment valign, OxySize? maxSize)
    {
        string anchor = halign switch { HorizontalAlignment.Left => "start", HorizontalAlignment.Center => "middle", _ => "end" };
        double baseline = PlotDrawing.Baseline(valign, fontSize);
        _svg.Append(
            InvariantCulture,
            $"""<text transform="translate({Tenths(p.X)} {Tenths(p.Y)})rotate({rotate})" y="{Tenths(baseline)}" """)
            .Append(
                InvariantCulture,
                $"""text-anchor="{anchor}" font-size="{fontSize}" font-weight="{fontWeight}" """
                + $"""fill="{Paint(fill)}">{Escape(text)}</text>""");
    }

    // The viewer chooses the font, so an average width is all that can be known. The spare keeps a legend from clipping.
    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        new(0.57 * fontSize * ((text?.Length ?? 0) + 1), 1.15 * fontSize);

    // A nested viewport clips without needing an ID.
    protected override void SetClip(OxyRect clippingRectangle)
    {
        var (x, y) = (Tenths(clippingRectangle.Left), Tenths(clippingRectangle.Top));
        var (width, height) = (Tenths(clippingRectangle.Width), Tenths(clippingRectangle.Height));
        _svg.Append(
            InvariantCulture, $"""<svg x="{x}" y="{y}" width="{width}" height="{height}" viewBox="{x} {y} {width} {height}">""");
    }

    protected override void ResetClip() => _svg.Append("</svg>");

    private static double Tenths(double value) => Math.Round(value, 1);

    private static string Escape(string text) => WebUtility.HtmlEncode(Wording.Plain(text));

    private static string Paint(OxyColor c) =>
        c.IsVisible() ? $"#{c.R:x2}{c.G:x2}{c.B:x2}{(c.A == 255 ? "" : $"{c.A:x2}")}" : "none";

    private static string Outline(IList<ScreenPoint> points) =>
        "M" + string.Join(' ', points.Select(p => $"{Tenths(p.X)} {Tenths(p.Y)}"));

    private void Path(string outline, OxyColor fill, OxyColor stroke, double thickness, double[]? dashes)
    {
        if (outline.Length > 2 && (fill.IsVisible() || stroke.IsVisible()))
        {
            string dashing = dashes is null ? "" : $" stroke-dasharray=\"{string.Join(' ', dashes)}\"";
            _svg.Append(
                InvariantCulture,
                $"""<path d="{outline}" fill="{Paint(fill)}" stroke="{Paint(stroke)}" stroke-width="{thickness}"{dashing}/>""");
        }
    }
}
