using TestBench.Engine.Coding;
using TestBench.Engine.Modulation;

namespace TestBench.Engine.Systems.DcOffset;

/// <summary>A control slot (four commands, the slot's number, sync) and the voice slot after it: Fig. 1 and 2.</summary>
/// <param name="voiceLevels">2 or 4. The control slot is always binary.</param>
internal sealed class HalfFrame(int voiceLevels)
{
    public const int SlotSymbols = 120;
    public const int Symbols = 2 * SlotSymbols;
    public const int CommandBits = 4 * 24;
    public const int DesignationBits = 8;
    public const int SyncStart = CommandBits + DesignationBits;
    public const int SyncBits = SlotSymbols - SyncStart;

    private readonly Pam _voice = Pam.Gray(voiceLevels, peak: 1);
    private readonly int _bitsPerVoiceSymbol = voiceLevels / 2;

    public static Pam Binary { get; } = Pam.Natural(2, peak: 1);

    /// <summary>The command bits, then the voice bits.</summary>
    public int DataBits => CommandBits + (SlotSymbols * _bitsPerVoiceSymbol);

    /// <summary>One level a symbol.</summary>
    public float[] Build(byte[] bits, byte[] sync)
    {
        Bits.RequireMultiple(bits.Length, DataBits, "half frame");
        if (sync.Length != SyncBits)
        {
            throw new InputException($"a control slot holds {SyncBits} sync bits, not {sync.Length}");
        }

        byte[] control = [.. new byte[SyncStart], .. sync];

        float[] levels = new float[bits.Length / DataBits * Symbols];
        for (int half = 0; half < bits.Length / DataBits; half++)
        {
            var data = bits.AsSpan(half * DataBits, DataBits);
            data[..CommandBits].CopyTo(control);
            Bits.Write(control.AsSpan(CommandBits, DesignationBits), 2 * (half % 2)); // control slots are slots 0 and 2
            int[] voice = Bits.ToWords(data[CommandBits..], _bitsPerVoiceSymbol);
            for (int k = 0; k < SlotSymbols; k++)
            {
                levels[(half * Symbols) + k] = Binary[control[k]];
                levels[(half * Symbols) + SlotSymbols + k] = _voice[voice[k]];
            }
        }

        return levels;
    }

    /// <summary>The data bits of each whole half frame, from one value a symbol.</summary>
    public byte[] Detect(float[] symbols, float gain)
    {
        byte[] bits = new byte[symbols.Length / Symbols * DataBits];
        for (int half = 0; half < symbols.Length / Symbols; half++)
        {
            var data = bits.AsSpan(half * DataBits, DataBits);
            for (int k = 0; k < CommandBits; k++)
            {
                data[k] = (byte)Binary.Slice(symbols[(half * Symbols) + k]);
            }

            for (int k = 0; k < SlotSymbols; k++)
            {
                int label = _voice.Slice(symbols[(half * Symbols) + SlotSymbols + k] / gain);
                Bits.Write(data.Slice(CommandBits + (k * _bitsPerVoiceSymbol), _bitsPerVoiceSymbol), label);
            }
        }

        return bits;
    }
}
