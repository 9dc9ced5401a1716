using System.CommandLine;
using TestBench.Farm;

namespace TestBench.Cli.Commands;

/// <summary>How <c>run</c> and <c>worker</c> reach the NATS server.</summary>
internal sealed class FarmOptions(bool required)
{
    private readonly Option<string> _url = new("--farm")
    {
        Description = "The NATS server, as nats://host:port or tls://host:port. "
            + "TESTBENCH_FARM_USER and TESTBENCH_FARM_PASSWORD, or TESTBENCH_FARM_TOKEN, log in",
        HelpName = "url",
        Required = required,
    };

    private readonly Option<string> _credentials = FileOption("--farm-creds", "A NATS .creds file");
    private readonly Option<string> _authority = FileOption("--farm-ca", "The certificate that vouches for the server, as PEM");
    private readonly Option<string> _certificate = FileOption("--farm-cert", "This client's certificate, as PEM");
    private readonly Option<string> _key = FileOption("--farm-key", "Its private key, as PEM");

    public void AddTo(Command command) => Array.ForEach([_url, _credentials, _authority, _certificate, _key], command.Add);

    /// <summary>Null if no farm is named.</summary>
    public FarmAddress? Address(ParseResult parsed) => parsed.GetValue(_url) is not { } url ? null : new FarmAddress(url)
    {
        User = Variable("TESTBENCH_FARM_USER"),
        Password = Variable("TESTBENCH_FARM_PASSWORD"),
        Token = Variable("TESTBENCH_FARM_TOKEN"),
        CredentialsFile = parsed.GetValue(_credentials),
        AuthorityFile = parsed.GetValue(_authority),
        CertificateFile = parsed.GetValue(_certificate),
        KeyFile = parsed.GetValue(_key),
    };

    private static Option<string> FileOption(string name, string description) =>
        new(name) { Description = description, HelpName = "file" };

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;
}
