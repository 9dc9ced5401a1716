using OxyPlot;
using PdfSharp.Drawing;

namespace TestBench.Reports.Pdf;

/// <summary>An OxyPlot canvas on a PDF page.</summary>
internal sealed class PdfCanvas(XGraphics page, Typeface typeface) : ClippingRenderContext
{
    private XGraphicsState? _unclipped;

    public override void DrawLine(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[] dashArray,
        LineJoin lineJoin)
    {
        if (points.Count > 1 && Pen(stroke, thickness, dashArray) is { } pen)
        {
            page.DrawLines(pen, Points(points));
        }
    }

    public override void DrawPolygon(
        IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode,
        double[] dashArray,
        LineJoin lineJoin)
    {
        var pen = Pen(stroke, thickness, dashArray);
        if (points.Count > 1 && (pen is not null || fill.IsVisible()))
        {
            page.DrawPolygon(pen, Brush(fill), Points(points), XFillMode.Winding);
        }
    }

    public override void DrawEllipses(
        IList<OxyRect> rectangles, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode)
    {
        var (pen, brush) = (Pen(stroke, thickness, null), Brush(fill));
        foreach (var marker in rectangles)
        {
            // In print the dots of a cloud are too small to have a shape, and a square is a tenth of the bytes of a circle.
            if (marker.Width <= 2.5)
            {
                page.DrawRectangle(pen, brush, Math.Round(marker.Left, 1), Math.Round(marker.Top, 1), 1.6, 1.6);
            }
            else
            {
                page.DrawEllipse(pen, brush, marker.Left, marker.Top, marker.Width, marker.Height);
            }
        }
    }

    public override void DrawText(
        ScreenPoint p, string text, OxyColor fill, string fontFamily, double fontSize, double fontWeight, double rotate,
        HorizontalAlignment halign, VerticalAlignment valign, OxySize? maxSize)
    {
        double x = -MeasureText(text, fontFamily, fontSize, fontWeight).Width * ((int)halign + 1) / 2;
        var state = page.Save();
        page.TranslateTransform(p.X, p.Y);
        page.RotateTransform(rotate);
        typeface.Draw(
            page,
            text,
            x,
            Plots.PlotDrawing.Baseline(valign, fontSize),
            new TextStyle(fontSize, Colour(fill), IsBold(fontWeight)));
        page.Restore(state);
    }

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        new(typeface.Width(text, fontSize, IsBold(fontWeight)), 1.15 * fontSize);

    protected override void SetClip(OxyRect clippingRectangle)
    {
        _unclipped = page.Save();
        page.IntersectClip(
            new XRect(clippingRectangle.Left, clippingRectangle.Top, clippingRectangle.Width, clippingRectangle.Height));
    }

    protected override void ResetClip() => page.Restore(_unclipped!);

    private static bool IsBold(double fontWeight) => fontWeight >= FontWeights.Bold;

    private static XColor Colour(OxyColor colour) => XColor.FromArgb(colour.R, colour.G, colour.B);

    private static XPoint[] Points(IList<ScreenPoint> points) =>
        [.. points.Select(p => new XPoint(Math.Round(p.X, 1), Math.Round(p.Y, 1)))];

    private static XSolidBrush? Brush(OxyColor colour) => colour.IsVisible() ? new XSolidBrush(Colour(colour)) : null;

    private static XPen? Pen(OxyColor colour, double thickness, double[]? dashes)
    {
        var pen = colour.IsVisible() && thickness > 0 ? new XPen(Colour(colour), thickness) { LineJoin = XLineJoin.Round } : null;
        if (pen is not null && dashes is not null)
        {
            pen.DashPattern = dashes;
        }

        return pen;
    }
}
