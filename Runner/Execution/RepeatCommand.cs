namespace TestBench.Runner.Execution;

/// <summary>The command line that runs one scenario alone, with the stimulus it had.</summary>
internal static class RepeatCommand
{
    public static string For(ScenarioSpecification scenario, RunContext run)
    {
        List<string> words = ["testbench", "run", scenario.File.BuiltIn ? scenario.Suite! : scenario.File.Path];
        words.AddRange(["--scenario", scenario.Id, "--seed", $"{run.Seed}"]);
        words.AddRange(run.Rig.Path is { } rig ? ["--rig", rig] : []);
        words.AddRange(run.Rig.InjectedFault is { } fault ? ["--fault", fault] : []);
        return string.Join(' ', words.Select(Quote));
    }

    private static string Quote(string word) =>
        word.All(letter => char.IsAsciiLetterOrDigit(letter) || "-_./@:".Contains(letter, StringComparison.Ordinal))
            ? word
            : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}
