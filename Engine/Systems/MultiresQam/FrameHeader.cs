using MathNet.Numerics;
using TestBench.Engine.Coding;

namespace TestBench.Engine.Systems.MultiresQam;

/// <summary>What a transmitter is set to: m, n and IT.</summary>
internal sealed record FrameMode(int Order, double Shift, int SlotInterval);

/// <summary>The demodulation data that each frame carries, so that a receiver need not be told the mode.</summary>
/// <param name="ShiftSteps">The shift n in steps of 1/256.</param>
/// <param name="SlotInterval">IT: every so many payload symbols one is a sync slot. 0 for none.</param>
/// <param name="PayloadSymbols">S.</param>
internal sealed record FrameHeader(int Order, int ShiftSteps, int SlotInterval, int PayloadSymbols)
{
    public const int Symbols = 20;

    private const int StepsPerUnit = 256;

    // The widths of the fields, in the order they are sent.
    private const int OrderBits = 4;
    private const int ShiftBits = 12;
    private const int IntervalBits = 8;
    private const int LengthBits = 16;

    public double Shift => (double)ShiftSteps / StepsPerUnit;

    /// <summary>D2 is all bits of a symbol after the first two.</summary>
    public int FineBitsPerSymbol => int.Log2(Order) - Payload.CoarseBitsPerSymbol;

    /// <summary>The shortest frame that holds the layout.</summary>
    public static FrameHeader For(Layer[] layout, FrameMode mode)
    {
        int shiftSteps = mode.Order == 4 ? StepsPerUnit : (int)Math.Round(mode.Shift * StepsPerUnit);
        var header = new FrameHeader(mode.Order, shiftSteps, mode.SlotInterval, PayloadSymbols: 0);
        int BitsOf(int stream) => layout
            .Where(layer => layer.Stream == stream)
            .Sum(layer => layer.Packets * LayerCodec.BitsPerPacket(layer, mode.Order));

        int coarseSymbols = DivideUp(BitsOf(stream: 1), Payload.CoarseBitsPerSymbol);
        int fineSymbols = header.FineBitsPerSymbol == 0 ? 0 : DivideUp(BitsOf(stream: 2), header.FineBitsPerSymbol);
        int symbols = Math.Max(coarseSymbols, fineSymbols + SlotsAmong(fineSymbols, mode.SlotInterval));
        if (symbols > ushort.MaxValue)
        {
            throw new InputException($"the layout takes {symbols} symbols, but a frame holds at most {ushort.MaxValue}");
        }

        return header with { PayloadSymbols = symbols };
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
        int position = 0;
        int NextField(int width)
        {
            int value = (int)Bits.Read(bits.AsSpan(position, width));
            position += width;
            return value;
        }

        var header = new FrameHeader(
            Order: 1 << NextField(OrderBits),
            ShiftSteps: NextField(ShiftBits),
            SlotInterval: NextField(IntervalBits),
            PayloadSymbols: NextField(LengthBits));
        bool namesOrder = header.Order is 4 or 16 or 32 or 64;
        bool namesShift = header.Shift > 0 && header.Shift < ShiftedQam.OuterLevel(header.Order);
        return namesOrder && namesShift && header.PayloadSymbols > 0 ? header : null;
    }

    public bool IsSlot(int symbol) => SlotInterval > 0 && symbol % SlotInterval == 0;

    /// <summary>The header, repeated to fill <paramref name="count"/> symbols.</summary>
    public Complex32[] Repeated(int count)
    {
        byte[] bits =
        [
            .. Bits.FromWords([int.Log2(Order)], OrderBits),
            .. Bits.FromWords([ShiftSteps], ShiftBits),
            .. Bits.FromWords([SlotInterval], IntervalBits),
            .. Bits.FromWords([PayloadSymbols], LengthBits),
        ];
        var once = Overhead.Qpsk.Map(bits);
        return [.. Enumerable.Range(0, count).Select(k => once[k % Symbols])];
    }

    private static int DivideUp(int dividend, int divisor) => (dividend + divisor - 1) / divisor;

    // One slot comes before every IT − 1 symbols that carry D2.
    private static int SlotsAmong(int fineSymbols, int slotInterval)
    {
        if (fineSymbols == 0 || slotInterval == 0)
        {
            return 0;
        }

        if (slotInterval == 1)
        {
            throw new InputException("with IT = 1 every symbol is a sync slot, which leaves no room for D2");
        }

        return DivideUp(fineSymbols, slotInterval - 1);
    }
}
