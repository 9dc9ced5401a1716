using TestBench.Drivers;
using TestBench.Drivers.Transports;
using TestBench.Engine.Statistics;
using TestBench.Tests.Support;
using static TestBench.Tests.Support.LineFault;

namespace TestBench.Tests.Drivers.Transports;

/// <summary>
/// Every fault must end in the result that a sound line gives, or in a <see cref="BenchException"/>, which is the verdict
/// <c>error</c>. Any other result would be judged as the device's, to its credit or its blame.
/// </summary>
internal sealed class TransportFaultTests
{
    private const int Seeds = 5;

    // Above the noise of the simulated radios, and far below one step of a byte.
    private const double Tolerance = 0.1;

    // The receiver runs ahead of the driver, which may never read what comes later than this.
    private const long LatestByte = 20_000;

    private static readonly LineFault[] Slow = [ShortReads, SplitPackets], Dead = [Unplug, Stall];
    private static readonly LineFault[] Corrupt = [CorruptToHost, CorruptFromHost];
    private static readonly LineFault[] Blocks = [LineFeedInBlock, NoLineFeedAfterBlock], Replies = [EmptyReply, NotANumber];

    // rtl_tcp relies on TCP's checksum, and the MFRC522's registers have none, so neither can notice a flipped bit.
    private static readonly (string Name, LineFault[] Survived, LineFault[] Others)[] Targets =
    [
        ("link on TCP", [.. Slow, .. Corrupt, PowerUpGarbage], Dead),
        ("link on serial", [.. Slow, .. Corrupt, PowerUpGarbage], Dead),
        ("link on SPI", Corrupt, Dead),
        ("generator", [.. Slow, .. Blocks], [.. Dead, .. Corrupt, .. Replies, PowerUpGarbage]),
        ("analyzer", [.. Slow, .. Blocks], [.. Dead, .. Corrupt, .. Replies, PowerUpGarbage]),
        ("rtl_tcp", Slow, [.. Dead, PowerUpGarbage]),
        ("pn532", Slow, [.. Dead, .. Corrupt, PowerUpGarbage]),
        ("mfrc522", [], Dead),
    ];

    private static IEnumerable<string> Names => Targets.Select(target => target.Name);

    [Test]
    public void There_are_over_200() =>
        Assert.That(Seeds * Targets.Sum(target => target.Survived.Length + target.Others.Length), Is.GreaterThan(200));

    [TestCaseSource(nameof(Names))]
    public void Each_ends_in_recovery_or_an_error(string name)
    {
        var (_, survived, others) = Targets.Single(target => target.Name == name);
        var sound = new Baseline(name);
        string[] Problems(LineFault fault) =>
        [
            .. from seed in Enumerable.Range(1, Seeds)
               let problem = Attempt(name, sound, fault, seed, mustSurvive: survived.Contains(fault))
               where problem is not null
               select $"{fault}, seed {seed}: {problem}",
        ];

        var attempts = survived.Concat(others).Select(fault => Background.Run(() => Problems(fault))).ToArray();

        Assert.That(Task.WaitAll(attempts, TimeSpan.FromMinutes(2)), "a driver hangs");
        Assert.That(attempts.SelectMany(attempt => attempt.Result), Is.Empty);
    }

    private static string? Attempt(string name, Baseline sound, LineFault fault, int seed, bool mustSurvive)
    {
        var random = new SeededRandom(seed, $"{name}/{fault}");
        long bytes = fault == CorruptFromHost ? sound.Line.BytesFromHost : sound.Line.BytesToHost;
        var line = new FaultyLine(fault, random.Next((int)Math.Min(bytes, LatestByte)), seed);

        // Where recovery is required, a busy computer must not be taken for a stall.
        using var targets = new FaultTargets(
            line, Quirk(line, fault, random.Next(sound.Replies)), mustSurvive ? "60 s" : "300 ms", "20 ms");
        string? problem;
        try
        {
            double[] result = targets.Run(name);
            bool same = result.Length == sound.Result.Length
                && result.Zip(sound.Result).All(pair => Math.Abs(pair.First - pair.Second) < Tolerance);
            problem = !same ? "the result is changed" : line.Struck ? null : "the fault never struck";
        }
        catch (BenchException e)
        {
            problem = mustSurvive ? $"no recovery: {e.Message}" : null;
        }

        return targets.LeftRfOnUnsaid ? "RF is on, and nothing says so" : problem;
    }

    private static Func<string, byte[], byte[]> Quirk(FaultyLine line, LineFault fault, int repliesBefore) => (query, reply) =>
    {
        bool isBlock = reply is [(byte)'#', ..], isChosen = repliesBefore-- == 0;
        byte[]? changed = fault switch
        {
            // In a trace this is the lowest byte of the first level. The waveform holds line feeds as it is.
            LineFeedInBlock when query == "TRAC:DATA?" => [.. reply[..6], (byte)'\n', .. reply[7..]],
            LineFeedInBlock when isBlock && reply.AsSpan(..^1).Contains((byte)'\n') => reply,
            NoLineFeedAfterBlock when isBlock => reply[..^1],
            EmptyReply when isChosen => [(byte)'\n'],
            NotANumber when isChosen => [.. "9.91E37\n"u8],
            _ => null,
        };
        line.Struck |= changed is not null;
        return changed ?? reply;
    };

    /// <summary>The job on a sound line: its result, and how much traffic there is to place a fault in.</summary>
    private sealed class Baseline
    {
        public Baseline(string name)
        {
            using var targets = new FaultTargets(Line, Count, timeout: "60 s", retry: "60 s");
            Result = targets.Run(name);
        }

        public FaultyLine Line { get; } = new();

        public double[] Result { get; }

        public int Replies { get; private set; }

        private byte[] Count(string query, byte[] reply)
        {
            Replies += query.EndsWith('?') ? 1 : 0;
            return reply;
        }
    }
}
