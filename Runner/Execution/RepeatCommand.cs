using System.Text.RegularExpressions;

namespace TestBench.Runner.Execution;

/// <summary>The command line that runs one scenario alone, with the stimulus it had.</summary>
internal static partial class RepeatCommand
{
    public static string For(ScenarioSpecification scenario, RunContext run)
    {
        List<string> words = ["testbench", "run", scenario.File.BuiltIn ? scenario.Suite! : scenario.File.Path];
        words.AddRange(["--scenario", scenario.Id, "--seed", $"{run.Seed}"]);
        words.AddRange(run.Rig.Path is { } rig ? ["--rig", rig] : []);
        words.AddRange(run.Rig.InjectedFault is { } fault ? ["--fault", fault] : []);
        words.AddRange(run.Serial is { } serial ? ["--serial", serial] : []);
        return string.Join(' ', words.Select(word => OperatingSystem.IsWindows() ? QuoteForCmd(word) : QuoteForUnix(word)));
    }

    public static string QuoteForUnix(string word) =>
        IsPlain(word, "-_./@:") ? word : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    /// <summary>No path on Windows holds a double quote, so that character needs no thought.</summary>
    public static string QuoteForCmd(string word)
    {
        if (IsPlain(word, @"-_./@:\"))
        {
            return word;
        }

        // cmd.exe expands %NAME% even within quotes, and the program takes a backslash before a quote for an escape.
        var parts = word.Split('%').Select(part => $"\"{LastBackslashes().Replace(part, "$0$0")}\"");
        return string.Join("^%", parts);
    }

    private static bool IsPlain(string word, string signs) =>
        word.All(letter => char.IsAsciiLetterOrDigit(letter) || signs.Contains(letter, StringComparison.Ordinal));

    [GeneratedRegex(@"\\+$")]
    private static partial Regex LastBackslashes();
}
