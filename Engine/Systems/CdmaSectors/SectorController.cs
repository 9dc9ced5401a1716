namespace TestBench.Engine.Systems.CdmaSectors;

/// <summary>
/// Figs 1B-1D: cuts the ring of beams into contiguous sectors so that the heaviest loads are as light as can be.
/// </summary>
internal class SectorController
{
    public const int MostChannels = 63;
    public const int MostBeams = 24;

    /// <summary>The erlangs of each sector. It runs from its first beam, counted from 0, to the next sector's.</summary>
    public static double[] Loads(double[] demand, int[] firstBeams) => [.. firstBeams.Select((first, i) =>
    {
        double load = 0;
        for (int beam = first; beam < (i + 1 < firstBeams.Length ? firstBeams[i + 1] : firstBeams[0] + demand.Length); beam++)
        {
            load += demand[beam % demand.Length];
        }

        return Math.Round(load, 6);
    })];

    /// <summary>Erlang B over all sectors: the share of calls that find no channel.</summary>
    public static double Blocking(double[] loads, int[] channels)
    {
        static double ErlangB(double load, int count) =>
            Enumerable.Range(1, count).Aggregate(1.0, (blocked, n) => load * blocked / (n + (load * blocked)));

        double blockedErlangs = loads.Zip(channels, (load, count) => load * ErlangB(load, count)).Sum();
        return blockedErlangs / loads.Sum();
    }

    /// <summary>Deals a pool singly to the sector with the most erlangs a channel. With no pool, each has all 63.</summary>
    public static int[] Channels(double[] loads, int pool)
    {
        int[] channels = new int[loads.Length];
        for (int dealt = 0; dealt < Math.Min(pool > 0 ? pool : int.MaxValue, MostChannels * loads.Length); dealt++)
        {
            var withRoom = Enumerable.Range(0, loads.Length).Where(sector => channels[sector] < MostChannels);
            int neediest = withRoom.MaxBy(sector => loads[sector] / (channels[sector] + 1));
            channels[neediest]++;
        }

        return channels;
    }

    /// <summary>Of equally good cuts, the first in the order of their first beams.</summary>
    public virtual int[] FirstBeams(double[] demand, int sectors)
    {
        int[] firsts = new int[sectors];
        int[] best = [];
        double[] least = [double.PositiveInfinity];
        void Place(int sector)
        {
            if (sector == sectors)
            {
                double[] loads = [.. Loads(demand, firsts).OrderDescending()];
                if (loads.AsSpan().SequenceCompareTo(least) < 0)
                {
                    best = [.. firsts];
                    least = loads;
                }

                return;
            }

            double previous = 0;
            for (int beam = sector == 0 ? 0 : firsts[sector - 1] + 1; beam <= demand.Length - sectors + sector; beam++)
            {
                const double RoundingErlangs = 1e-6;
                previous += sector > 0 ? demand[beam - 1] : 0;
                if (previous > least[0] + RoundingErlangs)
                {
                    return; // the sector before this one is already heavier than the best cut's heaviest
                }

                firsts[sector] = beam;
                Place(sector + 1);
            }
        }

        Place(0);
        return best;
    }
}
