using System.Numerics.Tensors;
using System.Text.Json.Nodes;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;
using static TestBench.Engine.Systems.VoiceFaxRelay.Telephony;

namespace TestBench.Engine.Systems.VoiceFaxRelay;

/// <summary>The reference terminal of EP 0 496 427 B1, wired from its blocks. The properties are those blocks.</summary>
internal sealed class VoiceFaxRelayModem : ReferenceModem
{
    public Discriminator Discriminator { get; init; } = new();

    public QamModem Qam { get; init; } = new();

    public PacketFormat Packets { get; init; } = new();

    /// <summary>A fax receiver starts to train when it hears energy, so line noise must not run into the burst.</summary>
    public int MutedFramesBeforeBurst { get; init; } = 1;

    /// <summary>What stands in for each bit of a lost packet, so that later bits keep their places.</summary>
    public byte[] LostDataFill { get; init; } = [1];

    public JsonArray Classify(float[] audio) => Message.List(Discriminator.Classify(audio).Select(found =>
        new JsonObject { ["rate"] = found.Rate.BitRate, ["onset"] = found.Onset, ["end"] = found.End }));

    public float[] Modulate(FaxRate rate, byte[] bits) => rate.IsV21 ? V21Modem.Modulate(bits) : Qam.Modulate(rate, bits);

    public byte[] Demodulate(FaxRate rate, ReadOnlySpan<float> audio) =>
        rate.IsV21 ? V21Modem.Demodulate(audio) : Qam.Demodulate(rate, audio);

    /// <summary>A burst with a frame to either side, in which its pulses rise and die away.</summary>
    public byte[] Demodulate(FaxEvent burst, float[] audio)
    {
        int length = burst.End - burst.Onset + (2 * FrameSamples);
        return Demodulate(burst.Rate, Padding.Slice<float>(audio, burst.Onset - FrameSamples, length));
    }

    /// <summary>One packet from each source in turn ([0030]).</summary>
    public static byte[] Multiplex(IEnumerable<byte[]> sources)
    {
        var numbered = sources.SelectMany(source => PacketFormat.Split(source).Index());
        return [.. numbered.OrderBy(packet => packet.Index).SelectMany(packet => packet.Item)];
    }

    public byte[] Transmit(float[] audio, byte channel, bool forceVoice)
    {
        List<Packet> packets = [];
        float[] voice = [.. audio];

        void Send(byte label, byte[] payload) => packets.Add(new Packet(label, channel, (byte)packets.Count, payload));

        void SendVoiceUpTo(int endFrame)
        {
            var coder = new ImaAdpcm();
            while (packets.Count < endFrame)
            {
                float[] frame = Padding.Slice<float>(voice, packets.Count * FrameSamples, FrameSamples);
                Send(Packet.VoiceLabel, Packet.VoicePayload(coder, frame));
            }
        }

        foreach (var burst in forceVoice ? [] : Discriminator.Classify(audio))
        {
            SendVoiceUpTo(burst.Onset / FrameSamples);
            voice.AsSpan(burst.Onset..burst.End).Clear();
            var training = Enumerable.Repeat<byte[]>([], burst.Rate.EmptyPackets);
            var data = Demodulate(burst, audio).Chunk(burst.Rate.BitsPerPacket);
            foreach (byte[] bits in training.Concat(data).DefaultIfEmpty([]))
            {
                Send(burst.Rate.Label, Packets.DataPayload(bits));
            }

            packets[^1] = packets[^1] with { Label = (byte)(burst.Rate.Label | Packet.LastFlag) };
        }

        SendVoiceUpTo((audio.Length + FrameSamples - 1) / FrameSamples);
        return [.. packets.SelectMany(Packets.Encode)];
    }

    public float[] Receive(byte[] stream, int channel)
    {
        List<Sound> sounds = [];
        List<ReceivedBurst> bursts = [];
        int frame = -1;
        bool inBurst = false;
        var intact = PacketFormat.Split(stream).Select(PacketFormat.Decode).OfType<Packet>();
        foreach (var packet in intact.Where(packet => packet.Channel == channel))
        {
            // A packet's frame number is modulo 256.
            int expected = frame + 1;
            frame = expected + (byte)(packet.Frame - expected);
            if (packet.Rate is not { } rate)
            {
                sounds.Add(new Sound(frame, packet.Voice()));
                inBurst = false;
                continue;
            }

            if (!inBurst || bursts[^1].Rate != rate)
            {
                bursts.Add(new ReceivedBurst(rate, frame, []));
                sounds.RemoveAll(sound => sound.FirstFrame >= frame - MutedFramesBeforeBurst);
            }

            var burst = bursts[^1];
            int firstLostFrame = Math.Max(expected, burst.FirstFrame + rate.EmptyPackets);
            int lostBits = Math.Max(0, frame - firstLostFrame) * rate.BitsPerPacket;
            burst.Bits.AddRange(Enumerable.Repeat(LostDataFill, lostBits).SelectMany(fill => fill));
            burst.Bits.AddRange(Packets.DataOf(packet));
            inBurst = !packet.IsLast;
        }

        sounds.AddRange(bursts.Select(burst => new Sound(burst.FirstFrame, Modulate(burst.Rate, [.. burst.Bits]))));
        return Sum(sounds, leastFrames: frame + 1);
    }

    // The summer of [0027].
    private static float[] Sum(List<Sound> sounds, int leastFrames)
    {
        var ends = sounds.Select(sound => (sound.FirstFrame * FrameSamples) + sound.Audio.Length);
        float[] audio = new float[ends.Append(leastFrames * FrameSamples).Max()];
        foreach (var sound in sounds)
        {
            var place = audio.AsSpan(sound.FirstFrame * FrameSamples, sound.Audio.Length);
            TensorPrimitives.Add(place, sound.Audio, place);
        }

        return audio;
    }

    private sealed record Sound(int FirstFrame, float[] Audio);

    private sealed record ReceivedBurst(FaxRate Rate, int FirstFrame, List<byte> Bits);
}
