using System.Text.Json.Nodes;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.PmpAccess;

namespace TestBench.StepDefinitions.Suites.PmpAccess;

/// <summary>The links that ask for room in the band.</summary>
internal sealed record Demand(Link[] Links) : IFact
{
    public static string WhenMissing => "no Given step has listed the links";
}

/// <summary>A link with whole frames of data.</summary>
internal sealed record LoadedLink(Link Link, byte[] Data) : ILoadedCarrier
{
    public double DensityDbmPerHz { get; init; } = Planner.BaseDensityDbmPerHz;

    private int Frames => Data.Length / Link.Type.PayloadBits;

    public static LoadedLink WithRandomData(Link link, int frames, SeededRandom random) =>
        new(link, random.Bits(frames * link.Type.PayloadBits));

    public SentCarrier AsSent() =>
        new(Link.Id, Link.Carrier, new FrameCodec().Encode(Data, Link.Type), Link.PowerMw(DensityDbmPerHz));

    public JsonObject ModulatorEntry()
    {
        var entry = Link.ToChannel();
        entry["density"] = DensityDbmPerHz;
        entry["frames"] = Frames;
        return entry;
    }

    public Setting[] DemodulatorSettings() =>
        [PmpAccessSystem.TunedChannel.Is(Link.ToChannel()), PmpAccessSystem.FrameCount.Is(Frames)];
}
