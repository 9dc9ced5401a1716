using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using PdfSharp.Drawing;
using PdfSharp.Fonts;
using TestBench.Reports.Record;

namespace TestBench.Reports.Pdf;

/// <summary>
/// Measures and draws text in the fonts that TestBench carries, so a certificate needs none from the system. Chinese,
/// Japanese and Korean come from a second font; a character in neither is printed as its code, such as [U+0E01].
/// </summary>
internal sealed partial class Typeface
{
    private const string Main = "DejaVuSansCondensed";
    private const string Cjk = "WenQuanYiMicroHei";

    private readonly XGraphics _ruler =
        XGraphics.CreateMeasureContext(new XSize(1, 1), XGraphicsUnit.Point, XPageDirection.Downwards);
    private readonly Dictionary<(string Family, double Size, bool Bold), XFont> _fonts = [];
    private readonly Dictionary<(Rune Rune, bool Bold), Glyph> _glyphs = [];

    static Typeface() => GlobalFontSettings.FontResolver = new CarriedFonts();

    public double Width(ReadOnlySpan<char> text, double size, bool bold)
    {
        double ems = 0;
        foreach (var rune in text.EnumerateRunes())
        {
            ems += GlyphOf(rune, bold).Ems;
        }

        return ems * size;
    }

    public void Draw(XGraphics page, string text, double x, double baseline, TextStyle style)
    {
        var run = new StringBuilder();
        var (family, ems, brush) = (Main, 0.0, new XSolidBrush(style.Colour));
        foreach (var rune in RightToLeft().Replace(text, words => string.Concat(words.Value.Reverse())).EnumerateRunes())
        {
            var glyph = GlyphOf(rune, style.Bold);
            if (glyph.Family != family)
            {
                Flush();
                family = glyph.Family;
            }

            run.Append(glyph.Text);
            ems += glyph.Ems;
        }

        Flush();

        void Flush()
        {
            if (run.Length > 0)
            {
                page.DrawString(run.ToString(), Font(family, style.Size, style.Bold), brush, x, baseline);
            }

            (x, ems, run.Length) = (x + (ems * style.Size), 0, 0);
        }
    }

    /// <summary>Breaks text into lines at spaces, and inside a word only if it is too long for a line.</summary>
    public List<string> Wrap(string text, double width, TextStyle style)
    {
        var lines = new List<string>();
        foreach (string paragraph in Wording.Lines(text).Split('\n'))
        {
            int start = 0, position = 0, lastBreak = 0;
            double used = 0;
            foreach (var rune in paragraph.EnumerateRunes())
            {
                double advance = GlyphOf(rune, style.Bold).Ems * style.Size;
                if (used + advance > width && position > start && rune.Value != ' ')
                {
                    int end = lastBreak > start ? lastBreak : position;
                    lines.Add(paragraph[start..end].TrimEnd());
                    (start, used) = (end, Width(paragraph.AsSpan(end..position), style.Size, style.Bold));
                }

                used += advance;
                position += rune.Utf16SequenceLength;
                lastBreak = rune.Value is ' ' or '/' ? position : lastBreak;
            }

            lines.Add(paragraph[start..]);
        }

        return lines;
    }

    // PDF draws from left to right, so Hebrew and Arabic words are turned round.
    [GeneratedRegex(@"[\u05D0-\u05F2\u0621-\u064A\u0671-\u06D3]+( [\u05D0-\u05F2\u0621-\u064A\u0671-\u06D3]+)*")]
    private static partial Regex RightToLeft();

    private Glyph GlyphOf(Rune rune, bool bold)
    {
        if (!_glyphs.TryGetValue((rune, bold), out var glyph))
        {
            _glyphs[(rune, bold)] = glyph = FindGlyph(rune, bold);
        }

        return glyph;
    }

    private Glyph FindGlyph(Rune rune, bool bold)
    {
        string? family =
            Array.Find([Main, Cjk], name => GlyphHelper.GlyphIndexFromCodePoint(rune.Value, Font(name, 1, bold)) != 0);
        string text = family is null ? $"[U+{rune.Value:X4}]" : rune.ToString();
        family ??= Main;
        return new Glyph(family, text, _ruler.MeasureString(text, Font(family, 1, bold)).Width);
    }

    private XFont Font(string family, double size, bool bold)
    {
        if (!_fonts.TryGetValue((family, size, bold), out var font))
        {
            var weight = bold && family == Main ? XFontStyleEx.Bold : XFontStyleEx.Regular;
            _fonts[(family, size, bold)] =
                font = new XFont(family, size, weight, new XPdfFontOptions(PdfSharp.Pdf.PdfFontEncoding.Unicode));
        }

        return font;
    }

    private sealed record Glyph(string Family, string Text, double Ems);

    private sealed class CarriedFonts : IFontResolver
    {
        public FontResolverInfo ResolveTypeface(string familyName, bool bold, bool italic) =>
            new(bold ? $"{familyName}-Bold" : familyName);

        public byte[] GetFont(string faceName)
        {
            using var packed = typeof(Typeface).Assembly.GetManifestResourceStream($"{faceName}.ttf.gz")!;

            // A gzip file ends with the length of its content.
            packed.Seek(-sizeof(int), SeekOrigin.End);
            using var trailer = new BinaryReader(packed);
            byte[] font = new byte[trailer.ReadInt32()];
            packed.Position = 0;
            using var content = new GZipStream(packed, CompressionMode.Decompress);
            content.ReadExactly(font);
            return font;
        }
    }
}
