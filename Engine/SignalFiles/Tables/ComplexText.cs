using System.Numerics;
using System.Text.RegularExpressions;
using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Text;

namespace TestBench.Engine.SignalFiles.Tables;

/// <summary>Complex numbers as NumPy and MATLAB print them: <c>(1e-01-2j)</c>, <c>1. +2.j</c> or <c>0.15 - 2i</c>.</summary>
internal static partial class ComplexText
{
    private const int BlockValues = 1 << 14;
    private const string Magnitude = @"(?>[0-9]+\.?[0-9]*|\.[0-9]+)(?>[eE][-+]?[0-9]+)?";

    public static bool IsComplex(string cell) => cell.AsSpan().TrimEnd(')') is [.., 'i' or 'j'];

    /// <summary>A line without spaces inside its complex numbers, so that spaces may part one from the next.</summary>
    public static string Squeezed(string line) =>
        line.AsSpan().ContainsAny('i', 'j') ? SpacedSign().Replace(line, "${sign}") : line;

    public static Complex Parse(string cell)
    {
        var match = Number().Match(cell);
        if (!match.Success)
        {
            throw new InputException($"'{cell}' is not a complex number");
        }

        double real = match.Groups["real"].Success ? Numbers.Parse(match.Groups["real"].Value) : 0;
        return new Complex(real, Numbers.Parse(match.Groups["imaginary"].Value));
    }

    /// <summary>Blocks of samples: I and Q in turn, or the real parts alone.</summary>
    public static IEnumerable<ReadOnlyMemory<float>> Blocks(IEnumerable<Complex> values, bool isComplex)
    {
        foreach (var chunk in values.Chunk(isComplex ? BlockValues / 2 : BlockValues))
        {
            yield return isComplex
                ? Samples.Interleaved(Array.ConvertAll(chunk, value => (Complex32)value)).ToArray()
                : Array.ConvertAll(chunk, value => (float)value.Real);
        }
    }

    [GeneratedRegex(@"(?<=[0-9.])(?> *)(?<sign>[-+])(?> *)(?=" + Magnitude + "[ij])")]
    private static partial Regex SpacedSign();

    // Older NumPy writes "+-" before a negative imaginary part.
    [GeneratedRegex(@"^\(?((?<real>[-+]?" + Magnitude + @")(\+(?=-)|(?=[-+])))?(?<imaginary>[-+]?" + Magnitude + @")[ij]\)?$")]
    private static partial Regex Number();
}
