using System.Buffers;
using System.Buffers.Binary;
using TestBench.Drivers.Instruments.Devices;
using TestBench.Drivers.Transports;

namespace TestBench.Drivers.Instruments.Link;

/// <summary>The DATA exchanges of one call: input goes out as the device takes it, and output comes back as it is made.</summary>
internal sealed class LinkTransfer(LinkSession session, byte[] input, TimeSpan patience)
{
    // The largest element, an IQ sample. A full chunk is a multiple of it, so no element is split.
    private const int ElementBytes = 8;
    private const int OffersBeforeGrowing = 64;

    private readonly ArrayBufferWriter<byte> _output = new();
    private readonly Queue<(int Start, int End)> _offers = [];
    private readonly int _fullChunkBytes = FullChunkBytes(session.MaxPayloadBytes);
    private int _chunkBytes = int.MaxValue;
    private int _offersTaken;
    private int _offered;
    private int _taken;
    private bool _done;

    public static int FullChunkBytes(int maxPayloadBytes) =>
        (maxPayloadBytes - LinkFrame.DataHeaderBytes) / ElementBytes * ElementBytes;

    /// <param name="inputEnded">For input that comes through the antenna: whether it is over.</param>
    public ReadOnlySpan<byte> Run(Func<bool> inputEnded, CancellationToken cancel)
    {
        var stalled = new Deadline(patience);
        bool moving = true;
        while (!_done || session.Unanswered > 0)
        {
            bool ended = inputEnded();
            while (!_done && session.Unanswered < (moving ? session.Window : 1))
            {
                Offer(ended);
            }

            moving = Accept(session.Receive(cancel));
            if (moving || !ended)
            {
                stalled = new Deadline(patience);
            }
            else if (stalled.Passed)
            {
                throw BenchException.Timeout($"the device took {_taken} of {input.Length} input bytes, "
                    + $"then made no progress for {patience.TotalSeconds:0.##} s");
            }

            if (!moving && session.Unanswered == 0)
            {
                Thread.Sleep(1);
            }
        }

        return _output.WrittenSpan;
    }

    private void Offer(bool inputEnded)
    {
        int count = Math.Min(Math.Min(_chunkBytes, _fullChunkBytes), input.Length - _offered);
        bool last = inputEnded && _offered + count == input.Length;
        session.Send(LinkType.Data, LinkFrame.Compose(last ? (byte)1 : (byte)0, _offered, input.AsSpan(_offered, count)));
        _offers.Enqueue((_offered, _offered + count));
        _offered += count;
    }

    /// <summary>Takes in one reply, and says whether the call moved on.</summary>
    private bool Accept(byte[] reply)
    {
        var (start, end) = _offers.Dequeue();
        int taken = reply.Length >= LinkFrame.DataHeaderBytes ? BinaryPrimitives.ReadInt32LittleEndian(reply.AsSpan(1)) : -1;
        if (taken < _taken || taken > Math.Max(end, _taken))
        {
            throw new BenchException(
                $"the device breaks the Link protocol: it claims input position {taken}, not {_taken} to {end}");
        }

        _output.Write(reply.AsSpan(LinkFrame.DataHeaderBytes));
        DeviceAnswer.CheckSize(_output.WrittenCount);

        bool moved = taken > _taken || reply.Length > LinkFrame.DataHeaderBytes || (reply[0] & 1) == 1;
        if (start <= _taken && taken < end)
        {
            // The device left some of this offer, so go back. From now on offer what it takes at a time, because each
            // refusal wastes a whole window. A device that does nothing at all may be waiting for a larger block.
            (_offered, _offersTaken) = (taken, 0);
            _chunkBytes = taken > _taken ? taken - _taken : moved ? _chunkBytes : int.MaxValue;
        }
        else if (taken == end && _chunkBytes < _fullChunkBytes && ++_offersTaken % OffersBeforeGrowing == 0)
        {
            _chunkBytes *= 2;
        }

        _taken = taken;
        _offered = Math.Max(_offered, taken);
        _done |= (reply[0] & 1) == 1;
        return moved;
    }
}
