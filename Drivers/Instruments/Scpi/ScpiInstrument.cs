using TestBench.Drivers.Instruments.Consoles;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Transports.Visa;
using TestBench.Engine;

namespace TestBench.Drivers.Instruments.Scpi;

/// <summary>Any SCPI instrument, with the commands that a scenario gives it.</summary>
internal sealed class ScpiInstrument : Instrument, ICommandTarget
{
    private readonly InstrumentEndpoint _endpoint;
    private readonly CheckedScpi _scpi;
    private readonly double _relativeUncertainty;
    private bool _hasStarted;

    private ScpiInstrument(RigValue entry)
    {
        _endpoint = VisaAddress.From(entry);
        _scpi = new CheckedScpi(_endpoint, line => Log(line));
        _relativeUncertainty = (entry["uncertainty"]?.Quantity(0, 100, "%") ?? 0) / 100;
        Safe = ConsoleSettings.SafeCommands(entry);
    }

    public static Driver Driver { get; } = new(
        "scpi",
        "Any SCPI instrument, such as a multimeter or a switch. Its error queue is read after each command.",
        [
            .. VisaAddress.Settings,
            ConsoleSettings.SafeKey,
            new("uncertainty", "Expanded uncertainty (k = 2) of its readings, in % of each. Default: they count as exact."),
        ],
        (entry, _) => new ScpiInstrument(entry));

    public override bool HasHungUp => _scpi.HasHungUp;

    public override string Resource => _endpoint.Name;

    public IReadOnlyList<string> Separators { get; } = [";"];

    public IReadOnlyList<Command> Safe { get; }

    public override string Open(CancellationToken cancel)
    {
        string identity = _scpi.Identify(cancel);
        foreach (var command in _hasStarted ? [] : Safe)
        {
            Send(command, cancel);
        }

        _hasStarted = true;
        return identity;
    }

    public Reply Send(Command command, CancellationToken cancel)
    {
        if (command.Bytes is not null || !command.Text.All(char.IsAscii))
        {
            throw new InputException("an SCPI instrument takes ASCII text alone");
        }

        string? reply = _scpi.Send(command.Text, cancel, command.Patience ?? TimeSpan.Zero);
        return reply is null ? Reply.None : new Reply([Reply.Squeeze(reply)]) { RelativeUncertainty = _relativeUncertainty };
    }

    public void Insist(Command command)
    {
        try
        {
            _scpi.Send(command.Text, CancellationToken.None);
        }
        catch (BenchException)
        {
            _scpi.SendBlindly([command.Text]);
            _scpi.Send(command.Text, CancellationToken.None);
        }
    }

    public override void Close() => _scpi.Disconnect();

    public override void EndRun()
    {
        _hasStarted = false;
        try
        {
            WayOut.Send(this, Safe);
        }
        finally
        {
            _scpi.Disconnect();
        }
    }
}
