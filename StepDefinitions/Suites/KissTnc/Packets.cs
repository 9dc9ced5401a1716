using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.KissTnc;

namespace TestBench.StepDefinitions.Suites.KissTnc;

/// <summary>One frame of a scenario.</summary>
/// <param name="Octets">Without the FCS.</param>
internal sealed record Packet(byte[] Octets)
{
    // To TEST from N0CALL, as a command: two addresses, the control field of UI, and the PID for no layer 3.
    private static readonly byte[] UiHeader = Convert.FromHexString("A88AA6A84040E0" + "9C608682989861" + "03F0");

    /// <summary>The bits between its flags, if they are not those of a valid frame.</summary>
    public byte[]? SpoiltBody { get; init; }

    /// <summary>Other octets that the TNC may make of it, where KISS leaves that open.</summary>
    public byte[][] Alternatives { get; init; } = [];

    public byte[] Body => SpoiltBody ?? Hdlc.Body(Octets);

    public static Packet Ui(byte[] information) => new([.. UiHeader, .. information]);

    public static Packet RandomUi(int informationOctets, SeededRandom random) => Ui(random.Bytes(informationOctets));
}

/// <summary>The frames that a stimulus carries.</summary>
internal sealed record Packets(IReadOnlyList<Packet> All) : IFact
{
    public static string WhenMissing => "no Given step has made frames";

    /// <summary>Those that must come out, in hexadecimal.</summary>
    public string[] Due =>
        [.. All.Where(packet => packet.SpoiltBody is null).Select(packet => Convert.ToHexString(packet.Octets))];

    /// <summary>Frames that are not yet on the air or on the line.</summary>
    public static Stimulus Waiting(IEnumerable<Packet> packets) =>
        new Stimulus(new ByteStream([])).With(new Packets([.. packets]));

    /// <summary>A frame in hexadecimal, or the one that is due if this is a lawful form of that.</summary>
    public string Spell(byte[] octets)
    {
        var meant = All.FirstOrDefault(packet => packet.Alternatives.Any(octets.SequenceEqual));
        return Convert.ToHexString(meant?.Octets ?? octets);
    }

    /// <summary>The figures for frames that came out.</summary>
    public Figure[] Compare(IEnumerable<byte[]> frames, Limit percentOfDue, string verb)
    {
        string[] due = Due;
        string[] found = [.. frames.Select(Spell)];
        var outcome = Deliveries.Compare(due, found);
        string? Entry(string[] list) => list.ElementAtOrDefault(outcome.FirstDifference) is { } hex ? Shortened(hex) : "nothing";
        string? detail = outcome is { Lost: 0, Surplus: 0 }
            ? null
            : $"{found.Length} for {due.Length}; in place {outcome.FirstDifference + 1}, {Entry(found)} for {Entry(due)}";
        double percent = 100.0 * (due.Length - outcome.Lost) / due.Length;
        return
        [
            new($"frames {verb}", "%", percentOfDue, Reading.Exact(percent, detail)),
            new("wrong, repeated or misplaced frames", "", Limit.Exactly(0), Reading.Exact(outcome.Surplus, detail)),
        ];
    }

    private static string Shortened(string hex) => hex.Length > 48 ? $"{hex[..32]}…{hex[^12..]} ({hex.Length / 2} octets)" : hex;
}
