using System.Net;
using System.Net.Sockets;
using TestBench.Drivers.Transports;

namespace TestBench.Drivers.Simulators;

/// <summary>The equipment's end of one connection. It returns or throws when the connection is over.</summary>
internal delegate void Service(IByteChannel client, CancellationToken stop);

/// <summary>Serves one simulator on a loopback port or a pty until it is disposed.</summary>
internal sealed class SimulatorPort : IDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly IDisposable _resource;
    private readonly Task _serving;

    private SimulatorPort(string address, IDisposable resource, Action<CancellationToken> serve)
    {
        (Address, _resource) = (address, resource);
        _serving = Background.Run(() => serve(_stop.Token));
    }

    /// <summary><c>127.0.0.1:port</c>, or the path of the pty.</summary>
    public string Address { get; }

    /// <summary>Listens on a free port of 127.0.0.1, and on no other interface.</summary>
    public static SimulatorPort Loopback(Service service)
    {
        var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return new SimulatorPort($"{listener.LocalEndpoint}", listener, stop => Accept(listener, service, stop));
    }

    public static SimulatorPort Pty(Service service)
    {
        var pty = new PseudoTerminal();
        return new SimulatorPort(pty.Path, pty, stop => ServeOne(pty, service, stop));
    }

    public void Dispose()
    {
        _stop.Cancel();
        _serving.GetAwaiter().GetResult();
        _resource.Dispose();
    }

    private static void Accept(TcpListener listener, Service service, CancellationToken stop)
    {
        List<Task> clients = [];
        try
        {
            using var unblock = stop.Register(listener.Stop);
            while (true)
            {
                var client = new TcpChannel(listener.AcceptSocket(), "the client", Timeout.InfiniteTimeSpan);
                clients.RemoveAll(task => task.IsCompletedSuccessfully);
                clients.Add(Background.Run(() =>
                {
                    using var hangUp = stop.Register(client.Dispose);
                    ServeOne(client, service, stop);
                }));
            }
        }
        catch (Exception e) when (stop.IsCancellationRequested && e is (SocketException or InvalidOperationException))
        {
            Task.WaitAll(clients, CancellationToken.None);
        }
    }

    private static void ServeOne(IByteChannel client, Service service, CancellationToken stop)
    {
        using (client)
        {
            try
            {
                service(client, stop);
            }
            catch (Exception e) when (e is BenchException or OperationCanceledException)
            {
                // The client has left, or the simulator is closing.
            }
        }
    }
}
