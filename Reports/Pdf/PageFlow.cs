using PdfSharp.Drawing;
using PdfSharp.Pdf;
using TestBench.Reports.Plots;
using TestBench.Reports.Record;

namespace TestBench.Reports.Pdf;

/// <summary>Sets text, tables and plots down A4 pages, starting a new page where one is full. Lengths are in points.</summary>
internal sealed class PageFlow : IDisposable
{
    public const double Left = 50;
    public const double Width = 495;
    public const double Top = 62;
    public const double Bottom = 785;

    private const double CellPadding = 3;

    private static readonly XPen Hairline = new(XColor.FromArgb(0xC9, 0xD0, 0xD8), 0.4);

    private readonly Typeface _typeface = new();
    private readonly List<XGraphics> _pages = [];
    private double[] _columns = [1];
    private Cell[] _columnTitles = [];

    public PageFlow() => NewPage();

    public PdfDocument Document { get; } = new();

    public IReadOnlyList<XGraphics> Pages => _pages;

    public XGraphics Page => _pages[^1];

    /// <summary>Where the next thing goes, from the top of the page.</summary>
    public double Y { get; set; }

    public void NewPage()
    {
        var page = Document.AddPage();
        page.Size = PdfSharp.PageSize.A4;
        _pages.Add(XGraphics.FromPdfPage(page));
        Y = Top;
    }

    /// <summary>Starts a new page unless this much still fits.</summary>
    public void Need(double height)
    {
        if (Y + height > Bottom)
        {
            NewPage();
        }
    }

    /// <summary>One line at a fixed place, cut short if it is wider than <paramref name="width"/>.</summary>
    /// <param name="align">0 for left, 0.5 for centred, 1 for right.</param>
    public void Put(XGraphics page, string text, double x, double baseline, double width, TextStyle style, double align = 0)
    {
        var lines = _typeface.Wrap(text, width - style.Size, style);
        string line = lines[0] + (lines.Count > 1 ? "…" : "");
        _typeface.Draw(page, line, x + (align * (width - _typeface.Width(line, style.Size, style.Bold))), baseline, style);
    }

    public void Heading(string text, double size = 12, bool bookmark = true)
    {
        Y += Y > Top ? size : 0;
        Need(90);
        if (bookmark)
        {
            Document.Outlines.Add(Wording.Plain(text), Document.Pages[^1]);
        }

        Paragraph(text, TextStyle.Heading(size));
    }

    public void Paragraph(string text, TextStyle? style = null, double after = 4)
    {
        style ??= TextStyle.Body;
        foreach (string line in _typeface.Wrap(text, Width, style))
        {
            Need(style.LineHeight);
            _typeface.Draw(Page, line, Left, Y + style.Size, style);
            Y += style.LineHeight;
        }

        Y += after;
    }

    /// <summary>Begins a table. The titles, if any, are repeated on each page that it runs on to.</summary>
    /// <param name="shares">The columns' widths, in any unit.</param>
    public void Table(double[] shares, params string[] titles)
    {
        _columns = Array.ConvertAll(shares, share => share * Width / shares.Sum());
        _columnTitles = [];
        Need(titles.Length > 0 ? 45 : 0);
        _columnTitles = Array.ConvertAll(titles, title => new Cell(title, TextStyle.Strong with { Colour = XColors.White }));
        AddColumnTitles();
    }

    public void Row(params Cell[] cells) => Row(cells, fill: null);

    /// <param name="keepWithNext">Room to leave under the row, so that a caption is never the last thing on its page.</param>
    public void Row(Cell[] cells, XColor? fill, bool rule = true, double keepWithNext = 0)
    {
        var blocks = new List<(double X, TextStyle Style, Queue<string> Lines)>();
        int column = 0;
        foreach (var cell in cells)
        {
            double width = _columns.Skip(column).Take(cell.Span).Sum() - (2 * CellPadding);
            blocks.Add(
                (Left + _columns.Take(column).Sum() + CellPadding, cell.Style, new(
                    _typeface.Wrap(cell.Text, width, cell.Style))));
            column += cell.Span;
        }

        // A row stays in one piece unless it is very tall, as with a device that answered with pages of text.
        for (bool continued = false; blocks.Exists(block => block.Lines.Count > 0); continued = true)
        {
            double height = blocks.Max(block => block.Lines.Count * block.Style.LineHeight) + (1.5 * CellPadding);
            if (continued || Y + Math.Min(height, 150) + keepWithNext > Bottom)
            {
                NewPage();
                AddColumnTitles();
            }

            height = Math.Min(height, Bottom - Y);
            if (fill is { } colour)
            {
                Page.DrawRectangle(new XSolidBrush(colour), Left, Y, Width, height);
            }

            foreach (var (x, style, lines) in blocks)
            {
                for (double top = Y + (CellPadding / 2); top + style.LineHeight <= Y + height
                    && lines.Count > 0; top += style.LineHeight)
                {
                    _typeface.Draw(Page, lines.Dequeue(), x, top + (1.1 * style.Size), style);
                }
            }

            Y += height;
        }

        if (rule)
        {
            Page.DrawLine(Hairline, Left, Y, Left + Width, Y);
        }
    }

    /// <summary>Vector plots, two abreast.</summary>
    public void Plots(IEnumerable<Plot> plots)
    {
        const double scale = 0.6, height = 190;
        foreach (var pair in plots.Chunk(2))
        {
            Y += 6;
            Need(height);
            foreach (var (index, plot) in pair.Index())
            {
                var state = Page.Save();
                Page.TranslateTransform(Left + (index * Width / 2), Y);
                Page.ScaleTransform(scale);
                PlotDrawing.Draw(plot, new PdfCanvas(Page, _typeface), Width / 2 / scale, height / scale);
                Page.Restore(state);
            }

            Y += height;
        }
    }

    public byte[] Save()
    {
        _pages.ForEach(page => page.Dispose());
        using var file = new MemoryStream();
        Document.Save(file);
        return file.ToArray();
    }

    public void Dispose() => Document.Dispose();

    private void AddColumnTitles()
    {
        if (_columnTitles.Length > 0)
        {
            Row(_columnTitles, TextStyle.Navy, rule: false);
        }
    }
}
