using TestBench.Engine.Systems.DiscRecording;

namespace TestBench.StepDefinitions.Suites.DiscRecording;

/// <summary>What the bench has put on the disc. A sector's address is its place on the track.</summary>
internal sealed record Track(SectorFormat Format, Sector[] Sectors, byte[] Cells) : IFact
{
    public static string WhenMissing => "no Given step has made a track";

    /// <summary>How many of the sectors that were read have the right address and payload.</summary>
    public int CountGood(IReadOnlyList<Sector> read) => Known(read).Count(sector =>
        sector.Payload is not null && sector.Payload.AsSpan().SequenceEqual(Sectors[sector.Address].Payload));

    /// <summary>An address whose payload could not be read is neither good nor invented.</summary>
    public int CountInvented(IReadOnlyList<Sector> read) =>
        read.Count - CountGood(read) - Known(read).Count(sector => sector.Payload is null);

    private IEnumerable<Sector> Known(IReadOnlyList<Sector> read) =>
        read.Where(sector => sector.Address < Sectors.Length).DistinctBy(sector => sector.Address);
}

/// <summary>How the track was played back.</summary>
internal sealed record Played(Playback Playback) : IFact
{
    public static string WhenMissing => "no Given step has played the track back";
}
