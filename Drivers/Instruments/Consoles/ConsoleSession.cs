using System.Diagnostics;
using System.Text;
using TestBench.Drivers.Transports;

namespace TestBench.Drivers.Instruments.Consoles;

/// <summary>
/// One connection to a console. It counts the replies that are still owed, since nothing in a late reply says which command it
/// belongs to.
/// </summary>
internal sealed class ConsoleSession(IByteChannel channel, ConsoleSettings settings, Action<string> log) : IDisposable
{
    private const int MostLines = 100_000;
    private const int MostBytes = 1 << 20;
    private const int MostTimeoutsOfDoubt = 5;

    // Lets a line that is on its way arrive before the next command, at 9600 Bd too.
    private static readonly TimeSpan Breath = TimeSpan.FromMilliseconds(5);
    private static readonly TimeSpan LongestBreath = TimeSpan.FromMilliseconds(250);

    private readonly ConsoleReader _reader = new(channel, settings, log);
    private readonly Queue<string> _heard = [];
    private readonly List<string> _sinceReply = [];
    private Echo _echo = new("");
    private bool _usuallyEchoes;
    private long _owedSince = Stopwatch.GetTimestamp();
    private Reply? _latest;

    /// <summary>The commands whose replies have not come.</summary>
    public int Owed { get; set; }

    /// <summary>Set once a second reply to one command has come, which says something else than the first.</summary>
    public string? Contradiction { get; private set; }

    public bool HasMetSimulator => _reader.HasMetSimulator;

    /// <summary>Lets boot messages pass, and the first prompt.</summary>
    /// <param name="hasJustStarted">The other end is a program, which will greet unasked if it greets at all.</param>
    public void AwaitStart(bool hasJustStarted, CancellationToken cancel)
    {
        Deadline.Sleep(settings.Startup, cancel);
        if (settings.Prompts.Length > 0)
        {
            if (!AwaitPrompt(hasJustStarted ? settings.Timeout : settings.Idle, cancel) && !hasJustStarted)
            {
                channel.Write(Encoding.UTF8.GetBytes(settings.LineEnd));
                AwaitPrompt(settings.Timeout, cancel);
            }
        }
        else if (hasJustStarted)
        {
            var greeting = TimeSpan.FromSeconds(1);
            Hear(_reader.Next(new Deadline(greeting), greeting, cancel));
        }

        Listen(settings.Idle, settings.Timeout, cancel);
    }

    /// <summary>Returns the last reply that comes. It is the command's own if none is owed after it.</summary>
    /// <param name="isUrgent">The command makes something safe, so it does not wait for earlier replies.</param>
    public Reply Exchange(Command command, bool isUrgent, CancellationToken cancel)
    {
        if (command.Bytes is { } bytes)
        {
            return ExchangeBytes(command, bytes, isUrgent, cancel);
        }

        while (!isUrgent && Owed > 0 && ReadReply(settings.Timeout, cancel) is not null)
        {
            log("  (a late reply, to an earlier command)");
        }

        Write(command, Encoding.UTF8.GetBytes(command.Text + settings.LineEnd), cancel);
        if (settings.GetsNoReply(command))
        {
            Listen(settings.Idle, settings.Timeout, cancel);
            return Reply.None with { Refusal = _heard.FirstOrDefault(settings.IsRefusal) };
        }

        var patience = command.Patience ?? settings.Timeout;
        var reply = ReadReply(patience, cancel) ?? throw NoReply(command, patience);
        while (Owed > 0 && ReadReply(isUrgent ? patience : TimeOfDoubt(), cancel) is { } later)
        {
            reply = later;
        }

        _latest = reply;
        return reply;
    }

    /// <summary>Takes in what comes unasked, until the line is quiet or the time is up.</summary>
    public void Listen(TimeSpan quiet, TimeSpan most, CancellationToken cancel)
    {
        var deadline = new Deadline(quiet + most);
        while (_reader.Next(deadline, quiet, cancel) is { } line)
        {
            Hear(line);
        }
    }

    /// <summary>Drops all that has been said so far.</summary>
    public void Forget(CancellationToken cancel)
    {
        Listen(Breath, LongestBreath, cancel);

        // The rest of a line that has begun would pass for the start of the reply.
        var deadline = new Deadline(settings.Idle + LongestBreath);
        while (_reader.HasMore && _reader.Next(deadline, settings.Idle, cancel) is { } line)
        {
            Hear(line);
        }

        _reader.Flush();
        _heard.Clear();
        _sinceReply.Clear();
        _latest = null;
    }

    public void ClearContradiction() => Contradiction = null;

    public string? WaitFor(string text, TimeSpan time, CancellationToken cancel)
    {
        var deadline = new Deadline(time);
        while (true)
        {
            while (_heard.TryDequeue(out string? line))
            {
                if (line.Contains(text, StringComparison.Ordinal))
                {
                    // What a step has waited for is no second reply.
                    Contradiction = null;
                    return line;
                }
            }

            if (deadline.Passed)
            {
                return null;
            }

            var next = _reader.Next(deadline, settings.Idle, cancel);
            bool stopsShort = next is null && _reader.Unfinished.Contains(text, StringComparison.Ordinal);
            Hear(stopsShort ? _reader.Flush() : next);
        }
    }

    public int CountLines(string text, CancellationToken cancel)
    {
        int count = 0;
        var lull = new Deadline(settings.Idle);
        var end = new Deadline(settings.Idle + (MostTimeoutsOfDoubt * settings.Timeout));
        while (!end.Passed)
        {
            while (_heard.TryDequeue(out string? line))
            {
                if (line.Contains(text, StringComparison.Ordinal))
                {
                    count++;
                    lull = new Deadline(settings.Idle);
                }
            }

            if (_reader.Next(lull, settings.Idle, cancel) is not { } next)
            {
                return count;
            }

            _latest = null;
            Hear(next);
        }

        throw new BenchException($"it goes on printing \"{text}\" though no packet is sent");
    }

    public void Dispose() => channel.Dispose();

    private static BenchException NoReply(Command command, TimeSpan patience) => BenchException.Timeout(
        $"no whole reply to {command} in {patience.TotalSeconds} s; the transcript shows what came, "
        + "and 'lineEnd', 'replyEnd' and 'prompt' say what is awaited");

    // If the reply that came was the late one, the next may take as long again.
    private TimeSpan TimeOfDoubt()
    {
        var wait = Stopwatch.GetElapsedTime(_owedSince) + settings.Timeout;
        return TimeSpan.FromTicks(Math.Min(wait.Ticks, MostTimeoutsOfDoubt * settings.Timeout.Ticks));
    }

    private bool AwaitPrompt(TimeSpan time, CancellationToken cancel)
    {
        var deadline = new Deadline(time);
        while (_reader.Next(deadline, time, cancel) is { } line)
        {
            Hear(line);
            if (line.IsPrompt)
            {
                return true;
            }
        }

        return false;
    }

    private void Write(Command command, byte[] bytes, CancellationToken cancel)
    {
        if (command.Bytes is null)
        {
            Forget(cancel);
        }

        cancel.ThrowIfCancellationRequested();
        _echo = new Echo(Reply.Squeeze(command.Text));
        _owedSince = Owed == 0 ? Stopwatch.GetTimestamp() : _owedSince;
        Owed += settings.GetsNoReply(command) ? 0 : 1;
        log($"> {command.Text}");
        channel.Write(bytes);
    }

    private Reply ExchangeBytes(Command command, byte[] bytes, bool isUrgent, CancellationToken cancel)
    {
        bool awaitsLateReply = Owed > 0 && !isUrgent;
        if (ReadBytes(awaitsLateReply ? settings.Timeout : Breath, [], cancel).Length > 0)
        {
            Owed = Math.Max(0, Owed - 1);
        }

        Write(command, bytes, cancel);
        if (settings.GetsNoReply(command))
        {
            return Reply.None with { Bytes = [] };
        }

        var patience = command.Patience ?? settings.Timeout;
        byte[] reply = ReadBytes(patience, settings.Echo == false ? [] : bytes, cancel);
        if (reply.Length == 0)
        {
            throw BenchException.Timeout($"no reply to {command} in {patience.TotalSeconds} s, other than an echo");
        }

        Owed--;
        return new Reply([Command.Spell(reply)]) { Bytes = reply };
    }

    private byte[] ReadBytes(TimeSpan patience, byte[] echo, CancellationToken cancel)
    {
        List<byte> bytes = [];
        byte[] buffer = new byte[4096];
        var first = new Deadline(patience);
        var end = new Deadline(patience + settings.Timeout);
        bool IsOnlyEcho() => echo.Take(bytes.Count).SequenceEqual(bytes);
        while (channel.Read(buffer, IsOnlyEcho() ? first : new Deadline(settings.Idle), cancel) is > 0 and var count)
        {
            bytes.AddRange(buffer.AsSpan(0, count));
            log($"< {Command.Spell(buffer[..count])}");
            if (end.Passed || bytes.Count > MostBytes)
            {
                throw BenchException.Timeout("it sends bytes without end");
            }
        }

        return [.. bytes.Take(echo.Length).SequenceEqual(echo) ? bytes.Skip(echo.Length) : bytes];
    }

    private Reply? ReadReply(TimeSpan patience, CancellationToken cancel)
    {
        List<string> lines = [];
        Reply? beforeEcho = null;
        var deadline = new Deadline(patience);
        while (NextOfReply(deadline, hasBegun: lines.Count > 0, cancel) is { } line)
        {
            if (IsEcho(line))
            {
                // All that came before it is older than the command.
                lines.Clear();
                _heard.Clear();
                Owed = beforeEcho is null ? Owed : Math.Max(1, Owed - 1);
                beforeEcho = null;
                continue;
            }

            Remember(line);
            if (!line.IsPrompt && !settings.IsUnsolicited(line.Text) && lines.Count < MostLines)
            {
                lines.Add(line.Text);
            }

            if (!EndsReply(line))
            {
                continue;
            }

            if (_echo.HasCome || !(settings.Echo ?? _usuallyEchoes))
            {
                return Paid(ReplyOf(lines));
            }

            beforeEcho = ReplyOf(lines);
            lines.Clear();
        }

        if (settings.EndsBySilence && lines.Count > 0 && !deadline.Passed && (_echo.HasCome || settings.Echo != true))
        {
            return Paid(ReplyOf(lines));
        }

        // The device may have been told to stop echoing.
        _usuallyEchoes &= beforeEcho is null;
        return beforeEcho is null || settings.Echo == true ? null : Paid(beforeEcho);
    }

    private ConsoleLine? NextOfReply(Deadline deadline, bool hasBegun, CancellationToken cancel)
    {
        while (!deadline.Passed)
        {
            var line = _reader.Next(deadline, settings.Idle, cancel);
            line ??= settings.EndsBySilence ? _reader.Flush() : null;
            if (line is not null || (settings.EndsBySilence && hasBegun))
            {
                return line;
            }
        }

        return null;
    }

    private Reply Paid(Reply reply)
    {
        Owed = Math.Max(0, Owed - 1);
        return reply;
    }

    private bool EndsReply(ConsoleLine line) =>
        line.IsPrompt || (settings.EndsByWord && !settings.IsUnsolicited(line.Text) && settings.EndWordOf(line.Text) is not null);

    private Reply ReplyOf(List<string> lines) => new([.. lines])
    {
        EndWords = settings.EndWords,
        EndWord = lines.Select(settings.EndWordOf).LastOrDefault(word => word is not null),
        Refusal = lines.Find(settings.IsRefusal),
    };

    private bool IsEcho(ConsoleLine line)
    {
        bool mayBeEcho = settings.Echo != false && !line.IsPrompt;
        bool isEcho = mayBeEcho && _echo.Takes(line.Text, endsReply: settings.EndWordOf(line.Text) is not null);
        _usuallyEchoes |= isEcho;
        return isEcho;
    }

    private void Remember(ConsoleLine line)
    {
        if (!line.IsPrompt && _heard.Count < MostLines)
        {
            _heard.Enqueue(line.Text);
        }
    }

    private void Hear(ConsoleLine? line)
    {
        if (line is null || IsEcho(line))
        {
            return;
        }

        Remember(line);
        if (!line.IsPrompt && !settings.IsUnsolicited(line.Text) && _sinceReply.Count < MostLines)
        {
            _sinceReply.Add(line.Text);
        }

        if (EndsReply(line))
        {
            var second = Paid(ReplyOf(_sinceReply));
            _sinceReply.Clear();
            if (settings.EndsByWord && _latest is { } first && Contradicts(first, second))
            {
                string both = $"'{string.Join(' ', first.Lines)}' and then '{string.Join(' ', second.Lines)}'";
                Contradiction ??= $"\"{_echo.Sent}\" got two replies, {both}, so the first may be stale";
            }
        }
    }

    private static bool Contradicts(Reply first, Reply second)
    {
        bool bothSayMore = first.Body.Length > 0 && second.Body.Length > 0;
        return first.Text != second.Text && (second.Refusal is not null || bothSayMore);
    }
}
