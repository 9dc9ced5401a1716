using TestBench.Engine.Functions;

namespace TestBench.Engine.Contracts;

/// <summary>How one scenario has used one function.</summary>
internal sealed class FunctionUse
{
    public int Calls { get; private set; }

    public int LongestInput { get; private set; }

    public int LongestOutput { get; private set; }

    /// <summary>All values that went in and out, as a measure of what the scenario costs.</summary>
    public long Elements { get; private set; }

    /// <summary>Each as <c>name=value</c>.</summary>
    public HashSet<string> Settings { get; } = [];

    public HashSet<StreamKind> OutputKinds { get; } = [];

    public HashSet<string> AnswerFields { get; } = [];

    public void Add(FunctionCall call, DataStream output)
    {
        Calls++;
        LongestInput = Math.Max(LongestInput, call.Input.Length);
        LongestOutput = Math.Max(LongestOutput, output.Length);
        Elements += call.Input.Length + output.Length;
        Settings.UnionWith(call.Arguments.Settings.Select(setting => $"{setting}"));
        OutputKinds.Add(output.Kind);
        AnswerFields.UnionWith(MessagePaths.LeavesOf(output));
    }
}

/// <summary>A fault of one function that is made from its contract, without sight of the reference or the scenarios.</summary>
/// <param name="Concerns">Whether a scenario that has used the function in this way could meet the fault.</param>
/// <param name="Create">Makes the faulty device of a sound one.</param>
internal sealed record GeneratedFault(
    DeviceFunction Function, string Name, string Description, Func<FunctionUse, bool> Concerns, Func<IModem, IModem> Create)
{
    /// <summary>As <c>--fault</c> takes it, such as <c>glitch-4096@psk-tcm/encode</c>.</summary>
    public string FullName => $"{Name}@{Function.Name}";
}
