namespace TestBench.Drivers.Instruments.SmartCards;

/// <summary>The commands of ISO/IEC 7816-4, GlobalPlatform and PC/SC that carry a PIN, a key or the proof of one.</summary>
internal static class Credentials
{
    /// <summary>VERIFY, CHANGE REFERENCE DATA, DISABLE and ENABLE VERIFICATION REQUIREMENT, and RESET RETRY COUNTER.</summary>
    public static bool CarriesPin(ReadOnlySpan<byte> command) =>
        command is [_, 0x20 or 0x21 or 0x24 or 0x25 or 0x26 or 0x28 or 0x2C or 0x2D, ..];

    /// <summary>PUT KEY, and a reader's LOAD KEYS.</summary>
    public static bool CarriesKey(ReadOnlySpan<byte> command) => command is [_, 0xD8, ..] or [0xFF, 0x82, ..];

    /// <summary>Any of those, EXTERNAL AUTHENTICATE or GENERAL AUTHENTICATE, with data. Without data, VERIFY only asks.</summary>
    public static bool AreIn(ReadOnlySpan<byte> command) =>
        command.Length > 5 && (CarriesPin(command) || CarriesKey(command) || command[1] is 0x82 or 0x86 or 0x87);

    /// <summary>Whether the card counts how often the command goes wrong.</summary>
    public static bool MayCostATry(ReadOnlySpan<byte> command) => AreIn(command) && !CarriesKey(command);

    /// <summary>Whether the card has probably used up a try: 63xx, 6982, or a SIM's 9804.</summary>
    public static bool WereRefused(int statusWord) => statusWord >> 8 == 0x63 || statusWord is 0x6982 or 0x9804;
}
