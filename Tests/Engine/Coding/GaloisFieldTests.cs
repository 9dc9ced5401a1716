using TestBench.Engine.Coding;

namespace TestBench.Tests.Engine.Coding;

internal sealed class GaloisFieldTests
{
    [Test]
    public void The_powers_of_alpha_in_GF16_are_the_textbook_ones() => Assert.That(
        Enumerable.Range(-1, 17).Select(exponent => new GaloisField(0x13).Power(exponent)),
        Is.EqualTo(new[] { 9, 1, 2, 4, 8, 3, 6, 12, 11, 5, 10, 7, 14, 15, 13, 9, 1 }));

    [Test]
    public void The_polynomial_of_AES_is_refused_since_it_is_not_primitive() =>
        Assert.That(() => new GaloisField(0x11B), Throws.ArgumentException);
}
