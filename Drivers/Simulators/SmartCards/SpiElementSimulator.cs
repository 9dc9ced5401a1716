using TestBench.Engine.Coding;

namespace TestBench.Drivers.Simulators.SmartCards;

/// <summary>A secure element with T=1' on SPI, framed as Infineon's library expects it. It idles on zeros.</summary>
internal sealed class SpiElementSimulator(SimulatedApplet applet)
{
    private const byte FromHost = 0x21, ToHost = 0x12, Ifsc = 100, AccessBytes = 64;

    private static readonly Crc Check = new(16, 0x1021, 0xFFFF, reflectIn: true, reflectOut: true, 0xFFFF);

    private readonly List<byte> _heard = [];
    private CardBlocks _blocks = new(applet, Ifsc);
    private Queue<byte> _toSend = [];

    // At most 10 MHz, polls 1 ms apart, accesses 200 µs apart, and a waiting time of 300 ms.
    private static byte[] Parameters =>
    [
        1, 3, 0, 0, 0, 1,
        12, 0, 25, 0x27, 0x10, 0xFF, 10, 0, 200, 0, AccessBytes, 0, 25,
        4, 0x01, 0x2C, 0, Ifsc,
        (byte)SimulatedApplet.HistoricalBytes.Length, .. SimulatedApplet.HistoricalBytes,
    ];

    public void Transfer(byte[] bytes)
    {
        byte[] sent = [.. bytes];
        Array.Clear(bytes);
        if (sent.Length is 0 or > AccessBytes)
        {
            return;
        }

        if (_heard.Count == 0 && sent[0] != FromHost)
        {
            for (int index = 0; index < bytes.Length && _toSend.Count > 0; index++)
            {
                bytes[index] = _toSend.Dequeue();
            }

            return;
        }

        _heard.AddRange(sent);
        if (_heard.Count >= 6 && _heard.Count >= 6 + (_heard[2] << 8) + _heard[3])
        {
            _toSend = new(Answer([.. _heard]) is { } block ? [0, 0, .. Framed(block)] : []);
            _heard.Clear();
        }
    }

    private static byte[] Framed(byte[] block)
    {
        byte[] bytes = [ToHost, block[0], (byte)((block.Length - 1) >> 8), (byte)(block.Length - 1), .. block[1..]];
        ulong check = Check.OfBytes(bytes);
        return [.. bytes, (byte)(check >> 8), (byte)check];
    }

    private byte[]? Answer(byte[] frame)
    {
        if (Check.OfBytes(frame.AsSpan(..^2)) != (ulong)((frame[^2] << 8) | frame[^1]))
        {
            return _blocks.Damaged();
        }

        switch (frame[1])
        {
            case 0xCF:
                applet.Reset();
                _blocks = new CardBlocks(applet, Ifsc);
                return [0xEF];
            case 0xC4:
                return applet.Flaw == CardFlaw.LongAnswer ? [0xE4, .. Parameters, 0] : [0xE4, .. Parameters];
            default:
                return _blocks.Answer(frame[1], frame[4..^2]);
        }
    }
}
