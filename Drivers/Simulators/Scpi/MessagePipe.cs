using System.Collections.Concurrent;
using TestBench.Drivers.Transports;

namespace TestBench.Drivers.Simulators.Scpi;

/// <summary>A simulated instrument behind a bus. Its replies wait, each as one message, until they are asked for.</summary>
internal sealed class MessagePipe : IDisposable
{
    private readonly ByteQueue _input = new();
    private readonly BlockingCollection<byte[]> _replies = [];

    public MessagePipe(Service instrument, CancellationToken stop) => Background.Run(() =>
    {
        try
        {
            instrument(new InstrumentEnd(this), stop);
        }
        catch (Exception e) when (e is BenchException or OperationCanceledException)
        {
            _replies.CompleteAdding();
        }
    });

    /// <summary>As IEEE 488.2 has it, a new message destroys a reply that has not been read.</summary>
    public void Write(ReadOnlySpan<byte> bytes)
    {
        while (_replies.TryTake(out _))
        {
        }

        _input.Add(bytes);
    }

    public byte[]? Read(int patienceMs, CancellationToken stop) =>
        _replies.TryTake(out byte[]? reply, patienceMs, stop) ? reply : null;

    public void Dispose() => _input.Lose("the client has left");

    private sealed class InstrumentEnd(MessagePipe pipe) : IByteChannel
    {
        public int Read(Span<byte> buffer, TimeSpan wait) => pipe._input.Take(buffer, wait);

        public void Write(ReadOnlySpan<byte> bytes) => pipe._replies.Add(bytes.ToArray());

        public void Dispose() => pipe.Dispose();
    }
}
