using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.PmpAccess;

/// <summary>The device functions of pmp-access: modulation, power and bandwidth planned for each link.</summary>
internal static class PmpAccessSystem
{
    private static readonly StreamType Composite = StreamType.Iq(Link.SampleRateHz);
    private static readonly StreamType Json = StreamType.Message;
    private static readonly Parameter Margin = Parameter.Real("margin", 3, 0, 30);

    public static ModemSystem Definition { get; } = new(
        "pmp-access",
        [
            new("pmp-access/select", "A link's distance, C/I and leakage to its type", Json, Json, Margin),
            new("pmp-access/plan", "Sites and terminals to each link's C/I, leakage, type and density", Json, Json,
                Parameter.Text("polarizations", "HVHV", "H or V for each of the four sectors"), Margin),
            new("pmp-access/pack", "Links to channels", Json, Json, Parameter.Real("band", Link.DefaultBandKhz, 1, 100_000)),
            new("pmp-access/modulate", "The bits of all links, one after the other, to one composite", StreamType.Bits, Composite,
                Parameter.Json("channels", null, "a JSON list of {type, f, Rs, density, frames}")),
            new("pmp-access/demodulate", "A composite to the bits of one link", Composite, StreamType.Bits,
                Parameter.Json("channel", null, "a JSON object {type, f, Rs}"),
                Parameter.Integer("frames", null, 1, PmpAccessModem.MostFrames)),
        ],
        () => new PmpAccessModem(),
        PmpAccessFaults.All);
}
