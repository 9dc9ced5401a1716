using TestBench.Engine.Coding;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.VoiceFaxRelay;

/// <summary>Mistakes that an implementer of EP 0 496 427 B1 could make.</summary>
internal static class VoiceFaxRelayFaults
{
    public static SeededFault[] All { get; } =
    [
        new("rate-by-line-powers", "Tells 9600 from 7200 by the powers of the lines of P2, as the document suggests", ["VFR-02"],
            () => new VoiceFaxRelayModem { Discriminator = new ByLinePowers() }),
        new("tone-taken-for-300", "Takes any steady narrow-band signal for 300 bit/s", ["VFR-03", "VFR-13"],
            () => new VoiceFaxRelayModem { Discriminator = new AnyNarrowBand() }),
        new("slow-verdict", "Needs 150 ms for a verdict", ["VFR-01"],
            () => new VoiceFaxRelayModem { Discriminator = new SlowVerdict() }),
        new("wrong-scrambler-tap", "Has the V.29 scrambler's tap at 17, in both directions", ["VFR-04"],
            () => new VoiceFaxRelayModem { Qam = new QamModem { V29ShortTap = 17 } }),
        new("no-clock-tracking", "Keeps the timing and the equaliser that the training gave", ["VFR-05", "VFR-08"],
            () => new VoiceFaxRelayModem { Qam = new QamModem { ClockBandwidth = 0, EqualiserStep = 0 } }),
        new("escape-not-escaped", "Sends 7D inside a packet as it is", ["VFR-06"],
            () => new VoiceFaxRelayModem { Packets = new PacketFormat { EscapedBytes = [PacketFormat.End] } }),
        new("msb-first", "Packs data bits most significant first, at both ends", ["VFR-06"],
            () => new VoiceFaxRelayModem { Packets = new PacketFormat(DataOrder: BitOrder.MsbFirst) }),
        new("noise-before-training", "Relays line noise right up to the training", ["VFR-07"],
            () => new VoiceFaxRelayModem { MutedFramesBeforeBurst = 0 }),
        new("lost-packet-skipped", "Leaves out the bits of a lost packet", ["VFR-12"],
            () => new VoiceFaxRelayModem { LostDataFill = [] }),
    ];

    private sealed class SlowVerdict : Discriminator
    {
        private const int VerdictSamples = 1200;

        public override List<FaxEvent> Classify(float[] audio) =>
            base.Classify(audio).FindAll(burst => burst.Onset + VerdictSamples <= audio.Length);
    }

    private sealed class ByLinePowers : Discriminator
    {
        // On a flat line, the carrier has 0.20 of the sidebands' power at 9600 and 0.29 at 7200.
        protected override FaxRate V29Rate(ReadOnlySpan<float> audio)
        {
            var window = audio.Slice(Window, Window);
            return FaxRate.Of(
                Share(window, 1650, 1750) / (Share(window, 450, 550) + Share(window, 2850, 2950)) < 0.245 ? 9600 : 7200);
        }
    }

    private sealed class AnyNarrowBand : Discriminator
    {
        protected override bool Keys(ReadOnlySpan<float> audio) => true;
    }
}
