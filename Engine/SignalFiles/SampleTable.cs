using System.Text.RegularExpressions;

namespace TestBench.Engine.SignalFiles;

/// <summary>What a file says of two real channels.</summary>
internal enum Pairing
{
    Unstated,
    IAndQ,
    Separate,
}

/// <summary>The channels of a file, and the one rule by which a signal is picked from them.</summary>
/// <param name="Read">Gives the blocks of one channel, or of two real ones interleaved.</param>
internal sealed partial record SampleTable(
    string File, string Format, int Count, Func<int[], IEnumerable<ReadOnlyMemory<float>>> Read)
{
    private const int MostNamesListed = 16;

    /// <summary>One for each channel, or none.</summary>
    public IReadOnlyList<string> Names { get; init; } = [];

    public Func<int, bool> IsComplex { get; init; } = _ => false;

    public Pairing Pairing { get; init; }

    /// <summary>The values that <c>--channel</c> may take, for a message.</summary>
    public string Choices => Names.Count is > 0 and <= MostNamesListed
        ? string.Join(", ", Names.Select((name, number) => name.Length == 0 ? $"{number}" : $"{number} ('{name}')"))
        : $"0 to {Count - 1}";

    public int[] Named(Func<string, bool> fits) => [.. Enumerable.Range(0, Names.Count).Where(column => fits(Names[column]))];

    public CapturedSignal Pick(CaptureOptions options)
    {
        var warnings = new List<CaptureWarning>();
        int[] columns = Chosen(options, warnings) ?? Stated(options) ?? Evident(options, warnings) ?? throw Question(options);
        return new CapturedSignal(File, Format, columns.Length == 2 || IsComplex(columns[0]), Read(columns))
        {
            Columns = columns,
            Warnings = warnings,
        };
    }

    [GeneratedRegex(@"^(i|re|real|in-?phase)(\b|_|channel|data)|[_ ]i$", RegexOptions.IgnoreCase)]
    public static partial Regex InPhaseName();

    [GeneratedRegex(@"^(q|im|imag|imaginary|quadrature)(\b|_|channel|data)|[_ ]q$", RegexOptions.IgnoreCase)]
    public static partial Regex QuadratureName();

    private int[]? Chosen(CaptureOptions options, List<CaptureWarning> warnings)
    {
        int[]? columns = options.Channel?.In(this);

        // Asked for IQ, a file of two channels has one signal, which is number 0.
        if (columns is [0] && options.Complex == true && Count == 2 && !IsComplex(0))
        {
            return null;
        }

        // Keysight heads its columns 1, 2, 3 and 4.
        foreach (var (part, column) in (options.Channel?.Parts ?? []).Zip(columns ?? []))
        {
            if (Names.Contains(part) && Names[column] != part)
            {
                warnings.Add(new($"--channel counts from 0, so {part} is the column headed '{Names[column]}'"));
            }
        }

        return columns;
    }

    private int[]? Stated(CaptureOptions options)
    {
        if (Count == 1)
        {
            return [0];
        }

        // The real columns beside a complex one are its times or indices.
        int[] complex = [.. Enumerable.Range(0, Count).Where(IsComplex).Take(2)];
        if (complex.Length > 0 || options.Complex == false)
        {
            return complex.Length == 1 ? complex : null;
        }

        if (Named(InPhaseName().IsMatch) is [int inPhase] && Named(QuadratureName().IsMatch) is [int quadrature])
        {
            return [inPhase, quadrature];
        }

        return Count == 2 && (options.Complex == true || Pairing == Pairing.IAndQ) ? [0, 1] : null;
    }

    private int[]? Evident(CaptureOptions options, List<CaptureWarning> warnings)
    {
        if (Count != 2 || IsComplex(0))
        {
            return null;
        }

        var pair = ChannelPair.Examine(Read([0, 1]));
        if (pair.AreTwins)
        {
            return [0];
        }

        if (Pairing == Pairing.Separate || options.Complex == false || !pair.AreInQuadrature)
        {
            return null;
        }

        warnings.Add(new("its two channels are read as I and then Q, since they are equally strong and uncorrelated"));
        return [0, 1];
    }

    private InputException Question(CaptureOptions options)
    {
        string pair = options.Complex == false || IsComplex(0) ? "" : ", or two as I and Q, such as --channel 0,1";
        return new InputException($"{File}: it holds {Count} channels; choose one with --channel {Choices}{pair}");
    }
}
