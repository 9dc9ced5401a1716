using TestBench.Engine.Text;

namespace TestBench.Engine.Systems.MultilevelCoding;

/// <summary>The ways to send a word, which <see cref="SchemeTable"/> defines. Those up to B8 have real symbols.</summary>
internal enum Scheme
{
    [Word("M3")] M3,
    [Word("M4")] M4,
    [Word("S4")] S4,
    [Word("U4")] U4,
    [Word("U3")] U3,
    [Word("M6")] M6,
    [Word("U8")] U8,
    [Word("H8")] H8,
    [Word("B4")] B4,
    [Word("B8")] B8,
    [Word("IQ3")] Iq3,
    [Word("IQ4")] Iq4,
    [Word("PSK4")] Psk4,
    [Word("PSK3")] Psk3,
    Qam16,
    Qam14,
    Psk8,
    Psk8N,
    Psk12N,
    Psk12A,
    Psk12B,
}
