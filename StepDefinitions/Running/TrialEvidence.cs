using TestBench.Engine.SignalFiles;

namespace TestBench.StepDefinitions.Running;

/// <summary>The streams of a trial as files that <c>testbench call</c> and other programs can read.</summary>
internal static class TrialEvidence
{
    private const int MostExchanges = 4;

    public static IEnumerable<Capture> Of(Trial trial) => trial.Exchanges.Index().TakeLast(MostExchanges).SelectMany(entry =>
    {
        var (call, answer) = entry.Item;
        string stem = (trial.Number > 1 ? $"trial{trial.Number}-" : "") + call.Function.ShortName + (trial.Exchanges.Count > 1 ? $"{entry.Index + 1}" : "");
        return new[] { Of($"{stem}-output", answer), Of($"{stem}-input", call.Input) };
    });

    private static Capture Of(string stem, DataStream stream)
    {
        long bytesPerElement = stream.Kind switch
        {
            StreamKind.Iq => 8,
            StreamKind.Real or StreamKind.Symbols => 4,
            StreamKind.Message => 1000,
            _ => 1,
        };
        return new Capture(stem + StreamFile.Extension(stream.Kind), bytesPerElement * stream.Length, () => StreamFile.Encode(stream));
    }
}
