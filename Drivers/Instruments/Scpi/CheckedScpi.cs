using System.Globalization;
using System.Text.RegularExpressions;
using TestBench.Drivers.Transports.Visa;

namespace TestBench.Drivers.Instruments.Scpi;

/// <summary>
/// Single commands, each followed by a look at the error queue. It needs only <c>*IDN?</c> and <c>SYST:ERR?</c>, since simple
/// instruments lack <c>*OPC?</c>. After a failure it connects anew, and gets back into step.
/// </summary>
internal sealed partial class CheckedScpi(InstrumentEndpoint endpoint, Action<string> log)
{
    private const string ErrorQuery = "SYST:ERR?";
    private const int MostLines = 40;

    private ScpiSession? _session;
    private string _identity = "";
    private string _noError = "";

    public bool HasHungUp => _session?.HasHungUp == true;

    public string Identify(CancellationToken cancel) => Use(_ => _identity, cancel);

    /// <summary>Returns the reply if the command is a query, and otherwise null.</summary>
    public string? Send(string command, CancellationToken cancel, TimeSpan work = default) => Use(
        session =>
        {
            session.DropInput(cancel);
            log($"> {command}");
            session.Write(command);
            string? reply = IsQuery(command) ? session.ReadLine(command, endpoint.Timeout + work, cancel) : null;
            if (reply is not null)
            {
                log($"< {reply}");
            }

            RequireNoError(session, command, work, cancel);
            return reply;
        },
        cancel);

    public double Number(string query, CancellationToken cancel)
    {
        string? reply = Send(query, cancel);
        bool isNumber = double.TryParse(reply, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        return isNumber && ScpiSession.IsReading(value)
            ? value
            : throw new BenchException($"the instrument answers {query} with '{reply}'");
    }

    /// <summary>A last resort for an instrument that may still listen though it no longer answers.</summary>
    public void SendBlindly(IEnumerable<string> commands)
    {
        Disconnect();
        using var session = new ScpiSession(endpoint, CancellationToken.None);
        foreach (string command in commands.Prepend(""))
        {
            log($"> {command}");
            session.Write(command);
        }
    }

    public void Disconnect()
    {
        _session?.Dispose();
        _session = null;
    }

    private static bool IsQuery(string command) => QuotedText().Replace(command, "").Contains('?', StringComparison.Ordinal);

    private T Use<T>(Func<ScpiSession, T> work, CancellationToken cancel)
    {
        try
        {
            if (_session is null)
            {
                _session = new ScpiSession(endpoint, cancel);
                GetIntoStep(_session, cancel);
            }

            return work(_session);
        }
        catch
        {
            Disconnect();
            throw;
        }
    }

    // Whatever comes before the identity is a late reply to an earlier query, and the errors in the queue are old.
    private void GetIntoStep(ScpiSession session, CancellationToken cancel)
    {
        session.DropInput(cancel);
        session.Write("*IDN?");
        bool IsIdentity(string line) => _identity.Length > 0 ? line == _identity : Identity().IsMatch(line);
        _identity = Lines(() => session.ReadLine("*IDN?", endpoint.Timeout, cancel)).FirstOrDefault(IsIdentity)
            ?? throw new BenchException($"what {endpoint.Name} sends is not SCPI; check the port and the baud rate");
        _noError = Lines(() => session.Query(ErrorQuery, cancel)).FirstOrDefault(line => NoError().IsMatch(line))
            ?? throw new BenchException($"{ErrorQuery} never reports an empty error queue");
    }

    private static IEnumerable<string> Lines(Func<string> read) => Enumerable.Range(0, MostLines).Select(_ => read());

    // Only the very words of an empty queue will do: a reading of 0 that comes one query late must not pass for them.
    private void RequireNoError(ScpiSession session, string command, TimeSpan work, CancellationToken cancel)
    {
        string entry = session.Query(ErrorQuery, cancel, work);
        if (entry != _noError)
        {
            log($"< {entry}");
            throw new BenchException($"the instrument reports {entry} after {command}");
        }
    }

    [GeneratedRegex("\"[^\"]*\"|'[^']*'")]
    private static partial Regex QuotedText();

    [GeneratedRegex(@"^[^,]*[A-Za-z]{2}[^,]*,")]
    private static partial Regex Identity();

    [GeneratedRegex(@"^[+-]?0+($|[, ])|^no error", RegexOptions.IgnoreCase)]
    private static partial Regex NoError();
}
