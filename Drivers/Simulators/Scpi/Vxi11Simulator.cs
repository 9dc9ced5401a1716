using System.Text;
using TestBench.Drivers.Transports;
using TestBench.Drivers.Transports.Visa;

namespace TestBench.Drivers.Simulators.Scpi;

/// <summary>An instrument's VXI-11 core channel, with buffers so small that waveforms and traces pass in pieces.</summary>
internal sealed class Vxi11Simulator(Service instrument)
{
    private const int CoreProgram = 395183;
    private const int CreateLink = 10, Write = 11, Read = 12, Clear = 15, DestroyLink = 23;
    private const int NotAccessible = 3, ParameterError = 5, NotSupported = 8, Locked = 11, IoTimeout = 15;
    private const int EndFlag = 8, CountReason = 1, EndReason = 4;
    private const int BufferBytes = 1024;

    public bool IsLockedByAnother { get; set; }

    public void Serve(IByteChannel client, CancellationToken stop)
    {
        using var pipe = new MessagePipe(instrument, stop);
        var link = new Link(pipe);
        while (Xdr.Receive(client, TimeSpan.MaxValue, stop) is { } call)
        {
            int transaction = call.Word();
            call.Skip(words: 2); // "call", and the version of RPC
            bool isCore = call.Word() == CoreProgram;
            call.Skip(words: 1); // the program's version
            int procedure = call.Word();
            for (int credentials = 0; credentials < 2; credentials++)
            {
                call.Skip(words: 1);
                call.Bytes();
            }

            // "Reply", "accepted", an empty verifier, and "success" or "program unavailable".
            byte[] header = Xdr.Words(transaction, 1, 0, 0, 0, isCore ? 0 : 1);
            Xdr.Send(client, [.. header, .. isCore ? Answer(procedure, call, link, stop) : []]);
        }
    }

    private byte[] Answer(int procedure, Xdr call, Link link, CancellationToken stop) => procedure switch
    {
        CreateLink => Create(call),
        Write => IsLockedByAnother ? Xdr.Words(Locked, 0) : link.Take(call),
        Read => link.Give(call, stop),
        Clear => Xdr.Words(IsLockedByAnother ? Locked : 0),
        DestroyLink => Xdr.Words(0),
        _ => Xdr.Words(NotSupported),
    };

    private static byte[] Create(Xdr call)
    {
        call.Skip(words: 3); // the client's number, and its wish for a lock
        bool isKnown = Encoding.ASCII.GetString(call.Bytes()).Equals("inst0", StringComparison.OrdinalIgnoreCase);
        return Xdr.Words(isKnown ? 0 : NotAccessible, 1, 0, BufferBytes);
    }

    private sealed class Link(MessagePipe pipe)
    {
        private readonly List<byte> _message = [];
        private byte[] _reply = [];

        public byte[] Take(Xdr call)
        {
            call.Skip(words: 3); // the link and two time-outs
            bool hasEnded = (call.Word() & EndFlag) != 0;
            byte[] data = call.Bytes();
            if (data.Length > BufferBytes)
            {
                return Xdr.Words(ParameterError, 0);
            }

            _reply = [];
            _message.AddRange(data);
            if (hasEnded)
            {
                pipe.Write(Messages.Terminated(_message));
                _message.Clear();
            }

            return Xdr.Words(0, data.Length);
        }

        public byte[] Give(Xdr call, CancellationToken stop)
        {
            call.Skip(words: 1); // the link
            uint wantedBytes = (uint)call.Word();
            int patienceMs = call.Word() & int.MaxValue;
            _reply = _reply.Length > 0 ? _reply : pipe.Read(patienceMs, stop) ?? [];
            if (_reply.Length == 0)
            {
                return Xdr.Words(IoTimeout, 0, 0);
            }

            int count = (int)Math.Min(wantedBytes, Math.Min(BufferBytes, _reply.Length));
            byte[] part = _reply[..count];
            _reply = _reply[count..];
            int reason = (_reply.Length == 0 ? EndReason : 0) | (count == wantedBytes ? CountReason : 0);
            return [.. Xdr.Words(0, reason), .. Xdr.Opaque(part)];
        }
    }
}
