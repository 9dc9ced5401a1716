using TestBench.Engine.Functions;
using TestBench.Engine.Text;

namespace TestBench.Engine.Bluetooth;

/// <summary>The uncoded physical layers of Bluetooth LE. The value is the bit rate in Mbit/s, and also HCI's number.</summary>
internal enum LePhy
{
    [Word("1M")]
    Le1M = 1,

    [Word("2M")]
    Le2M = 2,
}

/// <summary>The payloads of test packets, by their number in commands and in the packet's header.</summary>
internal enum LePayload
{
    Prbs9 = 0,

    [Word("11110000")]
    Runs = 1,

    [Word("10101010")]
    Alternating = 2,
}

/// <summary>What Direct Test Mode is told about one test, with the timing that follows from it.</summary>
/// <param name="Octets">The length of the payload.</param>
internal sealed record LeTest(LePhy Phy, int Channel, int Octets, LePayload Payload = LePayload.Prbs9)
{
    /// <summary>Every device takes payloads of this length.</summary>
    public const int BasicOctets = 37;

    public const int MostOctets = 255;
    public const int MiddleChannel = 19;
    public const int LastChannel = 39;

    /// <summary>Of a capture of the transmitter.</summary>
    public const int SamplesPerBit = 8;

    private const int SlotMicroseconds = 625;
    private const int LeastGapMicroseconds = 249;

    public static Parameter<LePhy> PhyParameter { get; } = Parameter.Choice<LePhy>("phy");

    public static Parameter<int> ChannelParameter { get; } = Parameter.Integer("channel", MiddleChannel, 0, LastChannel);

    public static Parameter<int> LengthParameter { get; } = Parameter.Integer("length", BasicOctets, BasicOctets, MostOctets);

    public static Parameter<LePayload> PayloadParameter { get; } = Parameter.Choice<LePayload>("payload");

    public int Megabits => (int)Phy;

    public double BitRateHz => Megabits * 1e6;

    public int CarrierMHz => 2402 + (2 * Channel);

    public double CarrierHz => CarrierMHz * 1e6;

    public double CaptureRateHz => SamplesPerBit * BitRateHz;

    /// <summary>From the start of one packet to the start of the next.</summary>
    public int IntervalMicroseconds
    {
        get
        {
            double packetMicroseconds = (double)LeTestPacket.BitCount(Phy, Octets) / Megabits;
            return SlotMicroseconds * (int)Math.Ceiling((packetMicroseconds + LeastGapMicroseconds) / SlotMicroseconds);
        }
    }

    public static LeTest Of(Arguments arguments) => new(
        arguments.Get(PhyParameter), arguments.Get(ChannelParameter), arguments.Get(LengthParameter),
        arguments.Has(PayloadParameter) ? arguments.Get(PayloadParameter) : LePayload.Prbs9);

    /// <summary>Reads the input of a capture, such as <c>{"packets": 10}</c>.</summary>
    public static int PacketsIn(Message input)
    {
        const int MostPackets = 100;
        input.AllowKeys("packets");
        return input["packets"].Integer(1, MostPackets);
    }
}
