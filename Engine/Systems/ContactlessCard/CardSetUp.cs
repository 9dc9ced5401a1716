using System.Text.Json.Nodes;
using TestBench.Engine.Functions;
using TestBench.Engine.Text;

namespace TestBench.Engine.Systems.ContactlessCard;

internal enum FieldMode
{
    /// <summary>The carrier stays on (embodiment 6).</summary>
    Continuous,

    /// <summary>The carrier is off for the reply (embodiment 7).</summary>
    Pulsed,
}

internal enum ReaderAntennas
{
    Shared,

    /// <summary>The reader receives on a second antenna (embodiment 4).</summary>
    Split,
}

/// <summary>The message of <c>configure</c>: the card's pins and the reader's settings.</summary>
internal sealed record CardSetUp(CardMode Pins, CardMode Reader, FieldMode Field, ReaderAntennas Antennas)
{
    public const double DriveVolts = 8.8;

    /// <summary>The share of its own carrier that a reader with split antennas still hears.</summary>
    public const double SplitLeakage = 0.01;

    private const double FloorVolts = 0.01;
    private const double CarrierNoiseShare = 0.01;

    public static CardSetUp Default { get; } =
        new(CardMode.OfPins(1, 1), CardMode.OfPins(1, 1), FieldMode.Continuous, ReaderAntennas.Shared);

    /// <summary>The rms noise on each sample of y: a floor, and a share of the carrier that reaches the receiver.</summary>
    public double NoiseVolts => double.Hypot(FloorVolts, CarrierNoiseShare * HeardCarrierVolts);

    private double HeardCarrierVolts => (Field, Antennas) switch
    {
        (FieldMode.Pulsed, _) => 0,
        (_, ReaderAntennas.Split) => DriveVolts * SplitLeakage,
        _ => DriveVolts,
    };

    public static CardSetUp From(Message message) => new(
        ModeOf(message["pins"]),
        ModeOf(message["reader"]),
        message["reader"]["field"].OneOf<FieldMode>(),
        message["reader"]["antennas"].OneOf<ReaderAntennas>());

    public MessageStream ToMessage()
    {
        var reader = JsonOf(Reader);
        reader["field"] = Field.Word();
        reader["antennas"] = Antennas.Word();
        return new MessageStream(new JsonObject { ["pins"] = JsonOf(Pins), ["reader"] = reader });
    }

    private static CardMode ModeOf(Message pins) => CardMode.OfPins(pins["pfsel"].Integer(0, 1), pins["txsel"].Integer(0, 1));

    private static JsonObject JsonOf(CardMode mode) => new() { ["pfsel"] = mode.Psk ? 1 : 0, ["txsel"] = mode.OnChange ? 1 : 0 };
}
