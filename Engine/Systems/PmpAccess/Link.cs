using System.Text.Json.Nodes;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;
using TestBench.Engine.Modulation;

namespace TestBench.Engine.Systems.PmpAccess;

/// <param name="Channels">In rising frequency.</param>
/// <param name="Refused">The ids of the links that found no room.</param>
internal sealed record Packing(Link[] Channels, int[] Refused)
{
    public JsonObject ToJson() => new()
    {
        ["channels"] = Message.List(Channels.Select(link => link.ToChannel())),
        ["refused"] = Message.List(Refused),
    };
}

/// <summary>One terminal's carrier. Frequencies are in kHz from the middle of the band.</summary>
internal sealed record Link(int Id, double RateKbps, LinkType Type, double CentreKhz = 0)
{
    public const double SampleRateHz = 8.192e6;
    public const double DefaultBandKhz = 7000;

    private const double RollOff = 0.15;
    private const double GapKhz = 10;
    private const double LeastSymbolRateKbd = 4;
    private const double MostSymbolRateKbd = 4096;
    private const int MostRateKbps = 1_000_000;

    // Keeps a width that is whole but for rounding from being rounded up.
    private const double RoundingSlackKhz = 1e-9;

    public double WidthKhz => Math.Ceiling((RateKbps / Type.Efficiency) - RoundingSlackKhz);

    public double SymbolRateKbd => RateKbps / Type.BitsPerSymbol;

    public ShapedCarrier Carrier => new(SampleRateHz, 1000 * SymbolRateKbd, 1000 * CentreKhz, RollOff);

    /// <summary>A channel as the modulator and demodulator take it.</summary>
    public static Link ReadChannel(Message entry)
    {
        var type = LinkType.Read(entry["type"]);
        double symbolRateKbd = entry["Rs"].Number();
        if (symbolRateKbd is < LeastSymbolRateKbd or > MostSymbolRateKbd)
        {
            throw entry["Rs"].Mismatch($"{LeastSymbolRateKbd} to {MostSymbolRateKbd} kBd");
        }

        double centreKhz = entry["f"].Number();
        double outerEdgeKhz = Math.Abs(centreKhz) + ((1 + RollOff) * symbolRateKbd / 2);
        if (1000 * outerEdgeKhz > SampleRateHz / 2)
        {
            throw entry["f"].Mismatch("a frequency in kHz that keeps the carrier within the sampled band");
        }

        return new Link(0, symbolRateKbd * type.BitsPerSymbol, type, centreKhz);
    }

    /// <summary>A link as the packer takes it.</summary>
    public static Link ReadRequest(Message entry) =>
        new(entry["id"].Integer(), entry["rate"].Integer(0, MostRateKbps), LinkType.Read(entry["type"]));

    /// <summary>
    /// [0048]: admits links in order while they fit, then lays them out from narrow to broad. Idle links take no room.
    /// </summary>
    public static Packing Pack(IEnumerable<Link> links, double bandKhz = DefaultBandKhz)
    {
        List<Link> admitted = [];
        List<int> refused = [];
        foreach (var link in links.Where(link => link.RateKbps > 0))
        {
            if (admitted.Sum(each => each.WidthKhz + GapKhz) + link.WidthKhz <= bandKhz)
            {
                admitted.Add(link);
            }
            else
            {
                refused.Add(link.Id);
            }
        }

        List<Link> channels = [];
        double edgeKhz = -bandKhz / 2;
        foreach (var link in admitted.OrderBy(link => link.WidthKhz).ThenBy(link => link.Id))
        {
            channels.Add(link with { CentreKhz = edgeKhz + (link.WidthKhz / 2) });
            edgeKhz += link.WidthKhz + GapKhz;
        }

        return new Packing([.. channels], [.. refused]);
    }

    public double PowerMw(double densityDbmPerHz) => Decibels.ToPower(densityDbmPerHz) * 1000 * SymbolRateKbd;

    public JsonObject ToRequest() => new() { ["id"] = Id, ["rate"] = RateKbps, ["type"] = Type.Number };

    public JsonObject ToChannel() =>
        new() { ["id"] = Id, ["type"] = Type.Number, ["f"] = CentreKhz, ["width"] = WidthKhz, ["Rs"] = SymbolRateKbd };
}
