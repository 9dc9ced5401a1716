using System.Globalization;
using System.Text;
using TestBench.Drivers.Transports;
using TestBench.Drivers.Transports.Visa;

namespace TestBench.Drivers.Instruments.Scpi;

/// <summary>
/// One conversation with an SCPI instrument. After any failure it is thrown away, because a late reply would be taken
/// for the answer to the next query.
/// </summary>
internal sealed class ScpiSession(InstrumentEndpoint endpoint, CancellationToken opening) : IDisposable
{
    private const int LongestLine = 4096;
    private const int MostErrors = 32;

    // SCPI sends 9.9E37 for an overload and 9.91E37 for "not a number".
    private const double NoReading = 9e37;

    private readonly IMessageLine _line = endpoint.Open(opening);
    private ReadOnlyMemory<byte> _unread;
    private bool _terminatorMayFollow;

    public bool HasHungUp => _line.HasHungUp;

    public static BenchException UnknownModel(string identity, IEnumerable<string> dialects) => new(
        $"no dialect is known for '{identity}'; if it takes the commands of {string.Join(" or ", dialects)}, set 'dialect'");

    /// <summary>A value that an instrument meant as a number, and that is one.</summary>
    public static bool IsReading(double value) => Math.Abs(value) < NoReading;

    public static byte[] Block(ReadOnlySpan<byte> data) =>
        [.. Encoding.ASCII.GetBytes($"#{$"{data.Length}".Length}{data.Length}"), .. data];

    /// <summary>Gets into step, whatever the line held before, and returns the instrument's identity.</summary>
    public string Identify(CancellationToken cancel)
    {
        Write(""); // ends a command that someone left unfinished
        Write("*CLS");
        _line.DropInput(endpoint.TimeFor(256), cancel);
        Write("*OPC?");
        for (var deadline = new Deadline(endpoint.Timeout); ReadLine("*OPC?", endpoint.Timeout, cancel) is not ("1" or "+1");)
        {
            if (deadline.Passed)
            {
                throw BenchException.Timeout($"what {endpoint.Name} sends is not SCPI; check the port and the baud rate");
            }
        }

        string identity = Query("*IDN?", cancel);
        return identity.Count(letter => letter == ',') >= 3 && Query("*IDN?", cancel) == identity
            ? identity
            : throw Unexpected("*IDN?", identity);
    }

    public void Write(string command) => _line.Send(Encoding.ASCII.GetBytes(command + "\n"), CancellationToken.None);

    /// <summary>Drops what has come unasked.</summary>
    public void DropInput(CancellationToken cancel)
    {
        _unread = default;
        _line.DropInput(TimeSpan.Zero, cancel);
    }

    public void WriteBlock(string command, ReadOnlySpan<byte> data, CancellationToken cancel) =>
        _line.Send([.. Encoding.ASCII.GetBytes(command), .. Block(data), (byte)'\n'], cancel);

    /// <param name="work">Time that the instrument needs beyond the time-out, such as for a sweep.</param>
    public string Query(string query, CancellationToken cancel, TimeSpan work = default)
    {
        Write(query);
        return ReadLine(query, endpoint.Timeout + work, cancel);
    }

    public double QueryNumber(string query, CancellationToken cancel, TimeSpan work = default)
    {
        string reply = Query(query, cancel, work);
        return double.TryParse(reply, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && IsReading(value)
            ? value
            : throw Unexpected(query, reply);
    }

    /// <summary>Reads a setting back. Instruments round and limit values, and a serial line can change a digit.</summary>
    public void Confirm(string header, double expected, double tolerance, CancellationToken cancel)
    {
        if (QueryNumber($"{header}?", cancel) is var actual && Math.Abs(actual - expected) > tolerance)
        {
            throw new BenchException($"{header} is {actual} where {expected} was set");
        }
    }

    /// <summary>Reads a definite-length block by its length, since its data may hold any byte.</summary>
    public byte[] QueryBlock(string query, CancellationToken cancel)
    {
        Write(query);
        string ReadText(int count) => Encoding.Latin1.GetString(ReadBytes(count, query, endpoint.Timeout, cancel));
        string start = ReadText(1);
        start += start == "#" ? ReadText(1) : "";
        string length = start is ['#', >= '1' and <= '9'] ? ReadText(start[1] - '0') : "";
        while (start == "#(" && length.Length < 12 && !length.EndsWith(')'))
        {
            length += ReadText(1);
        }

        if (!int.TryParse(length.TrimEnd(')'), NumberStyles.None, CultureInfo.InvariantCulture, out int count)
            || count > Messages.LargestBytes)
        {
            throw Unexpected(query, start + length);
        }

        byte[] data = ReadBytes(count, query, endpoint.Timeout, cancel);
        _terminatorMayFollow = true;
        CheckErrors(query, cancel);
        return data;
    }

    /// <summary>Sends commands, waits until they have been carried out, and checks the error queue.</summary>
    public void SetUp(IEnumerable<string> commands, CancellationToken cancel, TimeSpan work = default)
    {
        string[] all = [.. commands];
        Array.ForEach(all, Write);
        if (QueryNumber("*OPC?", cancel, work) is not 1 and var reply)
        {
            throw Unexpected("*OPC?", $"{reply}");
        }

        CheckErrors(all.Length > 0 ? string.Join("; ", all) : "the upload", cancel);
    }

    public void Dispose() => _line.Dispose();

    private static BenchException Unexpected(string query, string reply) => new($"the instrument answers {query} with '{reply}'");

    private void CheckErrors(string after, CancellationToken cancel)
    {
        List<string> errors = [];
        while (errors.Count < MostErrors)
        {
            string reply = Query("SYST:ERR?", cancel);
            string code = reply.Split(',')[0];
            if (code is "0" or "+0")
            {
                break;
            }

            if (!int.TryParse(code, out _))
            {
                throw Unexpected("SYST:ERR?", reply);
            }

            errors.Add(reply);
        }

        if (errors.Count > 0)
        {
            throw new BenchException($"the instrument reports {string.Join("; ", errors.Distinct())} after {after}");
        }
    }

    public string ReadLine(string query, TimeSpan patience, CancellationToken cancel)
    {
        var line = new StringBuilder();
        while (line.Length < LongestLine)
        {
            char letter = (char)ReadBytes(1, query, patience, cancel)[0];

            // The LF after a block is optional. The query that follows a block never has an empty reply.
            _terminatorMayFollow &= letter is '\r' or '\n';
            if (letter == '\n' && !_terminatorMayFollow)
            {
                return line.ToString().Trim();
            }

            line.Append(letter);
        }

        throw new BenchException($"the instrument's reply to {query} does not end");
    }

    private byte[] ReadBytes(int count, string query, TimeSpan patience, CancellationToken cancel)
    {
        byte[] bytes = new byte[count];
        for (int filled = 0; filled < count;)
        {
            _unread = _unread.IsEmpty ? _line.Receive(patience + endpoint.TimeFor(8192), cancel) : _unread;
            if (_unread.IsEmpty)
            {
                throw BenchException.Timeout($"no whole reply to {query} from {endpoint.Name} in {patience.TotalSeconds} s");
            }

            int taken = Math.Min(count - filled, _unread.Length);
            _unread.Span[..taken].CopyTo(bytes.AsSpan(filled));
            _unread = _unread[taken..];
            filled += taken;
        }

        return bytes;
    }
}
