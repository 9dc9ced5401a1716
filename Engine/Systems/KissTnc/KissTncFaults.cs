using TestBench.Engine.Channels;
using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;
using TestBench.Engine.Statistics;

namespace TestBench.Engine.Systems.KissTnc;

internal static class KissTncFaults
{
    private const int RateHz = KissTncSystem.SampleRateHz;

    public static SeededFault[] All { get; } = [.. OfReceiver, .. OfHostSide, .. OfTransmitter];

    private static SeededFault[] OfReceiver =>
    [
        new("short-buffer", "Receives no frame above 255 octets", ["TNC-01", "TNC-04"], () => With(new() { MostOctets = 255 })),
        new("needs-pid", "Drops frames that end with their control field", ["TNC-01"], () => With(new() { FewestOctets = 16 })),
        new("needs-two-flags", "Loses a frame that shares a flag with the last", ["TNC-02"], () => With(new NeedsOwnFlag())),
        new("half-fcs", "Checks only the first octet of the FCS", ["TNC-03"], () => With(new ChecksHalfFcs())),
        new("spare-bits", "Takes a frame of broken octets", ["TNC-03"], () => With(new TakesSpareBits())),
        new("runts", "Delivers frames of any shortness", ["TNC-03"], () => With(new() { FewestOctets = 1 })),
        new("noisy-input", "Adds noise of its own", ["TNC-05"], () => Hearing(Noisy)),
        new("dead-zone", "Hears nothing below 0.08", ["TNC-06"], () => Hearing(audio => Gated(audio, 0.08f))),
        new("slow-squelch", "Misses the first 150 ms of a signal", ["TNC-07"], () => Hearing(Late)),
    ];

    private static SeededFault[] OfHostSide =>
    [
        new("no-unescape", "Sends KISS escapes as they stand", ["TNC-08"], () => Told(NeverUnescaped)),
        new("no-stuffing-in-fcs", "Stuffs no zeros into the FCS", ["TNC-08"], () => new UnstuffedFcs()),
        new("commands-as-data", "Sends unknown commands on the air", ["TNC-09"], () => Told(UnknownAsData)),
        new("fixed-txdelay", "Ignores TXDELAY", ["TNC-10"], () => Asked(request => request with { TxDelayTicks = 30 })),
        new("keys-for-each", "Makes a transmission of each frame", ["TNC-11"], () => new KeysForEachFrame()),
        new("drops-oldest", "Drops the oldest frames when full", ["TNC-11"], () => Queueing(frames => frames.TakeLast(8))),
        new("cuts-long", "Sends only 330 octets of a frame", ["TNC-04"], () => Queueing(all => all.Select(CutShort))),
        new("no-carrier-sense", "Never waits for others", ["TNC-14"], () => Asked(each => each with { IsFullDuplex = true })),
        new("no-full-duplex", "Ignores FullDuplex", ["TNC-14"], () => Asked(request => request with { IsFullDuplex = false })),
        new("always-persists", "Ignores P", ["TNC-15"], () => Asked(request => request with { Persistence = 255 })),
        new("fixed-slot", "Ignores SlotTime", ["TNC-15"], () => Asked(request => request with { SlotTicks = 5 })),
    ];

    private static SeededFault[] OfTransmitter =>
    [
        new("v23-tones", "Sends 1300 and 2100 Hz", ["TNC-12"], () => Modulating(new() { MarkHz = 1300, SpaceHz = 2100 })),
        new("phase-jumps", "Starts each bit at phase zero", ["TNC-12"], () => Modulating(new RestartsPhase())),
        new("weak-space", "Sends 2200 Hz 5 dB too low", ["TNC-12"], () => Sending(Muffled)),
        new("fast-clock", "Sends 0.7 % too fast", ["TNC-12", "TNC-13"], () => Sending(audio => Resampler.Resample(audio, 0.993))),
        new("square-pulses", "Does not shape its pulses", ["TNC-13"], () => Modulating(new() { Pulse = [1, 1, 1, 1, 1] })),
    ];

    private static Tnc With(Deframer deframer) => new() { Receiver = new() { Deframer = deframer } };

    private static Tnc Modulating(Modulator modulator) => new() { Modulator = modulator };

    private static IModem Hearing(Func<float[], float[]> change) =>
        new Tnc().ChangingCalls(KissTncSystem.Receive, call => call.On(KissTncSystem.Audio(change(call.Real))));

    private static IModem Sending(Func<float[], float[]> change) =>
        new Tnc().ChangingAnswers(KissTncSystem.Transmit, (_, good) => KissTncSystem.Audio(change(((RealStream)good).Samples)));

    private static Misunderstanding Told(Func<byte[], HostRequest> parse) => new(parse);

    private static Misunderstanding Asked(Func<HostRequest, HostRequest> change) => Told(kiss => change(HostRequest.Parse(kiss)));

    private static Misunderstanding Queueing(Func<IEnumerable<byte[]>, IEnumerable<byte[]>> change) =>
        Asked(request => request with { Frames = [.. change(request.Frames)] });

    private static byte[] CutShort(byte[] frame) => [.. frame.Take(330)];

    private static HostRequest NeverUnescaped(byte[] kiss) =>
        HostRequest.Parse(kiss) with { Frames = [.. HostRequest.Parse(kiss).Frames.Select(Kiss.Escaped)] };

    private static HostRequest UnknownAsData(byte[] kiss)
    {
        var frames = Kiss.Split(kiss).Select(Kiss.Unescaped).Where(frame => frame is [0 or > 6, ..]);
        return HostRequest.Parse(kiss) with { Frames = [.. frames.Select(frame => frame[1..])] };
    }

    private static float[] Noisy(float[] audio) => Awgn.Apply(audio, noisePower: 0.06, new SeededRandom(1));

    private static float[] Muffled(float[] audio) => FrontEnds.Tilt(-5, RateHz).Centred(audio);

    private static float[] Gated(float[] audio, float least) =>
        Array.ConvertAll(audio, sample => Math.Abs(sample) < least ? 0 : sample);

    private static float[] Late(float[] audio)
    {
        const int OpensAfter = RateHz * 150 / 1000;
        const int ClosesAfter = RateHz / 100;
        float[] heard = new float[audio.Length];
        int loud = 0;
        int quiet = 0;
        for (int n = 0; n < audio.Length; n++)
        {
            quiet = audio[n] == 0 ? quiet + 1 : 0;
            loud = quiet > ClosesAfter ? 0 : loud + 1;
            heard[n] = loud > OpensAfter ? audio[n] : 0;
        }

        return heard;
    }

    private sealed class Misunderstanding(Func<byte[], HostRequest> parse) : Tnc
    {
        protected override HostRequest Understand(byte[] kiss) => parse(kiss);
    }

    private sealed class UnstuffedFcs : Tnc
    {
        protected override byte[] BodyOf(byte[] frame) =>
            [.. Hdlc.Stuffed(Hdlc.BitsOf(frame)), .. Hdlc.BitsOf(Hdlc.WithFcs(frame).AsSpan(frame.Length))];
    }

    private sealed class KeysForEachFrame : Tnc
    {
        protected override float[] Send(HostRequest request, int baud) =>
            [.. request.Frames.SelectMany(frame => base.Send(request with { Frames = [frame] }, baud))];
    }

    private sealed class RestartsPhase : Modulator
    {
        protected override double StartOfBit(double turns) => 0;
    }

    private sealed class NeedsOwnFlag : Deframer
    {
        public override List<FoundFrame> Find(byte[] bits)
        {
            var frames = base.Find(bits);
            return frames.FindAll(frame => !frames.Exists(earlier => earlier.EndBit + Hdlc.FlagBits == frame.FirstBit));
        }
    }

    private sealed class ChecksHalfFcs : Deframer
    {
        protected override bool HasRightFcs(byte[] octets) => Hdlc.WithFcs(octets[..^Hdlc.FcsOctets])[^2] == octets[^2];
    }

    private sealed class TakesSpareBits : Deframer
    {
        protected override bool IsWhole(int bitCount) => true;
    }
}
