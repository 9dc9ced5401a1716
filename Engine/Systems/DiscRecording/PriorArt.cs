using TestBench.Engine.Dsp;
using TestBench.Engine.Statistics;

namespace TestBench.Engine.Systems.DiscRecording;

/// <summary>A loop that goes back to the nominal period after every gap.</summary>
internal sealed class RestartingSeparator : DataSeparator
{
    protected override ClockEdge Follow(LoopFilter loop, ClockEdge last, double time, int cells)
    {
        var edge = base.Follow(loop, last, time, cells);
        return cells > LongestIntervalCells ? edge with { Period = NominalPeriod } : edge;
    }
}

/// <summary>The prior art of pair A: FM addresses at the user bit rate of the data, and so on a clock of their own.</summary>
internal static class TwoClocks
{
    // The 4-5 code takes 1.25 cells for a bit, which FM divides in two.
    private const double AddressCell = 0.625;

    /// <summary>
    /// The payloads that the data loop reads when it runs on through the addresses. It is told where the fields are.
    /// </summary>
    public static IEnumerable<byte[]?> Payloads(
        IReadOnlyList<Sector> sectors, SectorFormat format, Playback playback, SeededRandom random)
    {
        double saved = (1 - AddressCell) * format.AddressFieldCells;
        double Shortened(double place)
        {
            int sector = (int)((place - SectorFormat.LeadInCells) / format.SectorCells);
            double intoAddress = Math.Min(place - format.AddressField(sector).Start.Value, format.AddressFieldCells);
            return place - (sector * saved) - ((1 - AddressCell) * intoAddress);
        }

        byte[] cells = format.WriteTrack(sectors);
        double[] places = Array.ConvertAll(playback.Places(cells, format, random), Shortened);
        float[] pickUp = playback.Play(places, cells.Length - (sectors.Count * saved), format.Pair, random);
        var track = new DataSeparator().Recover(pickUp);
        int edge = 0;
        for (int sector = 0; sector < sectors.Count; sector++)
        {
            double midGap = playback.TimeOf(Shortened(format.DataField(sector).Start.Value - (SectorFormat.GapCells / 2)));
            while (edge + 1 < track.Edges.Count && track.Edges[edge].Phase < midGap)
            {
                edge++;
            }

            int start = track.Edges[edge].Cell;
            yield return SectorReader.Payload(track.Cells, format, start, start + format.DataHeadCells + SectorFormat.GapCells);
        }
    }
}
