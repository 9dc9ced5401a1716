using System.Text.Json.Nodes;
using TestBench.Engine.SignalFiles;

namespace TestBench.Runner.Trials;

/// <summary>The last calls of one trial, as files that <c>testbench call</c> and other programs can read.</summary>
internal sealed class TrialLog(int trialNumber)
{
    private const int MostCallsKept = 4;

    private readonly Queue<Exchange> _latest = [];
    private int _calls;

    public int TrialNumber => trialNumber;

    /// <summary>Some step has looked at more than the latest answer.</summary>
    public bool HasComparedAnswers { get; set; }

    public void Add(FunctionCall call, DataStream output)
    {
        _calls++;
        _latest.Enqueue(new Exchange(_calls, call, output));
        if (_latest.Count > MostCallsKept)
        {
            _latest.Dequeue();
        }
    }

    public IEnumerable<Capture> Captures()
    {
        foreach (var exchange in _latest)
        {
            string prefix = trialNumber > 1 ? $"trial{trialNumber}-" : "";
            string suffix = _calls > 1 ? $"{exchange.Number}" : "";
            string stem = prefix + exchange.Call.Function.ShortName + suffix;
            yield return Of($"{stem}-output", exchange.Output);
            yield return Of($"{stem}-input", exchange.Call.Input);
        }
    }

    private static Capture Of(string stem, DataStream stream)
    {
        long bytes = stream switch
        {
            IqStream => 8L * stream.Length,
            RealStream or SymbolStream => 4L * stream.Length,
            MessageStream message => LeastBytes(message.Json),
            _ => stream.Length,
        };
        return new Capture(stem + StreamFile.Extension(stream.Kind), bytes, () => StreamFile.Encode(stream));
    }

    // Spares writing out a message that could never be kept.
    private static long LeastBytes(JsonNode? node) => node switch
    {
        JsonObject fields => fields.Sum(field => field.Key.Length + LeastBytes(field.Value)),
        JsonArray items => items.Sum(LeastBytes),
        _ => 2L * (Message.Unpacked(node)?.Length ?? 1),
    };

    private sealed record Exchange(int Number, FunctionCall Call, DataStream Output);
}
