using System.Buffers.Text;
using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace TestBench.Station;

/// <summary>Decides who may use the station. Its page can switch on RF and power, and any web site can reach loopback.</summary>
internal sealed class Gate
{
    public const string TokenVariable = "TESTBENCH_STATION_TOKEN";

    private const int TokenBytes = 24;
    private const int ShortestToken = 20;

    private readonly bool _isLoopback;

    /// <param name="token">Null for a new one.</param>
    public Gate(IPAddress listening, string? token)
    {
        _isLoopback = IPAddress.IsLoopback(listening);
        Token = token ?? Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(TokenBytes));
        if (Token.Length < ShortestToken || !Token.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_'))
        {
            throw new InputException($"{TokenVariable} must be at least {ShortestToken} letters, digits, - or _");
        }
    }

    public string Token { get; }

    /// <summary>
    /// The path that is asked for, or null if the request is refused. The token stands in the query, or as the path's first
    /// name, which a report's own links then keep. It is no cookie, since a browser would give that to every local port.
    /// </summary>
    public string? Admit(HttpRequest request)
    {
        if (!IsOurName(request.Host.Host) || request.Headers.Origin.Any(origin => origin != $"http://{request.Host}"))
        {
            return null;
        }

        string path = request.Path.Value is ['/', .. var rest] ? rest : "";
        string[] names = path.Split('/', 2);
        if (IsToken(names[0]))
        {
            return names.ElementAtOrDefault(1) ?? "";
        }

        return IsToken(request.Query["token"].ToString()) ? path : null;
    }

    private bool IsToken(string text) =>
        CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(text), Encoding.UTF8.GetBytes(Token));

    // Another site can point a name of its own at this computer, but cannot own a bare address.
    private bool IsOurName(string host)
    {
        if (IPAddress.TryParse(host, out var address))
        {
            return !_isLoopback || IPAddress.IsLoopback(address);
        }

        string[] names = _isLoopback ? ["localhost"] : ["localhost", Environment.MachineName, $"{Environment.MachineName}.local"];
        return names.Contains(host, StringComparer.OrdinalIgnoreCase);
    }
}
