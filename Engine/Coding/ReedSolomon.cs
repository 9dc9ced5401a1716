using System.Numerics;

namespace TestBench.Engine.Coding;

/// <summary>
/// A systematic Reed-Solomon code: data first, highest power first, parity last. A word shorter than 2^m − 1 symbols is
/// one of the shortened code. Symbols are bytes or any wider integers.
/// </summary>
internal sealed class ReedSolomon
{
    private readonly GaloisField _field;
    private readonly int _firstRoot;

    // Row f holds f·g(x) without its leading term, highest power first: one step of the division by g(x).
    private readonly int[] _generatorMultiples;

    /// <param name="firstRoot">The generator's roots are α^firstRoot and the powers that follow it.</param>
    public ReedSolomon(GaloisField field, int paritySymbols, int firstRoot = 0)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(paritySymbols, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(paritySymbols, field.Period);
        (_field, ParitySymbols, _firstRoot) = (field, paritySymbols, firstRoot);
        int[] generator = [1, .. new int[paritySymbols]];
        for (int root = 0; root < paritySymbols; root++)
        {
            for (int i = root + 1; i > 0; i--)
            {
                generator[i] ^= field.Multiply(generator[i - 1], field.Power(firstRoot + root));
            }
        }

        _generatorMultiples =
            [.. Enumerable.Range(0, field.Period + 1).SelectMany(_ => generator.Skip(1), field.Multiply)];
    }

    /// <summary>The outer code of DVB: RS(204,188) for packets of 188 bytes.</summary>
    public static ReedSolomon Dvb { get; } = new(new GaloisField(0x11D), paritySymbols: 16);

    public int ParitySymbols { get; }

    public T[] Encode<T>(ReadOnlySpan<T> data)
        where T : IBinaryInteger<T>
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(data.Length, _field.Period - ParitySymbols);
        return [.. data, .. Parity(data).Select(T.CreateChecked)];
    }

    /// <summary>Corrects a word in place and returns how many symbols were wrong; null leaves it as it came.</summary>
    public int? Correct<T>(Span<T> word)
        where T : IBinaryInteger<T>
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(word.Length, _field.Period);
        int[] syndromes = Syndromes<T>(word);
        if (!syndromes.AsSpan().ContainsAnyExcept(0))
        {
            return 0;
        }

        // Chien search. A root among the symbols that shortening left out means too many errors, as a missing root does.
        int[] locator = ErrorLocator(syndromes);
        int[] powers = [.. Enumerable.Range(0, word.Length).Where(power => _field.Evaluate(locator, _field.Power(-power)) == 0)];
        if (powers.Length != locator.Length - 1 || 2 * powers.Length > ParitySymbols)
        {
            return null;
        }

        // Forney: the error at X is X^(1 − firstRoot)·Ω(1/X)/Λ'(1/X).
        int[] evaluator = [.. Enumerable.Range(0, powers.Length).Select(degree => ProductTerm(locator, syndromes, degree))];
        int[] derivative = [.. locator.Skip(1).Select((coefficient, degree) => degree % 2 == 0 ? coefficient : 0)];
        foreach (int power in powers)
        {
            int inverse = _field.Power(-power);
            int ratio = _field.Divide(_field.Evaluate(evaluator, inverse), _field.Evaluate(derivative, inverse));
            word[^(power + 1)] ^= T.CreateChecked(_field.Multiply(ratio, _field.Power((long)power * (1 - _firstRoot))));
        }

        return powers.Length;
    }

    private int[] Parity<T>(ReadOnlySpan<T> data)
        where T : IBinaryInteger<T>
    {
        int[] register = new int[ParitySymbols + 1]; // the last cell stays zero and is what shifts in
        foreach (var symbol in data)
        {
            var multiple = _generatorMultiples.AsSpan((int.CreateChecked(symbol) ^ register[0]) * ParitySymbols, ParitySymbols);
            for (int i = 0; i < multiple.Length; i++)
            {
                register[i] = register[i + 1] ^ multiple[i];
            }
        }

        return register[..ParitySymbols];
    }

    // At the roots of g(x), a word has the values of its remainder, which is far shorter.
    private int[] Syndromes<T>(ReadOnlySpan<T> word)
        where T : IBinaryInteger<T>
    {
        int[] remainder = Parity(word[..^ParitySymbols]);
        Array.Reverse(remainder);
        for (int degree = 0; degree < remainder.Length; degree++)
        {
            remainder[degree] ^= int.CreateChecked(word[^(degree + 1)]);
        }

        return [.. Enumerable.Range(_firstRoot, ParitySymbols).Select(root => _field.Evaluate(remainder, _field.Power(root)))];
    }

    // Berlekamp-Massey: the shortest register Λ(x) that generates the syndromes, constant term first.
    private int[] ErrorLocator(int[] syndromes)
    {
        int[] locator = [1, .. new int[ParitySymbols]], earlier = [.. locator];
        int length = 0, earlierDiscrepancy = 1;
        for (int n = 0, shift = 1; n < ParitySymbols; n++, shift++)
        {
            int discrepancy = ProductTerm(locator, syndromes, n);
            if (discrepancy == 0)
            {
                continue;
            }

            int[] before = [.. locator];
            int scale = _field.Divide(discrepancy, earlierDiscrepancy);
            for (int i = shift; i < locator.Length; i++)
            {
                locator[i] ^= _field.Multiply(scale, earlier[i - shift]);
            }

            if (2 * length <= n)
            {
                (length, earlier, earlierDiscrepancy, shift) = (n + 1 - length, before, discrepancy, 0);
            }
        }

        return locator[..(length + 1)];
    }

    // One coefficient of Λ(x)·S(x).
    private int ProductTerm(int[] locator, int[] syndromes, int degree)
    {
        int sum = 0;
        for (int i = 0; i <= Math.Min(degree, locator.Length - 1); i++)
        {
            sum ^= _field.Multiply(locator[i], syndromes[degree - i]);
        }

        return sum;
    }
}
