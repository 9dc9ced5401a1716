using System.Text.Json.Nodes;
using TestBench.Engine.SignalFiles;

namespace TestBench.StepDefinitions.Running;

/// <summary>The streams of a trial as files that <c>testbench call</c> and other programs can read.</summary>
internal static class TrialEvidence
{
    private const int MostExchanges = 4;

    public static IEnumerable<Capture> Of(Trial trial) => trial.Exchanges.Index().TakeLast(MostExchanges).SelectMany(entry =>
    {
        var (call, answer) = entry.Item;
        string stem = (trial.Number > 1 ? $"trial{trial.Number}-" : "") + call.Function.ShortName
            + (trial.Exchanges.Count > 1 ? $"{entry.Index + 1}" : "");
        return new[] { Of($"{stem}-output", answer), Of($"{stem}-input", call.Input) };
    });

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
}
