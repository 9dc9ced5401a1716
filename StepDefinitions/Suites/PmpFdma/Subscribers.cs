using System.Text.Json.Nodes;
using TestBench.Engine.Systems.PmpFdma;

namespace TestBench.StepDefinitions.Suites.PmpFdma;

/// <summary>The subscribers of a trial.</summary>
internal sealed record Subscribers(Request[] Requests) : IFact
{
    public static string WhenMissing => "no Given step has listed the subscribers";

    /// <summary>The channels of those that the reference admits, in rising frequency.</summary>
    public IReadOnlyList<FdmaChannel> ReferenceChannels() => new Allocator().Allocate(Requests).Channels;

    /// <summary>Free space: the path to a subscriber divides the amplitude by its distance in km.</summary>
    public double PathAmplitudeGain(int id)
    {
        var subscriber = Array.Find(Requests, request => request.Id == id)
            ?? throw new InputException($"there is no subscriber {id}");
        return 1 / subscriber.Km;
    }
}

/// <summary>A subscriber's channel with its data.</summary>
internal sealed record LoadedChannel(FdmaChannel Channel, byte[] Data) : ILoadedCarrier
{
    public SentCarrier AsSent() => new(Channel.Id, Channel.Carrier, Channel.Symbols(Data, Channel.Points), Channel.Power);

    public JsonObject ModulatorEntry()
    {
        var entry = Channel.ToJson();
        entry["bits"] = Data.Length;
        return entry;
    }

    public Setting[] DemodulatorSettings() =>
        [PmpFdmaSystem.TunedChannel.Is(Channel.ToJson()), PmpFdmaSystem.BitCount.Is(Data.Length)];
}
