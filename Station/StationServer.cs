using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;

namespace TestBench.Station;

/// <summary>The web server. It takes no settings from files or the environment, so it listens only where it is told.</summary>
internal sealed class StationServer : IDisposable
{
    private const int LongestRequestBytes = 8192;

    private readonly WebApplication _application;
    private readonly CancellationTokenSource _closing = new();

    public StationServer(TestStation station, Gate gate, IPEndPoint endpoint)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = LongestRequestBytes;
            kestrel.Listen(endpoint);
        });
        _application = builder.Build();
        _application.Run(new Requests(station, gate, _closing.Token).Serve);
        try
        {
            _application.StartAsync().GetAwaiter().GetResult();
        }
        catch (Exception e) when (e is IOException or SocketException)
        {
            string cause = (e.InnerException ?? e).Message;
            throw new InputException($"cannot listen on {endpoint}: {cause}; see --port and --listen", e);
        }

        bool isAny = endpoint.Address.Equals(IPAddress.Any) || endpoint.Address.Equals(IPAddress.IPv6Any);
        var bound = new Uri(_application.Urls.Single());
        Address = $"http://{(isAny ? Environment.MachineName : bound.Host)}:{bound.Port}/?token={gate.Token}";
    }

    public string Address { get; }

    public void Dispose()
    {
        _closing.Cancel();
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(2));
        _application.StopAsync(patience.Token).GetAwaiter().GetResult();
        ((IDisposable)_application).Dispose();
        _closing.Dispose();
    }
}
