using System.Text.Json.Nodes;
using TestBench.Engine.Coding;
using TestBench.Engine.Contracts;
using TestBench.Engine.Functions;
using static TestBench.Engine.Systems.VoiceFaxRelay.VoiceFaxRelaySystem;

namespace TestBench.Engine.Systems.VoiceFaxRelay;

/// <summary>What a device owes for each function of voice-fax-relay.</summary>
internal static class VoiceFaxRelayContracts
{
    private const string AboutBurst = "the output of the example of `modulate`";

    /// <summary>The gain of the telephone line.</summary>
    public static Circumstance LineGain { get; } = new("gain of the line", "dB");

    public static Contract OfClassify => new()
    {
        Demands = [Demand.Range(LineGain, -21, 8)],
        Example = new(ExampleBurst(), [], AboutBurst),
    };

    public static Contract OfModulate => new()
    {
        Freedoms = [Freedom.Latency(), Freedom.Padding(), Freedom.WordLength(fullScale: 1)],
        Example = new(new BitStream(ExampleData), [BitRate.Is(9600)]),
    };

    public static Contract OfDemodulate => new()
    {
        Demands = [Demand.Range(LineGain, -21, 8).ForEach([.. FaxRate.All.Select(rate => BitRate.Is(rate.BitRate))])],
        Freedoms = [Freedom.Padding()],
        Exemptions = [new("reset-*", "this fault answers only where a fresh start loses no data: in V.21, or before a training")],
        Example = new(ExampleBurst(), [BitRate.Is(9600)], AboutBurst),
    };

    public static Contract OfTransmit => new()
    {
        Demands = [Demand.Each("`channel`", [0x7D, 0x7E], call => [call.Get(ChannelNumber)])],
        Example = new(ExampleVoice(), [ChannelNumber.Is(3)], "a frame of a 1000 Hz tone"),
    };

    public static Contract OfMultiplex => new()
    {
        Demands = [Demand.Range("sources", "", 1, 24, call => [call.Message.Items().Length])],
        Example = new(new MessageStream(new JsonArray(ExampleSource(0, count: 2), ExampleSource(1, count: 1))), []),
    };

    public static Contract OfReceive => new()
    {
        Demands = [Demand.Each("`channel`", [0x7D, 0x7E], call => [call.Get(ChannelNumber)])],
        Freedoms = [Freedom.WordLength(fullScale: 1, fewestBits: 16)],
        Example = new(ExamplePackets(channel: 3), [ChannelNumber.Is(3)], "the output of the example of `transmit`"),
    };

    private static byte[] ExampleData => Bits.FromHex("B4E1D278");

    private static RealStream ExampleBurst() => new(new VoiceFaxRelayModem().Modulate(FaxRate.Of(9600), ExampleData));

    private static RealStream ExampleVoice() => new(TestSounds.Tones(Telephony.FrameSamples, 1000));

    private static ByteStream ExamplePackets(byte channel) =>
        new(new VoiceFaxRelayModem().Transmit(ExampleVoice().Samples, channel, forceVoice: true));

    // The empty packets with which a burst at 9600 bit/s starts.
    private static JsonNode ExampleSource(byte channel, int count)
    {
        var format = new PacketFormat();
        byte[] PacketAt(int frame) => format.Encode(new Packet(FaxRate.Of(9600).Label, channel, (byte)frame, [0]));
        return Convert.ToHexString([.. Enumerable.Range(0, count).SelectMany(PacketAt)]);
    }
}
