namespace TestBench.Drivers.Transports.Visa;

/// <summary>Calls to one program of an ONC RPC server, one at a time and without authentication.</summary>
internal sealed class RpcClient(IByteChannel channel, string peer, int program, int version) : IDisposable
{
    public const int PortmapperPort = 111;

    private const int RpcVersion = 2;
    private const int IsCall = 0, IsReply = 1;
    private const int Portmapper = 100_000, PortmapperVersion = 2, GetPort = 3, Tcp = 6;

    private int _transaction;

    /// <summary>No call is waiting for its reply.</summary>
    public bool IsInStep { get; private set; } = true;

    public bool HasHungUp => channel.HasHungUp;

    /// <summary>Asks a host's portmapper where a program listens; 0 if it does not.</summary>
    public static int PortOf(TcpAddress portmapper, int program, int version, TimeSpan timeout, CancellationToken cancel)
    {
        var connection = TcpChannel.Connect(portmapper, timeout, cancel);
        using var client = new RpcClient(connection, $"{portmapper}", Portmapper, PortmapperVersion);
        return client.Call(GetPort, Xdr.Words(program, version, Tcp, 0), timeout, cancel).Word();
    }

    public Xdr Call(int procedure, byte[] arguments, TimeSpan patience, CancellationToken cancel)
    {
        IsInStep = false;
        byte[] noCredentials = Xdr.Words(0, 0, 0, 0);
        byte[] header = Xdr.Words(++_transaction, IsCall, RpcVersion, program, version, procedure);
        Xdr.Send(channel, [.. header, .. noCredentials, .. arguments]);
        var reply = Xdr.Receive(channel, patience, cancel)
            ?? throw BenchException.Timeout($"{peer} does not answer VXI-11 in {patience.TotalSeconds} s");
        if (reply.Word() != _transaction || reply.Word() != IsReply)
        {
            throw Xdr.Malformed();
        }

        RequireSuccess(reply.Word());
        reply.Skip(words: 1); // the kind of the verifier, and then its bytes
        reply.Bytes();
        RequireSuccess(reply.Word());
        IsInStep = true;
        return reply;
    }

    public void Dispose() => channel.Dispose();

    private void RequireSuccess(int status)
    {
        if (status != 0)
        {
            throw new BenchException($"{peer} refuses VXI-11 (RPC status {status}); check the port");
        }
    }
}
