using System.Text.Json;
using TestBench.Drivers.Instruments.Supplies;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Transports;

namespace TestBench.Drivers.Instruments.Consoles;

/// <summary>A device's own command line. The connection outlasts a time-out, so that the way out can still use it.</summary>
internal sealed class TextConsole : Instrument, ICommandTarget, ITalker, IPowered
{
    private const int MostRepeats = 3;

    private readonly ConsoleSettings _settings;
    private readonly Endpoint _endpoint;
    private readonly bool _isProgram;
    private ConsoleSession? _session;
    private string? _identity;
    private string? _statedIdentity;
    private bool _isGreeted;
    private bool _hasAnswered;
    private bool _wasAsked;
    private bool _mayHaveRestarted;
    private bool _hasMetSimulator;

    private TextConsole(RigValue entry)
    {
        _settings = new ConsoleSettings(entry);
        PoweredBy = entry["poweredBy"];
        var place = entry.OneOf("port", "address", "command");
        _isProgram = place.Key == "command";
        if (_isProgram && place is not { Kind: JsonValueKind.Array, Children: [{ Raw.Length: > 0 }, ..] })
        {
            throw place.Error("""'command' must be a list of the program and its arguments, such as ["python3", "radio.py"]""");
        }

        string[] command = _isProgram ? [.. place.Children.Select(word => word.Text())] : [];
        _endpoint = _isProgram
            ? new Endpoint(command[0], _settings.Timeout, _ => new ProgramChannel(command, entry.Folder, _settings.Timeout))
            : Endpoint.From(entry);
    }

    public static Driver Driver { get; } = new(
        "console",
        "A device's own commands, as text or bytes, on a serial port, on TCP or through a program.",
        ConsoleSettings.Keys,
        (entry, _) => new TextConsole(entry));

    public override bool Simulated => _hasMetSimulator || _session?.HasMetSimulator == true;

    public override string? Resource => _isProgram ? null : _endpoint.Name;

    public IReadOnlyList<string> Separators => _settings.Separators;

    public IReadOnlyList<Command> Safe => _settings.Safe;

    public RigValue? PoweredBy { get; }

    public Func<bool> IsSupplyOff { get; set; } = () => false;

    private bool IsDead => PoweredBy is not null && IsSupplyOff();

    public override string Open(CancellationToken cancel)
    {
        try
        {
            if (!IsDead)
            {
                Greet(cancel);
            }
        }
        catch (BenchException e) when (IsSupplyOff() && !_hasAnswered)
        {
            Log($"  (no answer while the supply is off: {e.Message})");
        }

        return _identity ??= _statedIdentity ?? $"console on {_endpoint.Name}";
    }

    public override void BeginScenario()
    {
        _wasAsked = false;
        ForgetWhatWasSaid();
    }

    public void BeforePowerUp()
    {
        ForgetWhatWasSaid();
        _mayHaveRestarted = true;
        if (_session is not null && (PoweredBy is not null || !_hasAnswered))
        {
            _session.Owed = 0;
        }
    }

    public Reply Send(Command command, CancellationToken cancel)
    {
        if (IsDead)
        {
            throw new BenchException(
                "its supply is off; begin with 'Given the supply gives 3.3 V', or give the supply a 'voltage'");
        }

        Greet(cancel);
        _wasAsked = true;
        var reply = Exchange(command, cancel);
        RequireOneReplyEach();
        return reply;
    }

    public string? WaitFor(string text, TimeSpan time, CancellationToken cancel) =>
        Talk(session => session.WaitFor(text, time, cancel), cancel);

    public int CountLines(string text, CancellationToken cancel) => Talk(session => session.CountLines(text, cancel), cancel);

    public override void ConfirmScenario(CancellationToken cancel)
    {
        if (_wasAsked && _settings.EndsByWord)
        {
            ListenIfConnected(session => session.Listen(_settings.Idle, _settings.Idle, cancel));
            RequireOneReplyEach();
        }
    }

    public void Insist(Command command)
    {
        if (IsDead)
        {
            Log($"  ({command} is not sent, since the supply is off)");
            return;
        }

        Reply reply;
        try
        {
            reply = Repeat(command);
        }
        catch (BenchException)
        {
            int owed = _isProgram ? 0 : _session?.Owed ?? 0;
            Disconnect();
            Connect(CancellationToken.None).Owed = owed;
            reply = Repeat(command);
        }

        if (reply.Refusal is { } refusal)
        {
            throw new BenchException($"it answers '{refusal}'");
        }
    }

    public override void EndRun()
    {
        bool wasNeverAlive = !_hasAnswered && !_mayHaveRestarted && !_wasAsked && IsSupplyOff();
        try
        {
            WayOut.Send(this, wasNeverAlive ? [] : Safe);
        }
        finally
        {
            Disconnect();
            _isGreeted = false;
        }
    }

    // Once there have been more replies than were owed, one of them is to this command.
    private Reply Repeat(Command command) => Talk(
        session =>
        {
            int repeats = Math.Min(session.Owed, MostRepeats);
            var reply = session.Exchange(command, isUrgent: true, CancellationToken.None);
            for (; repeats > 0 && session.Owed > 0; repeats--)
            {
                reply = session.Exchange(command, isUrgent: true, CancellationToken.None);
            }

            return reply;
        },
        CancellationToken.None);

    private void Greet(CancellationToken cancel)
    {
        if (_session is { Owed: > 0 })
        {
            GetIntoStep(cancel);
        }

        if (_isGreeted && (_session is not null || _mayHaveRestarted))
        {
            return;
        }

        Talk(session => session, cancel);
        foreach (var command in Safe)
        {
            if (Exchange(command, cancel).Refusal is { } refusal)
            {
                throw new BenchException($"it answers {command}, of 'safe', with '{refusal}'");
            }
        }

        string? identity = _settings.Identify is { } query ? string.Join(' ', Exchange(query, cancel).Body) : null;
        _statedIdentity ??= identity;
        if (identity != _statedIdentity)
        {
            throw new BenchException($"it was '{_statedIdentity}' when the run began, and is now '{identity}'");
        }

        _isGreeted = true;
    }

    // A command whose reply nothing judges takes the doubt upon itself.
    private void GetIntoStep(CancellationToken cancel)
    {
        var harmless = _settings.Identify ?? _settings.Safe.FirstOrDefault(command => !_settings.GetsNoReply(command));
        harmless ??= _settings.Prompts.Length > 0 ? Command.OfText("") : null;
        if (_isProgram)
        {
            Disconnect();
        }
        else if (harmless is not null)
        {
            Talk(session => session.Exchange(harmless, isUrgent: false, cancel), cancel);
            _session!.Owed = 0;
        }
    }

    private Reply Exchange(Command command, CancellationToken cancel)
    {
        var reply = Talk(session => session.Exchange(command, isUrgent: false, cancel), cancel);
        _hasAnswered = true;
        if (_session!.Owed > 0)
        {
            _session.Owed = 0;
            throw new BenchException(
                $"an earlier command got no reply, so what came after {command} may be the late reply to that one; "
                + "with 'identify' or 'safe' in the rig, the bench gets back into step by itself");
        }

        return reply;
    }

    private void RequireOneReplyEach()
    {
        if (_session?.Contradiction is { } contradiction)
        {
            _session.ClearContradiction();
            throw new BenchException(contradiction);
        }
    }

    private T Talk<T>(Func<ConsoleSession, T> work, CancellationToken cancel)
    {
        if (_mayHaveRestarted)
        {
            // A USB port or a socket goes away with the power, and boot messages follow it.
            ListenIfConnected(session => session.Listen(_settings.Idle, _settings.Timeout, cancel));
        }

        var session = _session ?? Connect(cancel);
        _mayHaveRestarted = false;
        try
        {
            return work(session);
        }
        catch (BenchException e) when (!e.TimedOut)
        {
            Disconnect();
            throw;
        }
    }

    private ConsoleSession Connect(CancellationToken cancel)
    {
        var patience = new Deadline(_mayHaveRestarted ? _settings.Timeout : TimeSpan.Zero);
        while (_session is null)
        {
            try
            {
                _session = new ConsoleSession(_endpoint.Open(cancel), _settings, line => Log(line));
                _session.AwaitStart(_isProgram, cancel);
            }
            catch (BenchException)
            {
                Disconnect();
                if (patience.Passed)
                {
                    throw;
                }

                Deadline.Sleep(patience.NextWait, cancel);
            }
        }

        return _session;
    }

    private void ForgetWhatWasSaid() => ListenIfConnected(session =>
    {
        session.Forget(CancellationToken.None);
        session.ClearContradiction();
    });

    private void ListenIfConnected(Action<ConsoleSession> listen)
    {
        try
        {
            if (_session is not null)
            {
                listen(_session);
            }
        }
        catch (BenchException e)
        {
            Log($"  ({e.Message})");
            Disconnect();
        }
    }

    private void Disconnect()
    {
        _hasMetSimulator = Simulated;
        _session?.Dispose();
        _session = null;
    }
}
