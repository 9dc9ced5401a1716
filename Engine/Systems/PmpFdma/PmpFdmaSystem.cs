using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.PmpFdma;

/// <summary>The device functions of pmp-fdma: a carrier for each subscriber, as wide as its bit rate needs.</summary>
internal static class PmpFdmaSystem
{
    private static readonly StreamType Composite = StreamType.Iq(Channel.SampleRateHz);
    private static readonly Parameter Band = Parameter.Real("band", Allocator.DefaultBandKhz, 30, 16_384);

    public static ModemSystem Definition { get; } = new(
        "pmp-fdma",
        [
            new("pmp-fdma/allocate", "Requests to a channel plan and refusals", StreamType.Message, StreamType.Message, Band),
            new("pmp-fdma/modulate", "The bits of all channels, one after the other, to one composite", StreamType.Bits,
                Composite,
                Parameter.Json("channels", null, "a JSON list of {f, Rs, G, modulation, bits}")),
            new("pmp-fdma/demodulate", "A composite to the bits of one channel", Composite, StreamType.Bits,
                Parameter.Json("channel", null, "a JSON object {f, Rs, modulation}"), Parameter.Integer("bits", null, 1, 1 << 26)),
            new("pmp-fdma/tariff", "Periods of requests to each subscriber's kHz·s", StreamType.Message, StreamType.Message,
                Band),
        ],
        () => new PmpFdmaModem(),
        PmpFdmaFaults.All);
}
