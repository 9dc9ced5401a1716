using static TestBench.Engine.Systems.ContactlessCard.CardFormat;

namespace TestBench.Engine.Systems.ContactlessCard;

/// <summary>The card's digital side: the PSK command demodulator of embodiment 5, and the EEPROM.</summary>
internal class CardController
{
    private const int ReversalLagCycles = 16;

    private readonly byte[] _eeprom = [.. Id, .. new byte[256 - Id.Length]];

    /// <summary>What a new card holds at address 0.</summary>
    public static byte[] Id => [0xA5, 0x3C, 0x00, 0xFF];

    /// <summary>The command frame in the tank's voltage since power-on; null if no whole one is there.</summary>
    public static byte[]? Demodulate(ReadOnlySpan<float> volts)
    {
        var z = new CyclePhasors(volts).Values;
        int reversal = StartBit * CyclesPerBit;
        while (reversal < z.Length && !CyclePhasors.Opposed(z[reversal], z[reversal - ReversalLagCycles]))
        {
            reversal++;
        }

        int firstCycle = reversal - (StartBit * CyclesPerBit);
        if (firstCycle + (CommandBits * CyclesPerBit) > z.Length)
        {
            return null;
        }

        // Both loops need some cycles to turn round, so only the middle of each bit counts.
        var frame = new CyclePhasors(volts[(firstCycle * SamplesPerCycle)..]);
        System.Numerics.Complex MiddleOf(int bit) => frame.Mean(bit, first: 8, last: 23);
        byte[] bits = [1, 1, .. new byte[CommandBits - StartBit]];
        for (int bit = StartBit; bit < bits.Length; bit++)
        {
            bool isReversed = CyclePhasors.Opposed(MiddleOf(bit), MiddleOf(bit - 1));
            bits[bit] = (byte)(bits[bit - 1] ^ (isReversed ? 1 : 0));
        }

        return bits;
    }

    /// <summary>The data of the reply; null for silence.</summary>
    public virtual byte[]? Answer(byte[] frame) => IsIntact(frame) ? Execute(Payload(frame)) : null;

    protected byte[]? Execute(byte[] command) => command switch
    {
        [Read, var address, var count] => [.. Enumerable.Range(address, count).Select(at => _eeprom[at % _eeprom.Length])],
        [Write, var address, var value] => [_eeprom[address] = value],
        _ => null,
    };
}
