using System.Text.Json.Nodes;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.PmpFdma;

/// <summary>The device functions of pmp-fdma: a carrier for each subscriber, as wide as its bit rate needs.</summary>
internal static class PmpFdmaSystem
{
    public static readonly Parameter<double> BandKhz = Parameter.Real("band", Allocator.DefaultBandKhz, 30, 16_384);
    public static readonly Parameter<int> BitCount = Parameter.Integer("bits", null, 1, PmpFdmaModem.MostBits);

    public static readonly Parameter<JsonNode> ChannelList =
        Parameter.Json("channels", null, "a JSON list of {f, Rs, G, modulation, bits}");

    public static readonly Parameter<JsonNode> TunedChannel =
        Parameter.Json("channel", null, "a JSON object {f, Rs, modulation}");

    public static readonly DeviceFunction<PmpFdmaModem> Allocate = new(
        "pmp-fdma/allocate", "Requests to a channel plan and refusals")
    {
        Input = StreamType.Message,
        Output = StreamType.Message,
        Parameters = [BandKhz],
        Contract = PmpFdmaContracts.OfAllocate,
        Handler = (modem, call) =>
            new MessageStream(modem.Allocator.Allocate(Request.ReadAll(call.Message), call.Get(BandKhz)).ToJson()),
    };

    public static readonly DeviceFunction<PmpFdmaModem> Modulate = new(
        "pmp-fdma/modulate", "The bits of all channels, one after the other, to one composite")
    {
        Input = StreamType.Bits,
        Output = StreamType.Iq(FdmaChannel.SampleRateHz),
        Parameters = [ChannelList],
        Contract = PmpFdmaContracts.OfModulate,
        Handler = (modem, call) => new IqStream(modem.Modulate(call.Bits, call.Read(ChannelList).Items())),
    };

    public static readonly DeviceFunction<PmpFdmaModem> Demodulate = new(
        "pmp-fdma/demodulate", "A composite to the bits of one channel")
    {
        Input = StreamType.Iq(FdmaChannel.SampleRateHz),
        Output = StreamType.Bits,
        Parameters = [TunedChannel, BitCount],
        Contract = PmpFdmaContracts.OfDemodulate,
        Handler = (modem, call) =>
            new BitStream(modem.Demodulate(call.Iq, FdmaChannel.Read(call.Read(TunedChannel)), call.Get(BitCount))),
    };

    public static readonly DeviceFunction<PmpFdmaModem> Tariff = new(
        "pmp-fdma/tariff", "Periods of requests to each subscriber's kHz·s")
    {
        Input = StreamType.Message,
        Output = StreamType.Message,
        Parameters = [BandKhz],
        Contract = PmpFdmaContracts.OfTariff,
        Handler = (modem, call) => new MessageStream(modem.Bills(call.Message, call.Get(BandKhz))),
    };

    public static ModemSystem Definition { get; } =
        new("pmp-fdma", [Allocate, Modulate, Demodulate, Tariff], () => new PmpFdmaModem(), PmpFdmaFaults.All);
}
