using System.Text.RegularExpressions;

namespace TestBench.StepDefinitions.Running;

/// <summary>Reads <c>M=8, code=block and auto=off</c>. A value runs to the next name, so it may hold commas itself.</summary>
internal static partial class Settings
{
    public static IEnumerable<KeyValuePair<string, string>> Parse(string text) => string.IsNullOrWhiteSpace(text)
        ? []
        : Separator().Split(text).Select(setting => setting.Split('=', 2, StringSplitOptions.TrimEntries) is [var name, var value]
            ? KeyValuePair.Create(name, value)
            : throw new InputException($"'{setting}' is no setting; write name=value"));

    [GeneratedRegex(@"(?:[,;]\s*|\s+)(?:and\s+)?(?=[A-Za-z]\w*\s*=)")]
    private static partial Regex Separator();
}
