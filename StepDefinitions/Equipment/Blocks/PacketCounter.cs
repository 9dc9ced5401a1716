using TestBench.Drivers;
using TestBench.Drivers.Instruments.Consoles;
using TestBench.Runner.Execution;

namespace TestBench.StepDefinitions.Equipment.Blocks;

/// <summary>How the bench learns how many packets a device has received.</summary>
/// <param name="Start">Makes it listen. It is sent before each batch.</param>
internal abstract record PacketCounter(StatedCommand Start) : IFact
{
    public static string WhenMissing =>
        "no Given step has said how packets are counted, as in "
        + "'Given \"radio\" counts packets after \"AT+RX=1\", and gives the count for \"AT+COUNT?\"'";

    protected abstract string Description { get; }

    /// <summary>The packets that were lost of those that <paramref name="play"/> sends.</summary>
    public int Lost(ScenarioScope scope, int sent, Action play)
    {
        Start.Send(scope, isCondition: false);
        double received = Received(scope, play);
        if (received < 0 || received > sent || !double.IsInteger(received))
        {
            throw new BenchException(
                $"{Start.Target} counted {received} packets where {sent} were sent; the signal must hold one packet, "
                + "and nothing else may be on the air");
        }

        return sent - (int)received;
    }

    public void Record(ScenarioScope scope)
    {
        scope.Used(scope.Equipment.Workbench.Commanded(Start.Target), "packets");
        scope.Condition($"{Start.Target} counts", Description);
    }

    protected abstract double Received(ScenarioScope scope, Action play);
}

/// <summary>The device's own counter. It is read before and after, so that an old count is not taken for new packets.</summary>
/// <param name="Label">What stands before the number; empty if the reply has only one.</param>
internal sealed record OwnCount(StatedCommand Start, StatedCommand Query, string Label) : PacketCounter(Start)
{
    protected override string Description => $"after \"{Start}\", by \"{Query}\"";

    protected override double Received(ScenarioScope scope, Action play)
    {
        double before = Read(scope);
        play();
        return Read(scope) - before;
    }

    private double Read(ScenarioScope scope)
    {
        var latest = Query.Send(scope, isCondition: false);
        var found = Label.Length > 0 ? ReplyNumbers.After(Label, latest.Reply) : ReplyNumbers.Only(latest.Reply);
        return found?.Quantity.Value ?? throw new WrongAnswerException($"{Query.Target} gives no count: {latest.Shown}");
    }
}

/// <summary>The frames that the device prints. One that differs from the text counts as lost.</summary>
internal sealed record DeliveredFrames(StatedCommand Start, string Text) : PacketCounter(Start)
{
    protected override string Description => $"after \"{Start}\", by printing \"{Text}\"";

    protected override double Received(ScenarioScope scope, Action play)
    {
        var talker = scope.Equipment.Workbench.Named<ITalker>(Start.Target, "print lines");
        int Count() => talker.Use((role, stop) => role.CountLines(Text, stop), scope.Run.Cancellation);

        // Frames that were still queued in the device are none of this batch.
        Count();
        play();
        return Count();
    }
}
