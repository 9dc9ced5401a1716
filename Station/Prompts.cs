using TestBench.Runner.Execution;

namespace TestBench.Station;

/// <summary>Carries a scenario's question to the page, and the operator's answer back.</summary>
internal sealed class Prompts(Changes changes)
{
    private const int LongestAnswer = 500;

    private volatile OpenQuestion? _open;

    public PromptView? View() =>
        _open is { } open ? new PromptView(open.Id, open.Question.Text, open.Question.Hint, open.Question.Words) : null;

    public OperatorAnswer Ask(OperatorQuestion question, CancellationToken cancel)
    {
        var open = new OpenQuestion(Guid.NewGuid().ToString("N"), question, new TaskCompletionSource<OperatorAnswer>());
        _open = open;
        changes.Announce();
        try
        {
            open.Answer.Task.Wait(cancel);
            return open.Answer.Task.Result;
        }
        finally
        {
            _open = null;
            changes.Announce();
        }
    }

    /// <param name="id">Keeps a double click, or a tab that is behind, from answering the next question.</param>
    public void Answer(string id, string text)
    {
        if (_open is not { } open || open.Id != id)
        {
            throw new InputException("that question is no longer open");
        }

        string line = Wording.Plain(Wording.Start(text, LongestAnswer));
        open.Answer.TrySetResult(open.Question.Accept(line) ?? throw new InputException(open.Question.Objection(line)!));
    }

    private sealed record OpenQuestion(string Id, OperatorQuestion Question, TaskCompletionSource<OperatorAnswer> Answer);
}
