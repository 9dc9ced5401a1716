using TestBench.Engine.Systems.DiscRecording;

namespace TestBench.StepDefinitions.Suites.DiscRecording;

/// <summary>What the bench has put on the disc.</summary>
internal sealed record Track(SectorFormat Format, Sector[] Sectors, byte[] Cells) : IFact
{
    public static string WhenMissing => "no Given step has made a track";

    /// <summary>The number of the first sector with this address, counted from the start of the track.</summary>
    public int PlaceOf(int address)
    {
        int place = Array.FindIndex(Sectors, sector => sector.Address == address);
        Guard.That(place >= 0, $"the track has no address {address}");
        return place;
    }

    /// <summary>How many of the sectors that were read have the right address and payload.</summary>
    public int CountGood(IReadOnlyList<Sector> read) => Known(read).Count(sector =>
        sector.Payload is not null && sector.Payload.AsSpan().SequenceEqual(Sectors[PlaceOf(sector.Address)].Payload));

    /// <summary>An address whose payload could not be read is neither good nor invented.</summary>
    public int CountInvented(IReadOnlyList<Sector> read) =>
        read.Count - CountGood(read) - Known(read).Count(sector => sector.Payload is null);

    private IEnumerable<Sector> Known(IReadOnlyList<Sector> read) =>
        read.IntersectBy(Sectors.Select(sector => sector.Address), sector => sector.Address);
}

/// <summary>How the track was played back.</summary>
internal sealed record Played(Playback Playback) : IFact
{
    public static string WhenMissing => "no Given step has played the track back";
}
