using TestBench.Drivers.Instruments.Consoles;
using TestBench.Drivers.Transports;
using TestBench.StepDefinitions.Equipment.Blocks;

namespace TestBench.StepDefinitions.Equipment;

/// <summary>Commands to equipment that the rig names: a device's console, or any SCPI instrument.</summary>
[Binding]
internal sealed class CommandSteps(Bench bench)
{
    // A command may hold quotes of its own. It takes in line ends too, so that they are refused by name.
    private const string Text = "\"([\\s\\S]*)\"";
    private const string SendsText = $"{Quoted} is sent {Text}";
    private const string SendsSlowly = $"{Quoted} is sent {Text}, and has {Number} s to reply";
    private const string SendsBytes = $"{Quoted} is sent the bytes (.+)";
    private const string Waits = $"the bench waits {Number} s";
    private const string Prints = $"{Quoted} prints {Text} within {Number} s";

    [Given(SendsText)]
    [When(SendsText)]
    [Then(SendsText)]
    public void Send(string name, string command) => Send(new StatedCommand(bench, name, command));

    [Given(SendsSlowly)]
    [When(SendsSlowly)]
    [Then(SendsSlowly)]
    public void SendSlow(string name, string command, double time) =>
        Send(new StatedCommand(bench, name, command) { Patience = BenchWork.Duration(time) });

    [Given(SendsBytes)]
    [When(SendsBytes)]
    [Then(SendsBytes)]
    public void SendBytes(string name, string bytes) => Send(new StatedCommand(bench, name, bytes, isHex: true));

    [Given($"afterwards {SendsText}")]
    [When($"afterwards {SendsText}")]
    [Then($"afterwards {SendsText}")]
    public void Afterwards(string name, string command) => Afterwards(new StatedCommand(bench, name, command));

    [Given($"afterwards {SendsBytes}")]
    [When($"afterwards {SendsBytes}")]
    [Then($"afterwards {SendsBytes}")]
    public void BytesAfterwards(string name, string bytes) => Afterwards(new StatedCommand(bench, name, bytes, isHex: true));

    [Given(Waits)]
    [When(Waits)]
    [Then(Waits)]
    public void Wait(double time)
    {
        var duration = BenchWork.Duration(time);
        bench.Act((_, scope) =>
        {
            scope.Condition("wait", $"{time} s");
            scope.Waiting(duration);
        });
    }

    /// <summary>The line then stands for the reply, so that later steps can read a number from it.</summary>
    [Given(Prints)]
    [When(Prints)]
    [Then(Prints)]
    public void AwaitLine(string name, string text, double time)
    {
        Guard.That(text.Trim().Length > 0, "every line holds an empty text");
        var duration = BenchWork.Duration(time);
        var kept = KeptValues.Of(bench);
        bench.SetUp(new ExpectedTexts());
        bench.Observe((trial, scope) =>
        {
            var talker = scope.Equipment.Workbench.Named<ITalker>(name, "print lines");
            string? line = talker.Use((role, stop) => role.WaitFor(kept.Fill(text), duration, stop), trial.Cancellation);
            scope.Used(talker, "listen");
            return new LatestReply(line is null ? Reply.None : new Reply([line]), text);
        });
        bench.Judge.Worst($"\"{text}\" is printed within {time} s", "", Limit.Exactly(1), trial =>
        {
            var lines = trial.Observations.Get<LatestReply>().Reply.Lines;
            return Reading.Exact(lines.Count, lines.Count == 0 ? "no such line came" : $"it is '{Wording.Start(lines[0])}'");
        });
    }

    private void Send(StatedCommand command)
    {
        var expected = new ExpectedTexts();
        bench.SetUp(expected);
        bench.Observe((_, scope) => command.Send(scope, refusal => expected.Tests.Exists(test => test(refusal))));
    }

    private void Afterwards(StatedCommand command) => bench.Afterwards(scope =>
    {
        var workbench = scope.Equipment.Workbench;
        var target = workbench.Named<ICommandTarget>(command.Target, "take commands");
        command.CheckCells(target.Role);
        target.Reach(scope.Run.Cancellation);
        workbench.Afterwards(command.Target, () => command.For(target.Role));
    });
}
