using System.Text.Json.Nodes;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.ContactlessCard;

/// <summary>The message of <c>configure</c>: the card's pins and the reader's settings.</summary>
/// <param name="Pulsed">The carrier is off for the reply (embodiment 7); else it stays on (embodiment 6).</param>
/// <param name="Split">The reader receives on a second antenna (embodiment 4).</param>
internal sealed record CardSetUp(CardMode Pins, CardMode Reader, bool Pulsed, bool Split)
{
    public const double DriveVolts = 8.8;

    /// <summary>The share of its own carrier that a reader with split antennas still hears.</summary>
    public const double SplitLeakage = 0.01;

    private const double FloorVolts = 0.01, CarrierNoiseShare = 0.01;

    public static CardSetUp Default { get; } = new(new(true, true), new(true, true), Pulsed: false, Split: false);

    /// <summary>The rms noise on each sample of y: a floor, and a share of the carrier that reaches the receiver.</summary>
    public double NoiseVolts =>
        double.Hypot(FloorVolts, Pulsed ? 0 : CarrierNoiseShare * DriveVolts * (Split ? SplitLeakage : 1));

    public string Field => Pulsed ? "pulsed" : "continuous";

    public static CardSetUp From(Message message) => new(
        ModeOf(message["pins"]),
        ModeOf(message["reader"]),
        message["reader"]["field"].OneOf("continuous", "pulsed") == "pulsed",
        message["reader"]["antennas"].OneOf("shared", "split") == "split");

    public MessageStream ToMessage()
    {
        var reader = JsonOf(Reader);
        (reader["field"], reader["antennas"]) = (Field, Split ? "split" : "shared");
        return new MessageStream(new JsonObject { ["pins"] = JsonOf(Pins), ["reader"] = reader });
    }

    private static CardMode ModeOf(Message pins) => new(pins["pfsel"].Integer(0, 1) == 1, pins["txsel"].Integer(0, 1) == 1);

    private static JsonObject JsonOf(CardMode mode) => new() { ["pfsel"] = mode.Psk ? 1 : 0, ["txsel"] = mode.OnChange ? 1 : 0 };
}
