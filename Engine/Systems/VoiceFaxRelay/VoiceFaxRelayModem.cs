using System.Numerics.Tensors;
using System.Text.Json.Nodes;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;
using static TestBench.Engine.Systems.VoiceFaxRelay.Telephony;

namespace TestBench.Engine.Systems.VoiceFaxRelay;

/// <summary>The reference terminal of EP 0 496 427 B1, wired from its blocks. The properties are those blocks.</summary>
internal sealed class VoiceFaxRelayModem : IModem
{
    public Discriminator Discriminator { get; init; } = new();

    public QamModem Qam { get; init; } = new();

    public PacketFormat Packets { get; init; } = new();

    /// <summary>A fax receiver starts to train when it hears energy, so line noise must not run into the burst.</summary>
    public bool MutesBeforeBurst { get; init; } = true;

    public bool FillsLostData { get; init; } = true;

    public DataStream Run(FunctionCall call) => call.Function.ShortName switch
    {
        "classify" => new MessageStream(Message.List(Discriminator.Classify(call.Real).Select(found =>
            new JsonObject { ["rate"] = found.Rate.BitRate, ["onset"] = found.Onset, ["end"] = found.End }))),
        "modulate" => new RealStream(Modulate(FaxRate.Of(call.Arguments.Integer("rate")), call.Bits), SampleRateHz),
        "demodulate" => new BitStream(Demodulate(FaxRate.Of(call.Arguments.Integer("rate")), call.Real)),
        "transmit" =>
            new ByteStream(Transmit(call.Real, (byte)call.Arguments.Integer("channel"), call.Arguments.Flag("force_voice"))),
        "multiplex" => new ByteStream(Multiplex(call.Message.Items().Select(source => source.Bytes()))),
        "receive" => new RealStream(Receive(call.Bytes, call.Arguments.Integer("channel")), SampleRateHz),
        _ => throw call.Unknown(),
    };

    public float[] Modulate(FaxRate rate, byte[] bits) => rate.IsV21 ? V21Modem.Modulate(bits) : Qam.Modulate(rate, bits);

    public byte[] Demodulate(FaxRate rate, ReadOnlySpan<float> audio) =>
        rate.IsV21 ? V21Modem.Demodulate(audio) : Qam.Demodulate(rate, audio);

    /// <summary>A burst with a frame to either side, in which its pulses rise and die away.</summary>
    public byte[] Demodulate(FaxEvent burst, float[] audio) =>
        Demodulate(
            burst.Rate, Padding.Slice<float>(audio, burst.Onset - FrameSamples, burst.End - burst.Onset + (2 * FrameSamples)));

    // One packet from each source in turn ([0030]).
    private static byte[] Multiplex(IEnumerable<byte[]> sources) =>
        [.. sources.SelectMany(source => PacketFormat.Split(source).Index()).OrderBy(packet => packet.Index)
            .SelectMany(packet => packet.Item)];

    private byte[] Transmit(float[] audio, byte channel, bool forceVoice)
    {
        List<(byte Label, byte[] Payload)> frames = [];
        float[] voice = [.. audio];
        void SendVoiceUpTo(int endFrame)
        {
            for (var coder = new ImaAdpcm(); frames.Count < endFrame;)
            {
                frames.Add(
                    (Packet.VoiceLabel, Packet.VoicePayload(
                        coder, Padding.Slice<float>(voice, frames.Count * FrameSamples, FrameSamples))));
            }
        }

        foreach (var burst in forceVoice ? [] : Discriminator.Classify(audio))
        {
            SendVoiceUpTo(burst.Onset / FrameSamples);
            voice.AsSpan(burst.Onset..burst.End).Clear();
            var chunks = Enumerable.Repeat<byte[]>([], burst.Rate.EmptyPackets)
                .Concat(Demodulate(burst, audio).Chunk(burst.Rate.BitsPerPacket));
            frames.AddRange(chunks.DefaultIfEmpty([]).Select(bits => (burst.Rate.Label, Packets.DataPayload(bits))));
            frames[^1] = frames[^1] with { Label = (byte)(burst.Rate.Label | Packet.LastFlag) };
        }

        SendVoiceUpTo((audio.Length + FrameSamples - 1) / FrameSamples);
        return [.. frames.SelectMany(
            (frame, number) => Packets.Encode(new Packet(frame.Label, channel, (byte)number, frame.Payload)))];
    }

    private float[] Receive(byte[] stream, int channel)
    {
        Dictionary<int, float[]> voice = [];
        List<(FaxRate Rate, int FirstFrame, List<byte> Bits)> bursts = [];
        int frame = -1;
        bool inBurst = false;
        foreach (var packet in PacketFormat.Split(stream).Select(PacketFormat.Decode).OfType<Packet>()
            .Where(packet => packet.Channel == channel))
        {
            int expected = frame + 1;
            frame = expected + (byte)(packet.Frame - expected);
            if (packet.Rate is not { } rate)
            {
                (voice[frame], inBurst) = (packet.Voice(), false);
                continue;
            }

            if (!inBurst || bursts[^1].Rate != rate)
            {
                bursts.Add((rate, frame, []));
                voice.Remove(MutesBeforeBurst ? frame - 1 : -1);
            }

            // Ones stand in for lost packets, so that later bits keep their places.
            int lost = FillsLostData ? Math.Max(0, frame - Math.Max(expected, bursts[^1].FirstFrame + rate.EmptyPackets)) : 0;
            bursts[^1].Bits.AddRange([.. Enumerable.Repeat((byte)1, lost * rate.BitsPerPacket), .. Packets.DataOf(packet)]);
            inBurst = !packet.IsLast;
        }

        // The summer of [0027].
        var sounds = voice.Concat(
            bursts.Select(burst => KeyValuePair.Create(burst.FirstFrame, Modulate(burst.Rate, [.. burst.Bits]))))
            .ToList();
        float[] audio =
            new float[sounds.Select(sound => (sound.Key * FrameSamples) + sound.Value.Length).Append((frame + 1) * FrameSamples)
                .Max()];
        foreach (var (first, samples) in sounds)
        {
            var place = audio.AsSpan(first * FrameSamples, samples.Length);
            TensorPrimitives.Add(place, samples, place);
        }

        return audio;
    }
}
