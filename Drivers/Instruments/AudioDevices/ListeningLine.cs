using System.Buffers;
using TestBench.Drivers.Instruments.Devices;
using TestBench.Drivers.Transports;

namespace TestBench.Drivers.Instruments.AudioDevices;

/// <summary>The line on which a device reports, unasked, what it hears.</summary>
/// <param name="idle">The quiet time after which it has nothing more to say.</param>
internal sealed class ListeningLine(Endpoint endpoint, TimeSpan idle)
{
    private const int BlockBytes = 4096;

    private IByteChannel? _channel;
    private bool _hasReported;

    public string Name => endpoint.Name;

    public bool HasHungUp => _channel?.HasHungUp == true;

    private IByteChannel Channel => _channel ?? throw new InvalidOperationException("The line is not open.");

    public void Open(CancellationToken cancel) => _channel = endpoint.Open(cancel);

    public void Close()
    {
        _channel?.Dispose();
        _channel = null;
    }

    public void Write(byte[] bytes) => Channel.Write(bytes);

    public void DropInput(TimeSpan quiet, CancellationToken cancel)
    {
        if (!Channel.Drain(quiet, endpoint.Timeout, cancel))
        {
            throw BenchException.Timeout($"{Name} sends without being asked and never falls quiet");
        }
    }

    /// <summary>All that comes while the signal plays, and after it until the line is quiet.</summary>
    public byte[] Collect(Action<CancellationToken> play, CancellationToken cancel)
    {
        DropInput(TimeSpan.Zero, cancel);
        return Background.Beside(play, ReadBeside, cancel);
    }

    /// <summary>Until a device has reported something, its silence cannot be told from a loose cable.</summary>
    /// <param name="advice">What is missing, and what to check.</param>
    public void RequireSignOfLife(bool hasReported, string advice)
    {
        _hasReported |= hasReported;
        if (!_hasReported)
        {
            throw BenchException.Timeout($"{Name} has reported {advice}");
        }
    }

    private byte[] ReadBeside(Task playing, CancellationToken cancel)
    {
        var received = new ArrayBufferWriter<byte>();
        int Read(Deadline deadline)
        {
            int count = Channel.Read(received.GetSpan(BlockBytes), deadline, cancel);
            received.Advance(count);
            DeviceAnswer.CheckSize(received.WrittenCount);
            return count;
        }

        while (!playing.IsCompleted)
        {
            Read(new Deadline(TimeSpan.FromMilliseconds(10)));
        }

        var overdue = new Deadline(endpoint.Timeout + idle);
        while (Read(new Deadline(idle)) > 0)
        {
            if (overdue.Passed)
            {
                throw BenchException.Timeout($"{Name} does not fall quiet after the signal has ended");
            }
        }

        return received.WrittenSpan.ToArray();
    }
}
