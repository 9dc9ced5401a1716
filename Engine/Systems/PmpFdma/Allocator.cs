using System.Text.Json.Nodes;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;
using TestBench.Engine.Text;

namespace TestBench.Engine.Systems.PmpFdma;

internal enum RefusalReason
{
    Invalid,
    Full,
}

internal sealed record Refusal(int Id, RefusalReason Reason)
{
    public JsonObject ToJson() => new() { ["id"] = Id, ["reason"] = Reason.Word() };
}

internal sealed record ChannelPlan(IReadOnlyList<FdmaChannel> Channels, IReadOnlyList<Refusal> Refused)
{
    public JsonObject ToJson() => new()
    {
        ["channels"] = Message.List(Channels.Select(channel => channel.ToJson())),
        ["refused"] = Message.List(Refused.Select(refusal => refusal.ToJson())),
    };
}

/// <summary>A time during which the requests stay the same.</summary>
internal sealed record Period(double Seconds, Request[] Requests)
{
    public static Period Read(Message entry)
    {
        double seconds = entry["seconds"].Number();
        if (seconds < 0)
        {
            throw entry["seconds"].Mismatch("0 or more");
        }

        return new Period(seconds, Request.ReadAll(entry["requests"]));
    }
}

/// <summary>
/// The central station's control: admits requests, sizes their slots and lays them out about the middle of the band.
/// </summary>
internal class Allocator
{
    public const int DefaultBandKhz = 14_000;

    private const int RasterKhz = 10;
    private const int GuardKhz = 20;

    // Keeps a width that lies on the raster but for rounding from being rounded up.
    private const double RoundingSlack = 1e-9;

    /// <summary>The plan's channels are in rising frequency.</summary>
    public ChannelPlan Allocate(IEnumerable<Request> requests, double bandKhz = DefaultBandKhz)
    {
        List<FdmaChannel> admitted = [];
        List<Refusal> refused = [];
        HashSet<int> seenIds = [];
        foreach (var request in requests)
        {
            bool isRepeated = !seenIds.Add(request.Id);
            if (isRepeated || !request.IsValid)
            {
                refused.Add(new Refusal(request.Id, RefusalReason.Invalid));
                continue;
            }

            double widthKhz = SlotKhz(request);
            if (HasRoom(new ChannelPlan(admitted, refused), widthKhz, bandKhz))
            {
                double gainDb = GainDb(request.Km);
                admitted.Add(new FdmaChannel(request.Id, request.Modulation, request.SymbolRateKbd, widthKhz, gainDb));
            }
            else
            {
                refused.Add(new Refusal(request.Id, RefusalReason.Full));
            }
        }

        return new ChannelPlan(LayOut(admitted, bandKhz), refused);
    }

    /// <summary>Claim 4: kHz·s for each subscriber who was ever admitted, by id.</summary>
    public SortedDictionary<int, double> Tariff(IEnumerable<Period> periods, double bandKhz)
    {
        SortedDictionary<int, double> bills = [];
        foreach (var period in periods)
        {
            foreach (var channel in Allocate(period.Requests, bandKhz).Channels)
            {
                bills[channel.Id] = bills.GetValueOrDefault(channel.Id) + (period.Seconds * channel.WidthKhz);
            }
        }

        return bills;
    }

    /// <summary>Claim 2: the transmit gain that makes up for free-space loss.</summary>
    protected virtual double GainDb(double km) => Decibels.FromAmplitude(km);

    protected virtual double SlotKhz(Request request)
    {
        double occupiedKhz = (1 + FdmaChannel.RollOff) * request.SymbolRateKbd;
        return (RasterKhz * Math.Ceiling((occupiedKhz / RasterKhz) - RoundingSlack)) + GuardKhz;
    }

    protected virtual bool HasRoom(ChannelPlan soFar, double widthKhz, double bandKhz) =>
        soFar.Channels.Sum(channel => channel.WidthKhz) + widthKhz <= bandKhz;

    protected virtual double LowerEdgeKhz(double usedKhz, double bandKhz) => -usedKhz / 2;

    // Slots of one width go in pairs to either side, the narrowest innermost. What has no partner goes in the middle.
    private List<FdmaChannel> LayOut(List<FdmaChannel> channels, double bandKhz)
    {
        var groups = channels.OrderBy(channel => channel.WidthKhz).ThenBy(channel => channel.Id)
            .GroupBy(channel => channel.WidthKhz)
            .SelectMany(sameWidth => sameWidth.Chunk(2))
            .ToList();
        var pairs = groups.FindAll(group => group.Length == 2);
        var lower = pairs.Select(pair => pair[0]).Reverse();
        var middle = groups.Where(group => group.Length == 1).Select(single => single[0]);
        var upper = pairs.Select(pair => pair[1]);

        List<FdmaChannel> placed = [];
        double edgeKhz = LowerEdgeKhz(channels.Sum(channel => channel.WidthKhz), bandKhz);
        foreach (var channel in lower.Concat(middle).Concat(upper))
        {
            placed.Add(channel with { CentreKhz = edgeKhz + (channel.WidthKhz / 2) });
            edgeKhz += channel.WidthKhz;
        }

        return placed;
    }
}
