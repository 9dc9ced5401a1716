using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.DigitalLoop;

namespace TestBench.StepDefinitions.Suites.DigitalLoop;

/// <summary>A burst on the line.</summary>
/// <param name="Start">In samples, as it arrives but for the delay of a cable.</param>
internal sealed record LineBurst(LoopFrame Frame, double Start);

/// <summary>The bursts that the bench has put on the line.</summary>
internal sealed record SentBursts(LineBurst[] All) : IFact
{
    public static string WhenMissing => "no Given step has made random frames, or bursts of random data";

    public LoopFrame[] Frames => Array.ConvertAll(All, burst => burst.Frame);
}

/// <summary>The bursts that the device has sent while it heard those of the bench.</summary>
internal sealed record Replies(LineBurst[] All) : IFact
{
    public static string WhenMissing => "no When step has had the device hear bursts as the master or the slave";

    public LoopFrame[] Frames => Array.ConvertAll(All, burst => burst.Frame);
}

/// <summary>What one end was given to send, frame by frame, and what the other end made of it.</summary>
internal sealed record Flow(LoopFrame[] In, LoopFrame[] Out);

/// <summary>Down is from the PABX to the telephone.</summary>
internal sealed record Traffic(Flow Down, Flow Up) : IFact
{
    public static string WhenMissing => "no When step has made the device the master or the slave";
}

internal static class RandomFrames
{
    private const int WordValues = 1 << BurstFormat.WordBits;

    public static int Word(this SeededRandom random) => random.Next(WordValues);

    public static LoopFrame[] Frames(this SeededRandom random, int count, BurstFormat format)
    {
        LoopFrame Draw() => new(random.Word(), random.Word(), random.Next(2), random.Next(2));
        return [.. Enumerable.Range(0, count).Select(_ => format.Carried(Draw()))];
    }
}
