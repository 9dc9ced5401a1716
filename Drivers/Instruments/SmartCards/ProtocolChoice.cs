using TestBench.Drivers.Rigs;

namespace TestBench.Drivers.Instruments.SmartCards;

/// <summary>The rig's choice of protocol for a contact card that offers both.</summary>
internal static class ProtocolChoice
{
    public static RigKey Key { get; } =
        new("protocol", "The protocol to ask the card for. Default auto.") { Choices = ["auto", "T=0", "T=1"] };

    /// <summary>0 or 1; null for whichever the card offers.</summary>
    public static int? From(RigValue entry) => entry[Key.Key]?.Choice(Key.Choices) switch
    {
        "T=0" => 0,
        "T=1" => 1,
        _ => null,
    };
}
