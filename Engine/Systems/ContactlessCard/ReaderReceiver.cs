using System.Numerics;
using static TestBench.Engine.Systems.ContactlessCard.CardFormat;

namespace TestBench.Engine.Systems.ContactlessCard;

/// <summary>The reader's demodulator. A hit is a phase reversal in PSK, and a bit at 200 kHz in FSK.</summary>
internal static class ReaderReceiver
{
    private const int LastCycle = CyclesPerBit - 1;
    private const double FskDropRatio = 0.4;

    /// <summary>One bit for each whole bit time of y. The two idle bits are its reference, and are taken to be 1.</summary>
    public static byte[] Decode(ReadOnlySpan<float> y, CardMode mode, FieldMode field)
    {
        byte[] bits = new byte[y.Length / SamplesPerBit];
        if (bits.Length < HeaderBits)
        {
            throw new InputException(
                $"a reply has at least {HeaderBits} bits of {SamplesPerBit} samples, and this is {y.Length} samples");
        }

        var z = new CyclePhasors(y);
        var isHit = field == FieldMode.Pulsed ? RingDetector(z, mode.Psk) : LoadDetector(z, mode.Psk);
        bool level = true;
        bits[0] = bits[1] = 1;
        for (int bit = StartBit; bit < bits.Length; bit++)
        {
            bool before = level;
            level = mode.Psk ? before ^ isHit(bit) : !isHit(bit);
            bits[bit] = (mode.OnChange ? level : level == before) ? (byte)1 : (byte)0;
        }

        return bits;
    }

    // Field on: the card only changes the load. The start bit, always a hit, shows what that change looks like.
    // The carrier soon pulls a reversed tank back, so PSK shows early in a bit; FSK shows once the tank has died down.
    private static Func<int, bool> LoadDetector(CyclePhasors z, bool psk)
    {
        var idle = z.Mean(1, 0, LastCycle);
        Complex Change(int bit) => (psk ? z.Mean(bit, 1, 8) : z.Mean(bit, 16, LastCycle)) - idle;
        var start = Change(StartBit);
        return bit => (Change(bit) * Complex.Conjugate(start)).Real > start.Magnitude * start.Magnitude / 2;
    }

    // Field off: the card's own ring is heard. It is asked about each bit once, in order.
    private static Func<int, bool> RingDetector(CyclePhasors z, bool psk)
    {
        Complex Ring(int bit) => z.Mean(bit, 8, LastCycle);
        if (psk)
        {
            return bit => CyclePhasors.Opposed(Ring(bit), Ring(bit - 1));
        }

        double lastLevel = Ring(1).Magnitude;
        return bit =>
        {
            bool hit = Ring(bit).Magnitude < FskDropRatio * lastLevel;
            lastLevel = hit ? lastLevel : Ring(bit).Magnitude;
            return hit;
        };
    }
}
