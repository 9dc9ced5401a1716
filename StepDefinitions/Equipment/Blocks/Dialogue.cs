using System.Text.RegularExpressions;
using TestBench.Drivers;
using TestBench.Drivers.Instruments.Consoles;
using TestBench.Runner.Execution;

namespace TestBench.StepDefinitions.Equipment.Blocks;

/// <summary>The reply to the latest command, or the line that a step has waited for.</summary>
/// <param name="Subject">What it answers, for the name of a measurement.</param>
internal sealed record LatestReply(Reply Reply, string Subject) : IFact
{
    public static string WhenMissing => "no earlier step has sent a command, so there is no reply to judge";

    public string Shown => Reply.Lines.Count == 0 ? "the reply is empty" : $"the reply is '{Wording.Start(Joined)}'";

    private string Joined => string.Join(" ⏎ ", Reply.Lines);
}

/// <summary>What later steps look for in one reply. A refusal that none of them expects is a failure.</summary>
internal sealed class ExpectedTexts : IFact
{
    public static string WhenMissing => LatestReply.WhenMissing;

    public List<Func<string, bool>> Tests { get; } = [];
}

/// <summary>The values that a scenario keeps for later steps, which write them as <c>{name}</c>.</summary>
internal sealed partial class KeptValues : IFact
{
    private readonly Dictionary<string, string?> _byName = [];

    public static string WhenMissing => "no earlier step has kept a value";

    public static KeptValues Of(Bench bench)
    {
        var values = bench.FindSetUp<KeptValues>() ?? new KeptValues();
        bench.SetUp(values);
        return values;
    }

    /// <param name="value">Null for a name that is declared, and has no value yet.</param>
    public void Keep(string name, string? value) => _byName[name] = value;

    /// <summary>Other braces, such as those of JSON, stay as they are.</summary>
    /// <param name="check">Is shown each value that is filled in.</param>
    public string Fill(string text, Action<string>? check = null) => Slot().Replace(text, slot =>
    {
        if (!_byName.TryGetValue(slot.Groups[1].Value, out string? value))
        {
            return slot.Value;
        }

        check?.Invoke(value ?? "");
        return value ?? throw new InputException($"no value has been kept as {slot.Value} yet");
    });

    [GeneratedRegex(@"\{([^{}]+)\}")]
    private static partial Regex Slot();
}

/// <summary>A command as a step writes it, before values are filled into it.</summary>
internal sealed class StatedCommand
{
    private readonly string _text;
    private readonly bool _isHex;
    private readonly string[] _cells;
    private readonly KeptValues _kept;

    public StatedCommand(Bench bench, string target, string text, bool isHex = false)
    {
        var columns = bench.Scenario.Steps[bench.Plan.Step].Columns;
        var cells = bench.Scenario.Example.Where(cell => columns.Contains(cell.Name)).Select(cell => cell.Value);
        Target = target;
        _text = text;
        _isHex = isHex;
        _cells = [.. cells];
        Array.ForEach(_cells, cell => Command.OfText(cell));
        _kept = KeptValues.Of(bench);
        if (!isHex || !text.Contains('{', StringComparison.Ordinal))
        {
            Parse(text);
        }
    }

    public string Target { get; }

    public TimeSpan? Patience { get; init; }

    /// <summary>Refuses a cell of the example row that would add a second command.</summary>
    public void CheckCells(ICommandTarget target) => Array.ForEach(_cells, cell => RequireOneCommand(cell, target));

    public Command For(ICommandTarget target)
    {
        CheckCells(target);
        return Parse(_kept.Fill(_text, value => RequireOneCommand(value, target))) with { Patience = Patience };
    }

    /// <param name="mayBeRefused">Tells whether a refusal is what the scenario is looking for.</param>
    /// <param name="isCondition">False for the many commands of a count or a search.</param>
    public LatestReply Send(ScenarioScope scope, Func<string, bool>? mayBeRefused = null, bool isCondition = true)
    {
        var target = scope.Equipment.Workbench.Commanded(Target);
        var command = For(target.Role);
        var reply = target.Use((role, stop) => role.Send(command, stop), scope.Run.Cancellation);
        if (isCondition)
        {
            scope.Used(target, "command");
            scope.Condition($"{Target} is sent", $"{command}");
        }

        if (reply.Refusal is { } refusal && mayBeRefused?.Invoke(refusal) != true)
        {
            string answer = Wording.Start(string.Join(' ', reply.Lines));
            throw new WrongAnswerException($"{Target} refuses {command}: it answers '{answer}'");
        }

        return new LatestReply(reply, command.Text);
    }

    public override string ToString() => _text;

    private static void RequireOneCommand(string value, ICommandTarget target)
    {
        if (target.Separators.FirstOrDefault(separator => value.Contains(separator, StringComparison.Ordinal)) is { } separator)
        {
            throw new InputException(
                $"the value '{Wording.Plain(value)}' holds '{Wording.Plain(separator)}', which would add a second command");
        }
    }

    private Command Parse(string text) => _isHex ? Command.OfHex(text) : Command.OfText(text);
}
