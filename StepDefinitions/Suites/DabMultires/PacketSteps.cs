using TestBench.Engine.Coding;
using TestBench.Engine.Systems.DabMultires;
using TestBench.StepDefinitions.Shared;

namespace TestBench.StepDefinitions.Suites.DabMultires;

/// <summary>Transport packets through the codes of DVB and DAB.</summary>
[Binding]
[Scope(Tag = "dab-multires")]
internal sealed class PacketSteps(Bench bench)
{
    [Given($"{Number} (random|empty) transport packets")]
    public void Packets(int count, string kind) => bench.Do(trial =>
    {
        trial.Note(new SentStreams([Draw(trial, count, kind == "random")]));
        trial.Signal = new ByteStream(trial.Noted<SentStreams>().Packets[0]);
    });

    [Given($"{Number} random transport packets in each stream, encoded and modulated")]
    public void BothStreams(int count)
    {
        var encode = bench.Function("dab-multires/encode");
        bench.Do(trial =>
        {
            byte[][] packets = [Draw(trial, count, random: true), Draw(trial, count, random: true)];
            byte[][] cifs =
                Array.ConvertAll(packets, stream => ((BitStream)bench.CallReference(encode.With(new ByteStream(stream)))).Bits);
            byte[] frames = new byte[2 * (cifs[0].Length - (cifs[0].Length % ModeOne.StreamBits))];
            for (int part = 0; part * ModeOne.StreamBits < frames.Length; part++)
            {
                Array.Copy(cifs[part % 2], part / 2 * ModeOne.StreamBits, frames, part * ModeOne.StreamBits, ModeOne.StreamBits);
            }

            trial.Note(new SentStreams(packets));
            trial.Send(frames);
        });
        bench.ReferenceRuns("dab-multires/modulate");
    }

    [Given($"they are encoded, and CIFs {Number} to {Number} are erased")]
    public void Erase(int first, int last)
    {
        bench.ReferenceRuns("dab-multires/encode");
        bench.Do(trial =>
        {
            float[] soft = Bits.ToSoft(trial.SignalAs<BitStream>().Bits);
            Part(soft, first * InnerCode.CifBits, (last - first + 1) * InnerCode.CifBits).Clear();
            trial.Signal = new RealStream(soft);
        });
    }

    [Given($"they are encoded, but {Number} bytes in a row from byte {Number} are inverted between the outer and the inner code")]
    public void Invert(int count, int first)
    {
        var profile = DabMultiresModem.ProfileOf(bench.Function("dab-multires/encode").Arguments);
        bench.Do(trial =>
        {
            byte[] outer = OuterCode.Encode(trial.SignalAs<ByteStream>().Bytes);
            foreach (ref byte value in Part(outer, first, count))
            {
                value ^= 0xFF;
            }

            trial.Signal = new RealStream(Bits.ToSoft(new InnerCode().Encode(outer, profile)));
        });
    }

    [When("the device encodes them")]
    public void DeviceEncodes() => bench.DeviceRuns("dab-multires/encode");

    [When("the device decodes the soft bits")]
    public void DeviceDecodes()
    {
        bench.DeviceRuns("dab-multires/decode");
        bench.Do(trial => trial.Noted<SentStreams>().Received[1] = Read(trial));
    }

    [When("the device demodulates the signal and decodes (stream 1|both streams)")]
    public void DeviceReceives(string which)
    {
        bench.DeviceRuns("dab-multires/demodulate");
        var decode = bench.Function("dab-multires/decode");
        bench.Do(trial =>
        {
            bench.Record.RequireLength(trial.Output, trial.Data.Length, trial);
            float[] soft = trial.OutputReal;
            for (int stream = 1; stream <= (which == "stream 1" ? 1 : 2); stream++)
            {
                bench.CallDevice(trial, decode.With(new RealStream(SignalSteps.StreamOf(soft, stream))));
                trial.Noted<SentStreams>().Received[stream] = Read(trial);
            }
        });
    }

    [Then($"CIF {Number}, counted from 0, begins with hex ([0-9A-F]+)")]
    public void CifBegins(int cif, string hex)
    {
        byte[] expected = Bits.FromHex(hex);
        int first = cif * InnerCode.CifBits;
        bench.Record.RequireLength(bench.Trial.Output.Length, Limit.AtLeast(first + expected.Length), "bit");
        var (count, detail) = StreamChecks.Differing(expected, bench.Trial.OutputBits[first..(first + expected.Length)], "bit");
        bench.Record.Measure("differing bits", count, "bits", Limit.AtMost(0), detail: detail);
    }

    [Then($"stream ([12]) gives {Bounds} good packets")]
    public void GoodPackets(int stream, Limit limit) =>
        bench.MeasureWorst($"good packets of stream {stream}", "packets", limit, trial =>
        (trial.Noted<SentStreams>().Tally(stream).Delivered, $"{trial.Noted<SentStreams>().Tally(stream).Flagged} flagged bad"));

    [Then($"stream ([12]) gives {Bounds} packets? flagged bad")]
    public void FlaggedPackets(int stream, Limit limit) => bench.MeasureWorst(
        $"packets of stream {stream} flagged bad", "packets", limit, trial =>
            (trial.Noted<SentStreams>().Tally(stream).Flagged, null));

    [Then("no wrong packet is flagged good")]
    public void NoFalseFlag() => bench.MeasureWorst("wrong packets flagged good", "packets", Limit.AtMost(0), trial =>
        (trial.Noted<SentStreams>().Received.Keys.Sum(stream => trial.Noted<SentStreams>().Tally(stream).FalselyGood), null));

    private static TransportPacket[] Read(Trial trial) => Array.ConvertAll(trial.Answer["packets"].Items(), TransportPacket.Read);

    private static Span<T> Part<T>(T[] values, int first, int count) => count >= 0 && first + count <= values.Length
        ? values.AsSpan(first, count)
        : throw new InputException("that stretch does not lie within the encoded packets");

    private static byte[] Draw(Trial trial, int count, bool random)
    {
        int length = checked(count * TransportPacket.Length);
        byte[] packets = random ? trial.Random.Bytes(length) : new byte[length];
        for (int start = 0; start < length; start += TransportPacket.Length)
        {
            packets[start] = OuterCode.SyncByte;
        }

        return packets;
    }

    private sealed record SentStreams(byte[][] Packets)
    {
        /// <summary>By the stream's number.</summary>
        public Dictionary<int, TransportPacket[]> Received { get; } = [];

        public PacketTally Tally(int stream) => Received.TryGetValue(stream, out var received)
            ? PacketTally.Of(Packets[stream - 1], received)
            : throw new InputException($"no When step has decoded stream {stream}");
    }
}
