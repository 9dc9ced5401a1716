using TestBench.Drivers.Rigs;
using TestBench.Runner.Specifications;

namespace TestBench.Station;

/// <summary>What a station was started with. Nothing that comes from the page can change it.</summary>
internal sealed record StationOrder(Rig Rig, Selection Selection, long Seed, string RunsFolder)
{
    private readonly string[] _startingHashes = [.. InputsOf(Selection).Select(input => input.Sha256)];

    /// <summary>The scenarios were read once, and each run stores their files anew. The two must not differ.</summary>
    public void RequireUnchangedFiles()
    {
        if (InputsOf(Selection).FirstOrDefault(input => !_startingHashes.Contains(input.Sha256)) is { } changed)
        {
            throw new InputException($"{changed.Name} has changed since the station was started; start the station again");
        }
    }

    private static IEnumerable<InputFile> InputsOf(Selection selection) =>
        selection.Library.Provenance.InputsOf(selection.Scenarios);
}
