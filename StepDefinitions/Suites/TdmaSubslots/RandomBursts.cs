using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.TdmaSubslots;

namespace TestBench.StepDefinitions.Suites.TdmaSubslots;

/// <summary>Bursts of a random station with random messages.</summary>
internal static class RandomBursts
{
    public static int SubAreasAt(int rateKbps)
    {
        Guard.That(Burst.RatesKbps.Contains(rateKbps), "a rate is 32, 16 or 8 kbit/s");
        return Burst.AreaKbps / rateKbps;
    }

    /// <param name="idleShare">The chance that a sub-area is idle.</param>
    public static Burst Draw(SeededRandom random, int rateKbps, double idleShare = 0)
    {
        byte[]?[] messages = new byte[SubAreasAt(rateKbps)][];
        int station = random.Next(Burst.Stations);
        for (int subArea = 0; subArea < messages.Length; subArea++)
        {
            bool isIdle = random.NextDouble() < idleShare;
            messages[subArea] = isIdle ? null : random.Bits(Burst.AreaBits / messages.Length);
        }

        return new Burst(station, messages);
    }
}
