using TestBench.Engine.Coding;
using TestBench.Engine.Systems.DabMultires;
using static TestBench.Engine.Systems.DabMultires.DabMultiresSystem;

namespace TestBench.StepDefinitions.Suites.DabMultires;

/// <summary>Transport packets through the codes of DVB and DAB.</summary>
[Binding]
[Scope(Tag = "dab-multires")]
internal sealed class PacketSteps(Bench bench)
{
    [Given($"{Number} (random|empty) transport packets")]
    public void Packets(int count, string kind) => bench.Stimulate(trial =>
    {
        byte[] packets = Draw(trial, count, isRandom: kind == "random");
        return new Stimulus(new ByteStream(packets)).With(new SentPackets([packets]));
    });

    /// <summary>Only the sync byte and its place tell where a packet starts.</summary>
    [Given($"{Number} transport packets that are random, or hold only the byte 00, FF, 47 or B8, in turn")]
    public void MixedPackets(int count) => bench.Stimulate(trial =>
    {
        byte?[] fills = [null, 0x00, 0xFF, OuterCode.SyncByte, 0xB8];
        byte[] packets = Draw(trial, count, isRandom: true);
        for (int packet = 0; packet < count; packet++)
        {
            if (fills[packet % fills.Length] is { } fill)
            {
                Array.Fill(packets, fill, (packet * TransportPacket.Length) + 1, TransportPacket.Length - 1);
            }
        }

        return new Stimulus(new ByteStream(packets)).With(new SentPackets([packets]));
    });

    [Given("they are encoded as soft bits of ±1")]
    public void AsSoftBits()
    {
        bench.ReferenceRuns(Encode);
        bench.Refine((stimulus, _) =>
            stimulus with { Signal = new RealStream(Bits.ToSoft(stimulus.SignalAs<BitStream>().Bits)) });
    }

    [Given($"{Number} random transport packets in each stream, encoded and modulated")]
    public void BothStreams(int count)
    {
        var encoder = bench.Bind(Encode);
        bench.Stimulate(trial =>
        {
            byte[] Encoded(byte[] packets) => ((BitStream)trial.Reference(encoder.On(new ByteStream(packets)))).Bits;
            byte[] first = Draw(trial, count, isRandom: true);
            byte[] second = Draw(trial, count, isRandom: true);
            return Stimulus.OfBits(TwoStreams.Join(Encoded(first), Encoded(second))).With(new SentPackets([first, second]));
        });
        bench.ReferenceRuns(Modulate);
    }

    [Given($"they are encoded, and CIFs {Number} to {Number} are erased")]
    public void Erase(int first, int last)
    {
        bench.ReferenceRuns(Encode);
        bench.Impair((stimulus, _) =>
        {
            float[] soft = Bits.ToSoft(stimulus.SignalAs<BitStream>().Bits);
            Part(soft, (long)first * InnerCode.CifBits, (last - first + 1L) * InnerCode.CifBits).Clear();
            return stimulus with { Signal = new RealStream(soft) };
        });
    }

    [Given($"they are encoded, but {Number} bytes in a row from byte {Number} are inverted between the outer and the inner code")]
    public void Invert(int count, int first) => DamageBetweenCodes(outer =>
    {
        foreach (ref byte value in Part(outer, first, count))
        {
            value ^= 0xFF;
        }
    });

    [Given("they are encoded, but every byte between the outer and the inner code is zero")]
    public void Zero() => DamageBetweenCodes(Array.Clear);

    [When("the device encodes them")]
    public void DeviceEncodes() => bench.DeviceRuns(Encode);

    [When("the device decodes the soft bits")]
    public void DeviceDecodes()
    {
        var decoder = bench.Bind(Decode);
        bench.Call((trial, device) =>
        {
            var answer = device.Run(decoder.On(trial.Stimulus.Signal));
            var inCapitals = HexCase.InCapitals(answer.Output, DabMultiresContracts.PacketData);
            return answer.WithOutput(inCapitals).With(new DecodedPackets([PacketsIn(answer)]));
        });
    }

    [When("the device demodulates the signal and decodes (stream 1|both streams)")]
    public void DeviceReceives(string which)
    {
        var demodulator = bench.Bind(Demodulate);
        var decoder = bench.Bind(Decode);
        int[] streams = which == "stream 1" ? [1] : [1, 2];
        bench.Call((trial, device) =>
        {
            var demodulated = device.Run(demodulator.On(trial.Stimulus.Signal));
            float[] soft = demodulated.RequireLength(trial.Stimulus.RequireData().Length).Real;
            Answer Decoded(int stream) => device.Run(decoder.On(new RealStream(TwoStreams.Take(soft, stream))));
            var decoded = Array.ConvertAll(streams, Decoded);
            return decoded[^1].With(new DecodedPackets(Array.ConvertAll(decoded, PacketsIn)));
        });
    }

    [Then($"CIF {Number}, counted from 0, begins with hex ([0-9A-F]+)")]
    public void CifBegins(int cif, string hex)
    {
        byte[] expected = Bits.FromHex(hex);
        int start = checked(cif * InnerCode.CifBits);
        int end = start + expected.Length;
        bench.Judge.Worst("differing bits", "bits", Limit.AtMost(0), trial =>
        {
            Require.Length(trial.Answer.Output.Length, Limit.AtLeast(end), "bit");
            return StreamDifferences.Count(expected, trial.Answer.Bits[start..end], "bit");
        });
    }

    [Then($"stream ([12]) gives {Bounds} good packets")]
    public void GoodPackets(int stream, Limit limit) =>
        bench.Judge.Worst($"good packets of stream {stream}", "packets", limit, trial =>
        {
            var tally = TallyOf(stream, trial.Answer);
            return Reading.Exact(tally.Delivered, $"{tally.Flagged} flagged bad");
        });

    [Then($"stream ([12]) gives {Bounds} packets? flagged bad")]
    public void FlaggedPackets(int stream, Limit limit) =>
        bench.Judge.Worst($"packets of stream {stream} flagged bad", "packets", limit, trial =>
            Reading.Exact(TallyOf(stream, trial.Answer).Flagged));

    [Then("no wrong packet is flagged good")]
    public void NoFalseFlag() => bench.Judge.Worst("wrong packets flagged good", "packets", Limit.AtMost(0), trial =>
    {
        var streams = Enumerable.Range(1, trial.Answer.Fact<DecodedPackets>().Streams.Length);
        return Reading.Exact(streams.Sum(stream => TallyOf(stream, trial.Answer).FalselyGood));
    });

    private static TransportPacket[] PacketsIn(Answer answer) =>
        Array.ConvertAll(answer.Message["packets"].Items(), TransportPacket.Read);

    private static PacketTally TallyOf(int stream, Answer answer)
    {
        byte[][] sent = answer.Fact<SentPackets>().Streams;
        var decoded = answer.Fact<DecodedPackets>().Streams;
        Guard.That(stream <= decoded.Length, $"no When step has decoded stream {stream}");
        Guard.That(stream <= sent.Length, $"no Given step has made packets for stream {stream}");
        return PacketTally.Of(sent[stream - 1], decoded[stream - 1]);
    }

    private static Span<T> Part<T>(T[] values, long first, long count)
    {
        Guard.That(count >= 0 && first + count <= values.Length, "that stretch does not lie within the encoded packets");
        return values.AsSpan((int)first, (int)count);
    }

    private static byte[] Draw(Trial trial, int count, bool isRandom)
    {
        int length = checked(count * TransportPacket.Length);
        byte[] packets = isRandom ? trial.Random.Bytes(length) : new byte[length];
        for (int start = 0; start < length; start += TransportPacket.Length)
        {
            packets[start] = OuterCode.SyncByte;
        }

        return packets;
    }

    private void DamageBetweenCodes(Action<byte[]> damage)
    {
        var profile = ProtectionProfile.Of(bench.Bind(Encode).Get(Profile));
        bench.Impair((stimulus, _) =>
        {
            byte[] outer = OuterCode.Encode(stimulus.SignalAs<ByteStream>().Bytes);
            damage(outer);
            return stimulus with { Signal = new RealStream(Bits.ToSoft(new InnerCode().Encode(outer, profile))) };
        });
    }

    /// <param name="Streams">The packets of each stream, back to back.</param>
    private sealed record SentPackets(byte[][] Streams) : IFact
    {
        public static string WhenMissing => "no Given step has made transport packets";
    }

    private sealed record DecodedPackets(TransportPacket[][] Streams) : IFact
    {
        public static string WhenMissing => "no When step has had the device decode packets";
    }
}
