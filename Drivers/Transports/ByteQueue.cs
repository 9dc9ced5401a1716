namespace TestBench.Drivers.Transports;

/// <summary>Bytes on their way from one thread to another.</summary>
internal sealed class ByteQueue
{
    private const int CapacityBytes = 64 << 20;

    private readonly Queue<byte[]> _blocks = [];
    private int _readOffset;
    private int _queuedBytes;
    private string? _lostBecause;

    public bool IsLost => Volatile.Read(ref _lostBecause) is not null;

    public void Add(ReadOnlySpan<byte> bytes)
    {
        lock (_blocks)
        {
            if (_queuedBytes > CapacityBytes)
            {
                Lose("the equipment sends without end");
            }

            if (_lostBecause is null && !bytes.IsEmpty)
            {
                _blocks.Enqueue(bytes.ToArray());
                _queuedBytes += bytes.Length;
                Monitor.PulseAll(_blocks);
            }
        }
    }

    /// <summary>Once the queued bytes are taken, <see cref="Take"/> throws with this message.</summary>
    public void Lose(string message)
    {
        lock (_blocks)
        {
            _lostBecause ??= message;
            Monitor.PulseAll(_blocks);
        }
    }

    public int Take(Span<byte> buffer, TimeSpan wait)
    {
        lock (_blocks)
        {
            if (_blocks.Count == 0 && _lostBecause is null)
            {
                Monitor.Wait(_blocks, wait);
            }

            if (!_blocks.TryPeek(out byte[]? block))
            {
                return _lostBecause is null ? 0 : throw new BenchException(_lostBecause);
            }

            int count = Math.Min(buffer.Length, block.Length - _readOffset);
            block.AsSpan(_readOffset, count).CopyTo(buffer);
            _queuedBytes -= count;
            _readOffset += count;
            if (_readOffset == block.Length)
            {
                _blocks.Dequeue();
                _readOffset = 0;
            }

            return count;
        }
    }
}
