using TestBench.Drivers.Instruments.Cards;
using TestBench.Engine.Coding;

namespace TestBench.Drivers.Simulators.Cards;

/// <summary>The registers of an MFRC522 on SPI, and the ISO/IEC 14443-3 A frames between it and one card.</summary>
internal sealed class Mfrc522Simulator(SimulatedCard card)
{
    private const int CommandReg = 0x01, ComIrq = 0x04, DivIrq = 0x05, FifoData = 0x09, FifoLevel = 0x0A, BitFraming = 0x0D;
    private const int TxControl = 0x14, CrcHigh = 0x21, CrcLow = 0x22, Version = 0x37;
    private const byte CalculateCrc = 0x03, Transceive = 0x0C, Authenticate = 0x0E;
    private const byte TimerIrq = 0x01, CrcIrq = 0x04, IdleIrq = 0x10, RxIrq = 0x20, TopBit = 0x80;
    private const byte RequestA = 0x26, SelectLevel1 = 0x93, SelectLevel2 = 0x95;
    private const byte CascadeTag = 0x88, UidIncomplete = 0x04, Ack = 0x0A;

    private static readonly Crc CrcA = new(16, 0x1021, 0xC6C6, reflectIn: true, reflectOut: true);

    private readonly byte[] _registers = new byte[64];
    private readonly Queue<byte> _fifo = [];
    private byte[] _awaitingData = [];

    public bool FieldOn => (_registers[TxControl] & 3) == 3;

    /// <summary>One transfer: an address and bytes to write, or addresses to read, each answered one byte later.</summary>
    public void Transfer(byte[] bytes)
    {
        byte[] sent = [.. bytes];
        Array.Clear(bytes);
        for (int i = 1; i < sent.Length; i++)
        {
            if (sent[0] >= TopBit)
            {
                bytes[i] = Read((sent[i - 1] >> 1) & 0x3F);
            }
            else
            {
                Write(sent[0] >> 1, sent[i]);
            }
        }
    }

    private static byte[] WithCrc(byte[] data) => [.. data, .. BitConverter.GetBytes((ushort)CrcA.OfBytes(data))];

    private byte Read(int register) => register switch
    {
        FifoData => _fifo.TryDequeue(out byte value) ? value : default,
        FifoLevel => (byte)_fifo.Count,
        Version => 0x92,
        _ => _registers[register],
    };

    private void Write(int register, byte value)
    {
        // In the interrupt registers, the top bit says whether the marked bits are set or cleared.
        _registers[register] = register is not (ComIrq or DivIrq) ? value
            : (byte)(value >= TopBit ? _registers[register] | (value & ~TopBit) : _registers[register] & ~value);
        switch (register, value)
        {
            case (FifoData, _):
                _fifo.Enqueue(value);
                break;
            case (FifoLevel, >= TopBit):
                _fifo.Clear();
                break;
            case (TxControl, _) when !FieldOn:
                card.Deselect();
                _awaitingData = [];
                break;
            case (CommandReg, CalculateCrc):
                byte[] framed = WithCrc(TakeFifo());
                (_registers[CrcLow], _registers[CrcHigh]) = (framed[^2], framed[^1]);
                _registers[DivIrq] |= CrcIrq;
                break;
            case (CommandReg, Authenticate):
                _registers[ComIrq] |= card.Execute(TakeFifo()) is not null && FieldOn ? IdleIrq : TimerIrq;
                break;
            case (BitFraming, >= TopBit) when _registers[CommandReg] == Transceive:
                byte[]? answer = FieldOn && card.Present ? CardAnswer(TakeFifo()) : null;
                Array.ForEach(answer ?? [], _fifo.Enqueue);
                _registers[ComIrq] |= answer is null ? TimerIrq : RxIrq;
                break;
        }
    }

    private byte[] TakeFifo()
    {
        byte[] content = [.. _fifo];
        _fifo.Clear();
        return content;
    }

    private byte[]? CardAnswer(byte[] frame)
    {
        if (frame is [RequestA] or [SelectLevel1 or SelectLevel2, 0x20])
        {
            return frame is [RequestA] ? [card.Atqa, 0] : UidPart(frame[0]);
        }

        if (frame.Length < 3 || !WithCrc(frame[..^2]).SequenceEqual(frame))
        {
            return null;
        }

        // A block is written in two frames: the command, and after its acknowledgement the data.
        byte[] command = [.. _awaitingData, .. frame[..^2]];
        _awaitingData = command is [CardReader.WriteBlockCommand, _] ? command : [];
        return command switch
        {
            [SelectLevel1 or SelectLevel2, 0x70, .. var part] => part.SequenceEqual(UidPart(command[0]))
                ? WithCrc([part[0] == CascadeTag ? UidIncomplete : card.Sak])
                : null,
            [CardReader.WriteBlockCommand, _] => [Ack],
            _ => card.Execute(command) switch { null => null, [] => [Ack], var data => WithCrc(data) },
        };
    }

    private byte[] UidPart(byte level)
    {
        byte[] part = level == SelectLevel1 && card.Uid.Length > 4 ? [CascadeTag, .. card.Uid[..3]] : card.Uid[^4..];
        return [.. part, (byte)(part[0] ^ part[1] ^ part[2] ^ part[3])];
    }
}
