using System.Runtime.InteropServices;

namespace TestBench.Drivers.Instruments.Link;

/// <summary>Finds frames in a byte stream. Whatever goes wrong, the next zero byte brings it back in step.</summary>
internal sealed class LinkDeframer
{
    private const int LongestStuffedFrame = 66000;

    private readonly List<byte> _stuffed = [];

    public Queue<LinkFrame> Frames { get; } = [];

    /// <summary>Bytes that were part of no intact frame, idle zeros apart.</summary>
    public long DamagedBytes { get; private set; }

    public void Add(ReadOnlySpan<byte> bytes)
    {
        for (int zero; (zero = bytes.IndexOf((byte)0)) >= 0; bytes = bytes[zero..].TrimStart((byte)0))
        {
            _stuffed.AddRange(bytes[..zero]);
            if (LinkFrame.Decode(CollectionsMarshal.AsSpan(_stuffed)) is { } frame)
            {
                Frames.Enqueue(frame);
                DamagedBytes -= _stuffed.Count;
            }

            DamagedBytes += zero;
            _stuffed.Clear();
        }

        DamagedBytes += bytes.Length;
        if (_stuffed.Count < LongestStuffedFrame)
        {
            _stuffed.AddRange(bytes);
        }
    }
}
