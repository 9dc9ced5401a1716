namespace TestBench.Runner.Execution;

/// <summary>Something to ask the person at the bench, who may always answer "skip".</summary>
/// <param name="Hint">Says what to type.</param>
/// <param name="Objection">Why a line is no answer, so that the question is put again; null if it is one.</param>
internal sealed record OperatorQuestion(string Text, string Hint, Func<string, string?> Objection)
{
    /// <summary>The words that answer it, if it takes no number.</summary>
    public IReadOnlyList<string> Words { get; private init; } = [];

    /// <summary>A question that takes a word, so that a stray Enter confirms nothing.</summary>
    public static OperatorQuestion ForWord(string text, params string[] words)
    {
        string choices = $"{string.Join(", ", words.Select(word => $"'{word}'"))} or 'skip'";
        string? Objection(string line) => words.Contains(FirstWord(line)) ? null : $"the first word must be {choices}";
        return new OperatorQuestion(text, $"Then type {choices}, and a remark if you like.", Objection) { Words = words };
    }

    public static string FirstWord(string line) => line.Trim().Split(' ', ',', ':', ';', '.')[0].ToLowerInvariant();

    /// <summary>Null if the line is no answer.</summary>
    public OperatorAnswer? Accept(string line)
    {
        bool isSkipped = FirstWord(line) == "skip";
        return isSkipped || Objection(line) is null ? new OperatorAnswer(!isSkipped, line.Trim()) : null;
    }
}
