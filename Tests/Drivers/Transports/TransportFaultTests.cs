using System.Collections.Concurrent;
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
    private const int QuickSeeds = 2;
    private const int AttemptsAtOnce = 24;

    // Above the noise of the simulated radios, and far below one step of a byte.
    private const double Tolerance = 0.1;

    // The receiver runs ahead of the driver, which may never read what comes later than this.
    private const long LatestByte = 20_000;

    private static readonly LineFault[] Slow = [ShortReads, SplitPackets], Dead = [Unplug, Stall];
    private static readonly LineFault[] Corrupt = [CorruptToHost, CorruptFromHost];
    private static readonly LineFault[] Blocks = [LineFeedInBlock, NoLineFeedAfterBlock], Replies = [EmptyReply, NotANumber];

    private static readonly LineFault[] Broken = [.. Dead, PowerUpGarbage];

    // Flipped bits go only where the driver has a check of its own. TCP and USB have theirs, and some lines have none.
    // Without a protocol, a stall cannot be told from the answer's end, nor garbage from its start.
    private static readonly (string Name, LineFault[] Survived, LineFault[] Others)[] Targets =
    [
        ("link on TCP", [.. Slow, .. Corrupt, PowerUpGarbage], Dead),
        ("link on serial", [.. Slow, .. Corrupt, PowerUpGarbage], Dead),
        ("link on SPI", Corrupt, Dead),
        ("raw bytes on TCP", Slow, [Unplug]),
        ("raw bytes on serial", Slow, [Unplug]),
        ("console on TCP", Slow, Dead),
        ("console on serial", Slow, Dead),
        ("console on a program", Slow, Dead),
        ("generator on serial", [.. Slow, .. Blocks], [.. Broken, .. Corrupt, .. Replies]),
        ("generator on VXI-11", [.. Slow, .. Blocks], [.. Broken, .. Replies]),
        ("generator on HiSLIP", [.. Slow, .. Blocks], [.. Broken, .. Replies]),
        ("generator on GPIB on serial", [.. Slow, .. Blocks], [.. Broken, .. Corrupt, .. Replies]),
        ("analyzer on TCP", [.. Slow, .. Blocks], [.. Broken, .. Corrupt, .. Replies]),
        ("analyzer on VXI-11", Blocks, Broken),
        ("analyzer on HiSLIP", Blocks, Broken),
        ("analyzer on USBTMC", [.. Slow, .. Blocks], [.. Broken, .. Replies]),
        ("supply on TCP", Slow, [.. Broken, .. Replies]),
        ("supply on serial", Slow, [.. Broken, .. Replies]),
        ("supply on GPIB on TCP", Slow, [.. Broken, .. Replies]),
        ("supply on VISA", Slow, [.. Broken, .. Replies]),
        ("meter on VXI-11", Slow, Broken),
        ("rtl_tcp", Slow, [.. Dead, PowerUpGarbage]),
        ("pn532 on serial", Slow, [.. Broken, .. Corrupt]),
        ("pn532 on SPI", [], [.. Dead, .. Corrupt]),
        ("mfrc522", [], Dead),
        ("APDUs on a PN532", Slow, [.. Broken, .. Corrupt]),
        ("APDUs on T=0", Slow, Broken),
        ("APDUs on T=1", Slow, Broken),
        ("APDUs on T=1'", [], [.. Dead, .. Corrupt]),
    ];

    private static IEnumerable<string> Names => Targets.Select(target => target.Name);

    private static int Kinds => Targets.Sum(target => target.Survived.Length + target.Others.Length);

    private static int FullSeeds => (int)Math.Ceiling(10_000.0 / Kinds);

    [TestCaseSource(nameof(Names))]
    [Category(Needs.OutsideProgram)]
    public void Each_ends_in_recovery_or_an_error(string name) => Assert.That(Problems([name], QuickSeeds), Is.Empty);

    [Test]
    public void A_reader_that_stalls_in_the_answer_to_reset_is_not_taken_for_a_bad_card()
    {
        using var targets = new FaultTargets(new FaultyLine(Stall, atByte: 6), (_, reply) => reply, "300 ms", "20 ms");

        Assert.That(() => targets.Run("APDUs on T=0"), Throws.TypeOf<BenchException>());
    }

    [Test]
    [Explicit("It takes minutes.")]
    public void So_do_ten_thousand()
    {
        TestContext.Out.WriteLine($"{FullSeeds} seeds for each of {Kinds} pairs of a target and a fault");
        Assert.That(string.Join('\n', Problems(Names, FullSeeds)), Is.Empty);
    }

    [TestCaseSource(nameof(Names))]
    [Explicit("One target's share of the ten thousand.")]
    public void So_does_every_seed(string name) => Assert.That(Problems([name], FullSeeds), Is.Empty);

    private static string[] Problems(IEnumerable<string> names, int seeds)
    {
        var baselines = names.ToDictionary(name => name, name => new Lazy<Baseline>(() => new Baseline(name)));
        var waiting = new ConcurrentQueue<Func<string?>>(
            from seed in Enumerable.Range(1, seeds)
            from target in Targets.Where(target => baselines.ContainsKey(target.Name))
            from fault in target.Survived.Concat(target.Others)
            select Watched(target.Name, baselines[target.Name], fault, seed, mustSurvive: target.Survived.Contains(fault)));
        var problems = new ConcurrentQueue<string?>();
        void Work()
        {
            while (waiting.TryDequeue(out var attempt))
            {
                string? problem = attempt();
                problems.Enqueue(problem);
                if (problem is not null || waiting.Count % 1000 == 999)
                {
                    TestContext.Progress.WriteLine(problem ?? $"{waiting.Count} to go");
                }
            }
        }

        Task.WaitAll([.. Enumerable.Range(0, AttemptsAtOnce).Select(_ => Background.Run(Work))]);
        return [.. problems.OfType<string>().Order()];
    }

    private static Func<string?> Watched(string name, Lazy<Baseline> sound, LineFault fault, int seed, bool mustSurvive) => () =>
    {
        var attempt = Background.Run(() => Attempt(name, sound.Value, fault, seed, mustSurvive));
        bool hangs = Task.WaitAny([attempt], TimeSpan.FromMinutes(2)) < 0;
        string? problem = hangs ? "the driver hangs" : attempt.Exception?.InnerException?.Message ?? attempt.Result;
        return problem is null ? null : $"{name}, {fault}, seed {seed}: {problem}";
    };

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
        catch (WrongAnswerException e)
        {
            problem = $"the device is blamed: {e.Message}";
        }

        return targets.LeftOnUnsaid ? "an output is on, and nothing says so" : problem;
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
