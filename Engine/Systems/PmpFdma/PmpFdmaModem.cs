using System.Text.Json.Nodes;
using MathNet.Numerics;
using TestBench.Engine.Coding;
using TestBench.Engine.Functions;
using TestBench.Engine.Modulation;

namespace TestBench.Engine.Systems.PmpFdma;

/// <summary>The reference: the central station's control and multi-carrier modulator, and a one-carrier demodulator.</summary>
internal sealed class PmpFdmaModem : IModem
{
    public Allocator Allocator { get; init; } = new();

    public Demodulator Demodulator { get; init; } = new();

    public Func<Channel, Constellation> Points { get; init; } = channel => channel.Points;

    public Func<Channel, Complex32[], Complex32[]> Modulator { get; init; } =
        (channel, symbols) => channel.Carrier.Modulate(symbols, channel.Power);

    public DataStream Run(FunctionCall call) => call.Function.ShortName switch
    {
        "allocate" => new MessageStream(Allocator.Allocate(Requests(call.Message), call.Arguments.Real("band")).ToJson()),
        "modulate" => new IqStream(Modulate(call.Bits, call.Setting("channels").Items())),
        "demodulate" when Channel.Read(call.Setting("channel")) is var channel =>
            new BitStream(Demodulator.Receive(call.Iq, channel, Points(channel), call.Arguments.Integer("bits"))),
        "tariff" => new MessageStream(
            Message.List(Allocator.Tariff(call.Message.Items().Select(Period), call.Arguments.Real("band"))
            .Select(bill => new JsonObject { ["id"] = bill.Key, ["kHzSeconds"] = bill.Value }))),
        _ => throw call.Unknown(),
    };

    private static Request[] Requests(Message list) => Array.ConvertAll(list.Items(), Request.Read);

    private static (double, Request[]) Period(Message period) => (
        period["seconds"].Number() is >= 0 and var seconds ? seconds : throw period["seconds"].Mismatch("0 or more"),
        Requests(period["requests"]));

    private Complex32[] Modulate(byte[] bits, Message[] entries) => ShapedCarrier.Sum(entries.Select(Channel.Read).Zip(
        Bits.Split(bits, [.. entries.Select(entry => entry["bits"].Integer(0, 1 << 26))], "channel"),
        (channel, payload) => Modulator(channel, channel.Symbols(payload, Points(channel)))));
}
