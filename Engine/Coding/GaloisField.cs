using System.Numerics;

namespace TestBench.Engine.Coding;

/// <summary>GF(2^m) by logarithm tables. Elements are polynomials in α, one bit a coefficient; addition is XOR.</summary>
internal sealed class GaloisField
{
    private readonly int[] _powers;
    private readonly int[] _logarithms;

    /// <param name="polynomial">Primitive, with its leading term: 0x11D is x^8 + x^4 + x^3 + x^2 + 1.</param>
    public GaloisField(int polynomial)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(polynomial, 0b111);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(polynomial, 0x1FFFF);
        SymbolBits = BitOperations.Log2((uint)polynomial);
        Period = (1 << SymbolBits) - 1;
        _powers = new int[2 * Period]; // twice over, so that a sum of logarithms needs no reduction
        _logarithms = new int[Period + 1];
        for (int exponent = 0, element = 1; exponent < Period; exponent++)
        {
            _powers[exponent] = _powers[exponent + Period] = element;
            _logarithms[element] = exponent;
            element = (element << 1) ^ (element >> (SymbolBits - 1) == 1 ? polynomial : 0);
            if ((element == 1) != (exponent == Period - 1))
            {
                throw new ArgumentException($"The polynomial 0x{polynomial:X} is not primitive.", nameof(polynomial));
            }
        }
    }

    public int SymbolBits { get; }

    /// <summary>The order of α, 2^m − 1.</summary>
    public int Period { get; }

    /// <summary>α to any power, negative ones too.</summary>
    public int Power(long exponent) => _powers[(exponent % Period) + Period];

    public int Multiply(int a, int b) => a == 0 || b == 0 ? 0 : _powers[_logarithms[a] + _logarithms[b]];

    public int Divide(int a, int b) =>
        b == 0 ? throw new DivideByZeroException() : a == 0 ? 0 : _powers[_logarithms[a] + Period - _logarithms[b]];

    /// <summary>The value at x of a polynomial whose constant term comes first.</summary>
    public int Evaluate(ReadOnlySpan<int> coefficients, int x)
    {
        int value = 0;
        for (int i = coefficients.Length - 1; i >= 0; i--)
        {
            value = Multiply(value, x) ^ coefficients[i];
        }

        return value;
    }
}
