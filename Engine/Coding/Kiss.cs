namespace TestBench.Engine.Coding;

/// <summary>The low four bits of a KISS frame's first byte.</summary>
internal enum KissCommand
{
    Data = 0,
    TxDelay = 1,
    Persistence = 2,
    SlotTime = 3,
    TxTail = 4,
    FullDuplex = 5,
}

/// <summary>The framing between a host and a packet radio TNC, from Chepponis and Karn's "The KISS TNC".</summary>
internal static class Kiss
{
    public const byte FrameEnd = 0xC0;
    public const byte Escape = 0xDB;
    public const byte EscapedFrameEnd = 0xDC;
    public const byte EscapedEscape = 0xDD;

    /// <summary>A whole frame for port 0, with a frame end on each side.</summary>
    public static byte[] Frame(KissCommand command, params byte[] data) => [FrameEnd, (byte)command, .. Escaped(data), FrameEnd];

    public static byte[] Escaped(byte[] data) =>
    [
        .. data.SelectMany<byte, byte>(value => value switch
        {
            FrameEnd => [Escape, EscapedFrameEnd],
            Escape => [Escape, EscapedEscape],
            _ => [value],
        }),
    ];

    /// <summary>What stands before each frame end, still escaped. Two frame ends together make no frame.</summary>
    public static List<byte[]> Split(ReadOnlySpan<byte> stream)
    {
        List<byte[]> frames = [];
        var ended = stream[..(stream.LastIndexOf(FrameEnd) + 1)];
        foreach (var range in ended.Split(FrameEnd))
        {
            if (!ended[range].IsEmpty)
            {
                frames.Add(ended[range].ToArray());
            }
        }

        return frames;
    }

    /// <summary>An escape that is followed by anything else is dropped together with that byte.</summary>
    public static byte[] Unescaped(byte[] escaped)
    {
        List<byte> data = [];
        bool isEscaped = false;
        foreach (byte value in escaped)
        {
            if (isEscaped && value is EscapedFrameEnd or EscapedEscape)
            {
                data.Add(value == EscapedFrameEnd ? FrameEnd : Escape);
            }
            else if (!isEscaped && value != Escape)
            {
                data.Add(value);
            }

            isEscaped = !isEscaped && value == Escape;
        }

        return [.. data];
    }
}
