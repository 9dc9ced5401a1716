namespace TestBench.Drivers.Instruments.Devices;

/// <summary>
/// Shows up a program that is <c>testbench call</c> on the reference, also behind a script. The bench names a file in the
/// program's environment, and <c>call</c> creates that file if no hardware has answered it.
/// </summary>
internal static class ReferenceMark
{
    public const string Variable = "TESTBENCH_REFERENCE_MARK";

    /// <summary>An earlier release leaves no mark, so the plain case is also found in the command.</summary>
    public static bool IsInCommand(string[] command)
    {
        string[] names = ["testbench", "testbench.exe", "TestBench.Cli", "TestBench.Cli.exe", "TestBench.Cli.dll"];
        int tool = Array.FindIndex(command, word => names.Contains(Path.GetFileName(word), StringComparer.OrdinalIgnoreCase));
        bool namesRig = command.Any(word => word.StartsWith("--rig", StringComparison.Ordinal));
        return tool >= 0 && command.ElementAtOrDefault(tool + 1) == "call" && !namesRig;
    }

    public static void Leave()
    {
        if (Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } path)
        {
            File.AppendAllText(path, "");
        }
    }
}
