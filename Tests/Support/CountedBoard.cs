using TestBench.Drivers.Simulators;
using TestBench.Drivers.Transports;
using TestBench.Engine.Systems;

namespace TestBench.Tests.Support;

/// <summary>The simulated board on a loopback port, with a count of the bytes that pass in both directions.</summary>
internal sealed class CountedBoard : IDisposable
{
    private readonly SimulatorPort _port;
    private long _bytes;

    public CountedBoard(string? words = "s8 s16 f32", string? fault = null, int payloadBytes = 16384, int window = 4)
    {
        var board = new SimulatedBoard(BuiltInSystems.Catalog, fault) { SampleWords = words };
        var server = new LinkServer(board, payloadBytes, window);
        _port = SimulatorPort.Loopback((client, stop) => server.Serve(new Counter(client, this), stop));
    }

    public long Bytes => Interlocked.Read(ref _bytes);

    /// <summary>Its entry in a rig. No request is sent twice, or a busy computer would add to the count.</summary>
    public string Entry => $$"""{ "driver": "link", "address": "{{_port.Address}}", "retry": "60 s", "timeout": "60 s" }""";

    public string Rig => TestRigs.OneDevice(Entry);

    public void Dispose() => _port.Dispose();

    private sealed class Counter(IByteChannel client, CountedBoard board) : IByteChannel
    {
        public int Read(Span<byte> buffer, TimeSpan wait)
        {
            int count = client.Read(buffer, wait);
            Interlocked.Add(ref board._bytes, count);
            return count;
        }

        public void Write(ReadOnlySpan<byte> bytes)
        {
            Interlocked.Add(ref board._bytes, bytes.Length);
            client.Write(bytes);
        }

        public void Dispose() => client.Dispose();
    }
}
