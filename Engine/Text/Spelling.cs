namespace TestBench.Engine.Text;

/// <summary>Suggestions for mistyped names.</summary>
internal static class Spelling
{
    private const int LongestCompared = 300;

    /// <summary>"unknown driver 'lnik'; did you mean 'link'?", or the known names where none is close.</summary>
    public static string Unknown(string kind, string typed, IEnumerable<string> known)
    {
        string[] names = [.. known];
        string? nearest = Nearest(typed, names);
        string advice = nearest switch
        {
            null => "there is none to choose from",
            _ when names.Length > 12 || Distance(typed, nearest) <= Math.Max(2, typed.Length / 3) => $"did you mean '{nearest}'?",
            _ => $"choose from {string.Join(", ", names)}",
        };
        return $"unknown {kind} '{typed}'; {advice}";
    }

    public static string? Nearest(string typed, IEnumerable<string> known) => known.MinBy(name => Distance(typed, name));

    /// <summary>Levenshtein distance, ignoring case.</summary>
    public static int Distance(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        for (int i = 1; i <= Math.Min(a.Length, LongestCompared); i++)
        {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= b.Length; j++)
            {
                int substitution = diagonal + (char.ToUpperInvariant(a[i - 1]) == char.ToUpperInvariant(b[j - 1]) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(substitution, 1 + Math.Min(row[j], row[j - 1]));
            }
        }

        return row[^1];
    }
}
