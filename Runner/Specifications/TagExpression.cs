using System.Text.RegularExpressions;

namespace TestBench.Runner.Specifications;

/// <summary>
/// A Cucumber tag expression: tags joined by <c>not</c>, <c>and</c>, <c>or</c> and brackets. The @ is optional.
/// </summary>
internal sealed partial class TagExpression
{
    private const int MostTokens = 1000;

    private readonly string _text;
    private readonly Queue<string> _tokens;
    private readonly Func<string[], bool> _matches;

    public TagExpression(string text)
    {
        _text = text;
        _tokens = new Queue<string>(Token().Matches(text).Select(token => token.Value));
        _matches = _tokens.Count <= MostTokens ? Either() : throw Error("it is too long");
        if (_tokens.Count > 0)
        {
            throw Error($"expected 'and' or 'or' before '{_tokens.Peek()}'");
        }
    }

    /// <summary>The tags that the expression names.</summary>
    public List<string> Tags { get; } = [];

    public bool Matches(string[] tags) => _matches(tags);

    private Func<string[], bool> Either()
    {
        var left = Both();
        var right = Take("or") || Take(",") ? Either() : null;
        return tags => left(tags) || right?.Invoke(tags) == true;
    }

    private Func<string[], bool> Both()
    {
        var left = Operand();
        var right = Take("and") ? Both() : null;
        return tags => left(tags) && right?.Invoke(tags) != false;
    }

    private Func<string[], bool> Operand()
    {
        if (Take("not"))
        {
            var negated = Operand();
            return tags => !negated(tags);
        }

        if (Take("("))
        {
            var inner = Either();
            return Take(")") ? inner : throw Error("a bracket is not closed");
        }

        if (!_tokens.TryDequeue(out string? token) || token is ")" or "," or "and" or "or")
        {
            throw Error("a tag is missing");
        }

        string tag = token.TrimStart('@');
        Tags.Add(tag);
        return tags => tags.Contains(tag);
    }

    private bool Take(string word) =>
        _tokens.TryPeek(out string? next) && next.Equals(word, StringComparison.OrdinalIgnoreCase) && _tokens.TryDequeue(out _);

    private InputException Error(string cause) => new($"--tags '{_text}': {cause}");

    [GeneratedRegex(@"[(),]|[^\s(),]+")]
    private static partial Regex Token();
}
