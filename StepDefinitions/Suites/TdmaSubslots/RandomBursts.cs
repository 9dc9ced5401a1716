using TestBench.Engine.Coding;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.TdmaSubslots;

namespace TestBench.StepDefinitions.Suites.TdmaSubslots;

/// <summary>Bursts of a random station with random messages.</summary>
internal static class RandomBursts
{
    /// <summary>How many numbered bursts there are.</summary>
    public const int Numbers = 1 << Burst.MostSubAreas;

    public static int SubAreasAt(int rateKbps)
    {
        Guard.That(Burst.RatesKbps.Contains(rateKbps), "a rate is 32, 16 or 8 kbit/s");
        return Burst.AreaKbps / rateKbps;
    }

    /// <summary>The numbers from 0 to 255 give every station, and every pattern of idle sub-areas.</summary>
    public static Burst Numbered(SeededRandom random, int rateKbps, int number)
    {
        var messages = Draw(random, rateKbps).Messages.Select((bits, subArea) => ((number >> subArea) & 1) == 1 ? bits : null);
        return new Burst(number / (Numbers / Burst.Stations) % Burst.Stations, [.. messages]);
    }

    public static Burst Repeating(SeededRandom random, int rateKbps, string hex)
    {
        byte[] pattern = Bits.FromHex(hex);
        var burst = Draw(random, rateKbps);
        byte[] message = [.. Enumerable.Range(0, burst.MessageBits).Select(bit => pattern[bit % pattern.Length])];
        return burst with { Messages = [.. burst.Messages.Select(_ => message)] };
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
