using TestBench.Drivers.Transports;
using TestBench.Drivers.Transports.Visa;

namespace TestBench.Drivers.Simulators.Scpi;

/// <summary>An instrument's HiSLIP server in synchronized mode. It ends a session that breaks a rule of IVI-6.1.</summary>
internal sealed class HiSlipSimulator(Service instrument)
{
    private const uint VersionAndSession = 0x0100_0001;
    private const int LargestMessageBytes = 1024;
    private const int PayloadBytes = LargestMessageBytes - HiSlipMessage.HeaderBytes;

    public void Serve(IByteChannel client, CancellationToken stop)
    {
        var first = Next(client, stop);
        if (first.Type == HiSlipType.AsyncInitialize)
        {
            new HiSlipMessage(HiSlipType.AsyncInitializeResponse, 0, 0, []).Send(client);
            while (Next(client, stop).Type == HiSlipType.AsyncMaximumMessageSize)
            {
                byte[] size = HiSlipMessage.Size(LargestMessageBytes);
                new HiSlipMessage(HiSlipType.AsyncMaximumMessageSizeResponse, 0, 0, size).Send(client);
            }
        }
        else if (first.Type == HiSlipType.Initialize && first.Payload.AsSpan().SequenceEqual("hislip0"u8))
        {
            new HiSlipMessage(HiSlipType.InitializeResponse, 0, VersionAndSession, []).Send(client);
            instrument(new Session(client, stop), stop);
        }

        throw Fatal(client, "no such device, or a message that is not simulated"u8);
    }

    private static HiSlipMessage Next(IByteChannel client, CancellationToken stop) =>
        HiSlipMessage.Receive(client, TimeSpan.MaxValue, stop)!;

    private static BenchException Fatal(IByteChannel client, ReadOnlySpan<byte> cause)
    {
        new HiSlipMessage(HiSlipType.FatalError, 0, 0, cause.ToArray()).Send(client);
        return new BenchException("the client broke a rule");
    }

    private sealed class Session(IByteChannel client, CancellationToken stop) : IByteChannel
    {
        private readonly ByteQueue _input = new();
        private uint _latestId;
        private bool _hasReplied;

        public int Read(Span<byte> buffer, TimeSpan wait)
        {
            int count;
            while ((count = _input.Take(buffer, TimeSpan.Zero)) == 0)
            {
                var message = Next(client, stop);
                bool saysReplyWasRead = (message.Control & 1) != 0;
                if (message.Payload.Length > PayloadBytes || saysReplyWasRead != _hasReplied)
                {
                    throw Fatal(client, "a message is too large, or has interrupted a query"u8);
                }

                (_latestId, _hasReplied) = (message.Parameter, false);
                _input.Add(message.Type == HiSlipType.DataEnd ? Messages.Terminated([.. message.Payload]) : message.Payload);
            }

            return count;
        }

        public void Write(ReadOnlySpan<byte> bytes)
        {
            for (; bytes.Length > PayloadBytes; bytes = bytes[PayloadBytes..])
            {
                new HiSlipMessage(HiSlipType.Data, 0, uint.MaxValue, bytes[..PayloadBytes].ToArray()).Send(client);
            }

            new HiSlipMessage(HiSlipType.DataEnd, 0, _latestId, bytes.ToArray()).Send(client);
            _hasReplied = true;
        }

        public void Dispose() => client.Dispose();
    }
}
