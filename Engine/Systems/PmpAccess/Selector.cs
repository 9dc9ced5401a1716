using System.Text.Json.Nodes;

namespace TestBench.Engine.Systems.PmpAccess;

/// <summary>A link type, or the step of the selection that ran out of types.</summary>
internal sealed record Selection(LinkType? Type, string? Problem = null)
{
    public JsonObject ToJson() => new() { ["type"] = Type?.Number, ["problem"] = Problem };
}

/// <summary>[0039]-[0047]: the most efficient type that range, downlink interference and uplink leakage allow.</summary>
internal class Selector
{
    /// <summary>[0046]: the noise density at a base, which a terminal's leakage must stay below.</summary>
    public const double BaseNoiseDbmPerHz = -149.5;

    // Equality passes.
    private const double Slack = 1e-6;

    /// <param name="leakDbmPerHz">The terminal's highest density at any other sector, were it to send QPSK 1/2.</param>
    public Selection Select(double km, double carrierToInterferenceDb, double leakDbmPerHz, double marginDb)
    {
        int type = LinkType.All.Count(each => km <= each.RangeKm + Slack) - 1;
        if (type < 0)
        {
            return new Selection(null, "range");
        }

        type = LoweredForDownlink(type, carrierToInterferenceDb);
        if (type < 0)
        {
            return new Selection(null, "downlink");
        }

        var quiet = LinkType.All.Take(type + 1)
            .LastOrDefault(each => leakDbmPerHz + each.ExtraDensityDb <= BaseNoiseDbmPerHz - marginDb + Slack);
        return new Selection(quiet, quiet is null ? "uplink" : null);
    }

    /// <summary>The highest type up to <paramref name="type"/> that bears the interference; −1 if none does.</summary>
    protected virtual int LoweredForDownlink(int type, double carrierToInterferenceDb)
    {
        while (type >= 0 && LinkType.All[type].CarrierToInterferenceDb > carrierToInterferenceDb + Slack)
        {
            type--;
        }

        return type;
    }
}
