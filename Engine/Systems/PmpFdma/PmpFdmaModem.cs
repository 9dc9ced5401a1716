using System.Text.Json.Nodes;
using MathNet.Numerics;
using TestBench.Engine.Coding;
using TestBench.Engine.Functions;
using TestBench.Engine.Modulation;

namespace TestBench.Engine.Systems.PmpFdma;

/// <summary>The reference: the central station's control and multi-carrier modulator, and a one-carrier demodulator.</summary>
internal sealed class PmpFdmaModem : ReferenceModem
{
    public const int MostBits = 1 << 26;

    public Allocator Allocator { get; init; } = new();

    public Modulator Modulator { get; init; } = new();

    public Demodulator Demodulator { get; init; } = new();

    /// <summary>The labelled points of each modulation, by its name.</summary>
    public IReadOnlyDictionary<string, Constellation> Modulations { get; init; } = FdmaChannel.Modulations;

    public Complex32[] Modulate(byte[] bits, Message[] entries)
    {
        int[] lengths = Array.ConvertAll(entries, entry => entry["bits"].Integer(0, MostBits));
        var payloads = Bits.Split(bits, lengths, "channel");
        var channels = Array.ConvertAll(entries, FdmaChannel.Read);
        return ShapedCarrier.Sum(channels.Zip(payloads, (channel, payload) =>
            Modulator.Modulate(channel, channel.Symbols(payload, Modulations[channel.Modulation]))));
    }

    public byte[] Demodulate(Complex32[] composite, FdmaChannel channel, int bitCount) =>
        Demodulator.Receive(composite, channel, Modulations[channel.Modulation], bitCount);

    public JsonArray Bills(Message periods, double bandKhz)
    {
        var bills = Allocator.Tariff(periods.Items().Select(Period.Read), bandKhz);
        return Message.List(bills.Select(bill => new JsonObject { ["id"] = bill.Key, ["kHzSeconds"] = bill.Value }));
    }
}
