using System.Globalization;
using System.Text.RegularExpressions;
using TestBench.Drivers.Instruments.Consoles;
using TestBench.Engine;

namespace TestBench.Drivers.Rigs;

/// <summary>Where the device tells one fact about itself.</summary>
/// <param name="Query">Null if the fact stands in the equipment's identity.</param>
/// <param name="Pattern">Its first group is the fact, or else all that it matches. Null takes the whole reply.</param>
internal sealed record Readout(string From, Command? Query, Regex? Pattern);

/// <summary>The rig's <c>unit</c> section: what a serial number looks like, and how the device tells its own.</summary>
internal sealed class UnitSettings
{
    private const int LongestSerial = 64;

    private readonly Regex? _wholeSerial;

    public UnitSettings(RigValue? section, IReadOnlyList<Equipment> equipment)
    {
        section?.AllowKeys("serialPattern", "serial", "firmware");
        if (section?["serialPattern"] is { } pattern)
        {
            SerialPattern = pattern.Read(Compile).ToString();
            _wholeSerial = pattern.Read(text => Compile($@"\A(?:{text})\z"));
        }

        Serial = ReadReadout(section?["serial"], equipment);
        Firmware = ReadReadout(section?["firmware"], equipment);
        LooksInIdentities = section?["serial"] is null;
    }

    public string? SerialPattern { get; }

    public Readout? Serial { get; }

    public Readout? Firmware { get; }

    /// <summary>Whether a serial number that an identity states is compared. <c>"serial": null</c> stops that.</summary>
    public bool LooksInIdentities { get; }

    /// <summary>A typed or scanned serial number, without the blanks around it.</summary>
    public string CheckedSerial(string typed)
    {
        string serial = typed.Trim();
        if (serial.Length is 0 or > LongestSerial)
        {
            throw new InputException($"a serial number has 1 to {LongestSerial} characters, and this one has {serial.Length}");
        }

        // Two numbers that look alike must be the same unit.
        if (serial.Any(IsInvisible))
        {
            throw new InputException("the serial number holds a control character; check the scanner's prefix and suffix");
        }

        return _wholeSerial?.IsMatch(serial) == false
            ? throw new InputException($"the serial number '{serial}' does not match the rig's pattern {SerialPattern}")
            : serial;
    }

    private static bool IsInvisible(char letter) => char.GetUnicodeCategory(letter)
        is UnicodeCategory.Control or UnicodeCategory.Format or UnicodeCategory.Surrogate
        or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator;

    // Without backtracking, no reply can make a pattern take long.
    private static Regex Compile(string pattern)
    {
        try
        {
            return new Regex(pattern, RegexOptions.NonBacktracking | RegexOptions.CultureInvariant | RegexOptions.Multiline);
        }
        catch (Exception e) when (e is ArgumentException or NotSupportedException)
        {
            throw new InputException($"'{pattern}' is not a regular expression without look-arounds and back-references", e);
        }
    }

    private static Readout? ReadReadout(RigValue? entry, IReadOnlyList<Equipment> equipment)
    {
        if (entry is null or { Kind: System.Text.Json.JsonValueKind.Null })
        {
            return null;
        }

        entry.AllowKeys("from", "send", "match");
        var source = Equipment.Named(entry.Required("from"), equipment);
        if (entry["send"] is { } send && source.Prototype is not ICommandTarget)
        {
            throw send.Error($"'{source.Name}' takes no commands; without 'send', its identity is searched");
        }

        return new Readout(source.Name, entry["send"]?.Read(Command.Parse), entry["match"]?.Read(Compile));
    }
}
