using PdfSharp.Drawing;
using TestBench.Reports.Record;

namespace TestBench.Reports.Pdf;

/// <param name="Size">In points.</param>
internal sealed record TextStyle(double Size, XColor Colour, bool Bold = false)
{
    public static XColor Navy { get; } = XColor.FromArgb(0x16, 0x32, 0x54);

    public static XColor Wash { get; } = XColor.FromArgb(0xEE, 0xF1, 0xF5);

    public static TextStyle Body { get; } = new(9, XColor.FromArgb(0x1F, 0x29, 0x33));

    public static TextStyle Label { get; } = new(9, XColor.FromArgb(0x56, 0x61, 0x6D));

    public static TextStyle Small { get; } = Body with { Size = 7.5 };

    public static TextStyle Note { get; } = Label with { Size = 7.5 };

    public static TextStyle Strong { get; } = Small with { Bold = true };

    public double LineHeight => 1.3 * Size;

    public static TextStyle Heading(double size) => new(size, Navy, Bold: true);

    public static TextStyle Of(Standing standing) => Strong with
    {
        Colour = standing.Verdict switch
        {
            Verdict.Pass when standing.InPart => XColor.FromArgb(0x0B, 0x5C, 0x8E),
            Verdict.Pass => XColor.FromArgb(0x17, 0x70, 0x3A),
            Verdict.Fail => XColor.FromArgb(0xB3, 0x26, 0x1E),
            Verdict.Error => XColor.FromArgb(0x6F, 0x2D, 0xA8),
            Verdict.Inconclusive => XColor.FromArgb(0x8F, 0x5A, 0x00),
            _ => Label.Colour,
        },
    };
}

/// <summary>One cell of a table.</summary>
/// <param name="Span">How many columns it takes.</param>
internal sealed record Cell(string Text, TextStyle Style, int Span = 1)
{
    public static implicit operator Cell(string text) => new(text, TextStyle.Small);

    public static Cell Of(Standing standing, string? words = null) => new(words ?? standing.Word(), TextStyle.Of(standing));
}
