using System.Text.Json.Nodes;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;
using TestBench.Engine.Modulation;

namespace TestBench.Engine.Systems.PmpAccess;

/// <summary>One terminal's carrier. Frequencies are in kHz from the middle of the band.</summary>
internal sealed record Link(int Id, double RateKbps, LinkType Type, double CentreKhz = 0)
{
    public const double SampleRateHz = 8.192e6;
    public const double DefaultBandKhz = 7000;

    private const double RollOff = 0.15;
    private const double GapKhz = 10;

    public double WidthKhz => Math.Ceiling((RateKbps / Type.Efficiency) - 1e-9);

    public double SymbolRateKbd => RateKbps / Type.BitsPerSymbol;

    public ShapedCarrier Carrier => new(SampleRateHz, 1000 * SymbolRateKbd, 1000 * CentreKhz, RollOff);

    /// <summary>A channel as the modulator and demodulator take it.</summary>
    public static Link ReadChannel(Message entry)
    {
        var type = LinkType.Read(entry["type"]);
        double rate = entry["Rs"].Number() is >= 4 and <= 4096 and var kbd ? kbd : throw entry["Rs"].Mismatch("4 to 4096 kBd");
        return Math.Abs(entry["f"].Number()) + ((1 + RollOff) * rate / 2) <= SampleRateHz / 2000
            ? new Link(0, rate * type.BitsPerSymbol, type, entry["f"].Number())
            : throw entry["f"].Mismatch("a frequency in kHz that keeps the carrier within the sampled band");
    }

    /// <summary>
    /// [0048]: admits links in order while they fit, then lays them out from narrow to broad. Idle links take no room.
    /// </summary>
    public static (Link[] Channels, int[] Refused) Pack(IEnumerable<Link> links, double bandKhz = DefaultBandKhz)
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

        Link[] channels = [.. admitted.OrderBy(link => (link.WidthKhz, link.Id))];
        double edge = -bandKhz / 2;
        for (int i = 0; i < channels.Length; edge += channels[i++].WidthKhz + GapKhz)
        {
            channels[i] = channels[i] with { CentreKhz = edge + (channels[i].WidthKhz / 2) };
        }

        return (channels, [.. refused]);
    }

    public double PowerMw(double densityDbmPerHz) => Decibels.ToPower(densityDbmPerHz) * 1000 * SymbolRateKbd;

    public JsonObject ToRequest() => new() { ["id"] = Id, ["rate"] = RateKbps, ["type"] = Type.Number };

    public JsonObject ToChannel() =>
        new() { ["id"] = Id, ["type"] = Type.Number, ["f"] = CentreKhz, ["width"] = WidthKhz, ["Rs"] = SymbolRateKbd };
}
