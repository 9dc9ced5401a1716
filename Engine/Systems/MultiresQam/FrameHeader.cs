using MathNet.Numerics;
using TestBench.Engine.Coding;

namespace TestBench.Engine.Systems.MultiresQam;

/// <summary>The demodulation data that each frame carries, so that a receiver need not be told the mode.</summary>
/// <param name="ShiftSteps">The shift n in steps of 1/256.</param>
/// <param name="SlotInterval">IT: every so many payload symbols one is a sync slot. 0 for none.</param>
/// <param name="PayloadSymbols">S.</param>
internal sealed record FrameHeader(int Order, int ShiftSteps, int SlotInterval, int PayloadSymbols)
{
    public const int Symbols = 20;

    private const int StepsPerUnit = 256;

    public double Shift => (double)ShiftSteps / StepsPerUnit;

    /// <summary>D2 is all bits of a symbol after the first two.</summary>
    public int FineBitsPerSymbol => int.Log2(Order) - 2;

    /// <summary>The shortest frame that holds the layout.</summary>
    public static FrameHeader For(Layer[] layout, int order, double shift, int slotInterval)
    {
        var header = new FrameHeader(order, order == 4 ? StepsPerUnit : (int)Math.Round(shift * StepsPerUnit), slotInterval, 0);
        int BitsOf(int stream) =>
            layout.Where(layer => layer.Stream == stream).Sum(layer => layer.Packets * LayerCodec.BitsPerPacket(layer, order));
        int fine = order == 4 ? 0 : (BitsOf(2) + header.FineBitsPerSymbol - 1) / header.FineBitsPerSymbol;
        int slots = fine == 0 || slotInterval == 0 ? 0
            : slotInterval > 1 ? (fine + slotInterval - 2) / (slotInterval - 1)
            : throw new InputException("with IT = 1 every symbol is a sync slot, which leaves no room for D2");
        int symbols = Math.Max((BitsOf(1) + 1) / 2, fine + slots);
        return symbols <= ushort.MaxValue
            ? header with { PayloadSymbols = symbols }
            : throw new InputException($"the layout takes {symbols} symbols, but a frame holds at most {ushort.MaxValue}");
    }

    /// <summary>Adds up the copies of the header in equalised symbols. Null if they name no mode or no length.</summary>
    public static FrameHeader? Read(ReadOnlySpan<Complex32> copies)
    {
        var sums = new Complex32[Symbols];
        for (int k = 0; k < copies.Length; k++)
        {
            sums[k % Symbols] += copies[k];
        }

        byte[] bits = Overhead.Qpsk.BitsOf(Array.ConvertAll(sums, Overhead.Qpsk.Slice), depth: 1);
        int Field(Range range) => (int)Bits.Read(bits.AsSpan(range));
        var header = new FrameHeader(1 << Field(..4), Field(4..16), Field(16..24), Field(24..));
        return header is { Order: 4 or 16 or 32 or 64, ShiftSteps: > 0, PayloadSymbols: > 0 }
            && header.Shift < ShiftedQam.OuterLevel(header.Order) ? header : null;
    }

    public bool IsSlot(int symbol) => SlotInterval > 0 && symbol % SlotInterval == 0;

    /// <summary>The header, repeated to fill <paramref name="count"/> symbols.</summary>
    public Complex32[] Repeated(int count)
    {
        var once = Overhead.Qpsk.Map(
        [
            .. Bits.FromWords([int.Log2(Order)], 4), .. Bits.FromWords([ShiftSteps], 12),
            .. Bits.FromWords([SlotInterval], 8), .. Bits.FromWords([PayloadSymbols], 16),
        ]);
        return [.. Enumerable.Range(0, count).Select(k => once[k % Symbols])];
    }
}
