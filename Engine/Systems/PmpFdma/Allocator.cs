using System.Text.Json.Nodes;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.PmpFdma;

/// <param name="Channels">In rising frequency.</param>
internal sealed record ChannelPlan(Channel[] Channels, (int Id, string Reason)[] Refused)
{
    public JsonObject ToJson() => new()
    {
        ["channels"] = Message.List(Channels.Select(channel => channel.ToJson())),
        ["refused"] =
            Message.List(Refused.Select(refusal => new JsonObject { ["id"] = refusal.Id, ["reason"] = refusal.Reason })),
    };
}

/// <summary>
/// The central station's control: admits requests, sizes their slots and lays them out about the middle of the band.
/// </summary>
internal class Allocator
{
    public const int DefaultBandKhz = 14_000;

    private const int RasterKhz = 10;
    private const int GuardKhz = 20;

    /// <summary>Claim 2: the transmit gain that makes up for free-space loss at a distance in km.</summary>
    public Func<double, double> GainDb { get; init; } = Decibels.FromAmplitude;

    public ChannelPlan Allocate(IEnumerable<Request> requests, double bandKhz = DefaultBandKhz)
    {
        List<Channel> admitted = [];
        List<(int, string)> refused = [];
        HashSet<int> seen = [];
        foreach (var request in requests)
        {
            if (!seen.Add(request.Id) || !Channel.Modulations.TryGetValue(request.Modulation, out var points)
                || request.RateKbps is < 64 or > 8192 || request.RateKbps % 64 != 0 || request.Km is < 0.5 or > 5)
            {
                refused.Add((request.Id, "invalid"));
                continue;
            }

            double symbolRate = request.RateKbps / points.BitsPerSymbol, width = SlotKhz(request, symbolRate);
            if (Admits(admitted.Sum(channel => channel.WidthKhz) + width <= bandKhz, refused.Count))
            {
                admitted.Add(new Channel(request.Id, request.Modulation, symbolRate, width, GainDb(request.Km)));
            }
            else
            {
                refused.Add((request.Id, "full"));
            }
        }

        return new ChannelPlan(LayOut(admitted, bandKhz), [.. refused]);
    }

    /// <summary>Claim 4: kHz·s for each subscriber who was ever admitted.</summary>
    public IEnumerable<KeyValuePair<int, double>> Tariff(
        IEnumerable<(double Seconds, Request[] Requests)> periods, double bandKhz) => periods
        .SelectMany(period => Allocate(period.Requests, bandKhz).Channels,
            (period, channel) => (channel.Id, Use: period.Seconds * channel.WidthKhz))
        .AggregateBy(each => each.Id, 0.0, (sum, each) => sum + each.Use).OrderBy(bill => bill.Key);

    protected virtual double SlotKhz(Request request, double symbolRateKbd) =>
        (RasterKhz * Math.Ceiling(((1 + Channel.RollOff) * symbolRateKbd / RasterKhz) - 1e-9)) + GuardKhz;

    /// <summary>Earlier refusals have no bearing.</summary>
    protected virtual bool Admits(bool fits, int refusalsSoFar) => fits;

    protected virtual double LowerEdgeKhz(double usedKhz, double bandKhz) => -usedKhz / 2;

    // Slots of one width go in pairs to either side, the narrowest innermost. What has no partner goes in the middle.
    private Channel[] LayOut(List<Channel> channels, double bandKhz)
    {
        Channel[][] pairs = [.. channels.OrderBy(channel => (channel.WidthKhz, channel.Id)).GroupBy(channel => channel.WidthKhz)
            .SelectMany(group => group.Chunk(2))];
        Channel[] ordered =
        [
            .. pairs.Where(pair => pair.Length == 2).Select(pair => pair[0]).Reverse(),
            .. pairs.Where(pair => pair.Length == 1).Select(pair => pair[0]),
            .. pairs.Where(pair => pair.Length == 2).Select(pair => pair[1]),
        ];
        double edge = LowerEdgeKhz(channels.Sum(channel => channel.WidthKhz), bandKhz);
        for (int i = 0; i < ordered.Length; edge += ordered[i++].WidthKhz)
        {
            ordered[i] = ordered[i] with { CentreKhz = edge + (ordered[i].WidthKhz / 2) };
        }

        return ordered;
    }
}
