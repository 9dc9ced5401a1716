using NATS.Client.Core;

namespace TestBench.Farm;

/// <summary>A NATS server, and how to log in to it. Not a record, so that nothing prints its secrets.</summary>
internal sealed class FarmAddress(string url)
{
    public string? User { get; init; }

    public string? Password { get; init; }

    public string? Token { get; init; }

    public string? CredentialsFile { get; init; }

    public string? AuthorityFile { get; init; }

    public string? CertificateFile { get; init; }

    public string? KeyFile { get; init; }

    private Uri Server =>
        Uri.TryCreate(url.Contains("://", StringComparison.Ordinal) ? url : $"nats://{url}", UriKind.Absolute, out var server)
            && server is { Scheme: "nats" or "tls", Host.Length: > 0 }
            ? server
            : throw new InputException("--farm takes an address such as nats://127.0.0.1:4222 or tls://farm.example:4222");

    /// <summary>The address without any password that it holds.</summary>
    public override string ToString() => $"{Server.Scheme}://{Server.Authority}";

    /// <summary>A connection that mends itself for as long as it lives.</summary>
    public async Task<NatsConnection> ConnectAsync(string clientName)
    {
        if (new[] { CredentialsFile, AuthorityFile, CertificateFile, KeyFile }.FirstOrDefault(file =>
            file is not null && !File.Exists(file)) is { } absent)
        {
            throw new InputException($"{absent}: no such file");
        }

        // Whoever names a certificate means TLS, and must not be talked down to plain text.
        bool secure = Server.Scheme == "tls" || AuthorityFile is not null || CertificateFile is not null;
        NatsConnection? connection = null;
        try
        {
            connection = new NatsConnection(new NatsOpts
            {
                Url = Server.OriginalString,
                Name = clientName,
                AuthOpts = new NatsAuthOpts { Username = User, Password = Password, Token = Token, CredsFile = CredentialsFile },
                TlsOpts = new NatsTlsOpts
                {
                    Mode = secure ? TlsMode.Require : TlsMode.Prefer,
                    CaFile = AuthorityFile,
                    CertFile = CertificateFile,
                    KeyFile = KeyFile,
                },
                ConnectTimeout = TimeSpan.FromSeconds(10),
                ReconnectWaitMin = TimeSpan.FromMilliseconds(200),
                ReconnectWaitMax = TimeSpan.FromSeconds(1),
                PingInterval = TimeSpan.FromSeconds(10),
            });
            await connection.ConnectAsync();
            return connection;
        }
        catch (Exception e) when (e is not OperationCanceledException)
        {
            await (connection?.DisposeAsync() ?? default);
            throw new BenchException($"cannot reach the farm at {this}: {e.GetBaseException().Message}", e);
        }
    }
}
