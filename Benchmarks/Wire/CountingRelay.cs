using System.Net;
using System.Net.Sockets;

namespace TestBench.Benchmarks.Wire;

/// <summary>Stands between the tool and the simulated board, on loopback, and counts the bytes of both directions.</summary>
internal sealed class CountingRelay : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private long _bytes;

    public CountingRelay(IPEndPoint board)
    {
        _listener.Start();
        _ = Task.Run(() => Accept(board));
    }

    public string Address => $"{_listener.LocalEndpoint}";

    /// <summary>The bytes since this was last asked.</summary>
    public long TakeCount() => Interlocked.Exchange(ref _bytes, 0);

    public void Dispose() => _listener.Dispose();

    private async Task Accept(IPEndPoint board)
    {
        while (true)
        {
            using var near = await _listener.AcceptTcpClientAsync();
            using var far = new TcpClient { NoDelay = true };
            near.NoDelay = true;
            await far.ConnectAsync(board);
            await Task.WhenAny(Pass(near.GetStream(), far.GetStream()), Pass(far.GetStream(), near.GetStream()));
        }
    }

    private async Task Pass(Stream from, Stream to)
    {
        byte[] buffer = new byte[1 << 16];
        while (await from.ReadAsync(buffer) is > 0 and var count)
        {
            Interlocked.Add(ref _bytes, count);
            await to.WriteAsync(buffer.AsMemory(0, count));
        }
    }
}
