using TestBench.Drivers;
using TestBench.Drivers.Instruments.Cards;
using TestBench.Runner.Execution;

namespace TestBench.StepDefinitions.Equipment;

/// <summary>A 13.56 MHz card on the rig's PN532 or MFRC522. The card is the device under test.</summary>
[Binding]
internal sealed class CardSteps(Bench bench)
{
    private const string Hex = "([0-9A-Fa-f]{2}(?: ?[0-9A-Fa-f]{2})*)";

    [When("the reader looks for a card")]
    public void Look() => bench.Observe((_, scope) => new Sighting(Use(scope, "uid", (reader, stop) => reader.ReadUid(stop)) ?? []));

    [When($"the reader writes random data to block {Number}")]
    public void WriteRandom(int block) => bench.Observe((trial, scope) =>
    {
        // Seeds repeat from run to run. Data that differs from the old content in every byte cannot be left from the last.
        byte[] old = ReadBlock(scope, block).Data;
        byte[] data = Array.ConvertAll(old, value => (byte)(value ^ (1 + trial.Random.Next(byte.MaxValue))));
        return WriteBlock(scope, block, data);
    });

    [When($"the reader writes {Hex} to block {Number}")]
    public void WriteBytes(string bytes, int block) => bench.Observe((_, scope) => WriteBlock(scope, block, Parse(bytes)));

    [When($"the reader reads block {Number}")]
    public void Read(int block) => bench.Observe((_, scope) => ReadBlock(scope, block));

    [Then("(a|no) card is present")]
    public void Present(string article) => bench.Judge.Worst("cards found", "", Limit.Exactly(article == "a" ? 1 : 0), trial =>
        Reading.Exact(Uid(trial).Length > 0 ? 1 : 0, Shown(Uid(trial))));

    [Then($"its UID has {Bounds} bytes")]
    public void UidLength(Limit limit) =>
        bench.Judge.Worst("UID length", "bytes", limit, trial => Reading.Exact(Uid(trial).Length, Shown(Uid(trial))));

    [Then($"its UID is {Hex}")]
    public void UidIs(string bytes) => JudgeEqual("UID", _ => Parse(bytes), Uid);

    [Then("every trial finds the same UID")]
    public void SameUid()
    {
        Guard.That(bench.Plan.TrialCount > 1, "one trial cannot differ from itself; start with 'Given the test is run 20 times'");
        Present("a");
        bench.Judge.Pooled(() => new UidHistory(), (history, trial) => history.Add(Uid(trial)), history => [history.Worst!]);
    }

    [Then("the block holds what was written")]
    public void HoldsWritten() => JudgeEqual("block", trial => trial.Observations.Get<WrittenBlock>().Data, Block);

    [Then($"the block holds {Hex}")]
    public void Holds(string bytes) => JudgeEqual("block", _ => Parse(bytes), Block);

    /// <summary>The clock also sees the reader and the computer, so a long time proves nothing against the card.</summary>
    [Then($"the card answers the read within {Number} ms")]
    public void ResponseTime(double time) => bench.Judge.Worst("response time", "ms", Limit.AtMost(time), trial =>
    {
        double timeMs = trial.Observations.Get<ReadBack>().Time.TotalMilliseconds;
        return new Reading(timeMs, new Uncertainty(0, timeMs, "upper bound: includes the reader and the computer"));
    });

    private static byte[] Uid(Trial trial) => trial.Observations.Get<Sighting>().Uid;

    private static byte[] Block(Trial trial) => trial.Observations.Get<ReadBack>().Data;

    private static byte[] Parse(string hex) => Convert.FromHexString(hex.Replace(" ", "", StringComparison.Ordinal));

    private static string Shown(byte[] bytes) => bytes.Length > 0 ? Convert.ToHexString(bytes) : "no card";

    private static Figure Difference(string what, byte[] expected, byte[] actual)
    {
        int equal = expected.Zip(actual).Count(pair => pair.First == pair.Second);
        int differing = Math.Max(expected.Length, actual.Length) - equal;
        var reading = Reading.Exact(differing, $"expected {Shown(expected)}, got {Shown(actual)}");
        return new Figure($"differing bytes of the {what}", "bytes", Limit.AtMost(0), reading);
    }

    private static ReadBack ReadBlock(ScenarioScope scope, int block)
    {
        var read = Use(scope, "read", (reader, stop) => reader.Read(block, stop)) ?? throw Unanswered("read", block);
        return new ReadBack(read.Data, read.Time);
    }

    private static WrittenBlock WriteBlock(ScenarioScope scope, int block, byte[] data)
    {
        if (!Use(scope, "write", (reader, stop) => reader.Write(block, data, stop)))
        {
            throw Unanswered("write", block);
        }

        return new WrittenBlock(data);
    }

    private static WrongAnswerException Unanswered(string operation, int block) =>
        new($"the card is absent or refuses to {operation} block {block}; a MIFARE Classic needs its 'key' in the rig");

    private static T Use<T>(ScenarioScope scope, string operation, Func<CardReader, CancellationToken, T> work)
    {
        scope.Recorder.Called($"card/{operation}", "", scope.Equipment.CardRoute());
        return scope.Equipment.UseCardReader(work, scope.Run.Cancellation);
    }

    private void JudgeEqual(string what, Func<Trial, byte[]> expected, Func<Trial, byte[]> actual) =>
        bench.Judge.WorstOfEach(trial => [Difference(what, expected(trial), actual(trial))]);

    /// <param name="Uid">Empty if there was no card.</param>
    private sealed record Sighting(byte[] Uid) : IFact
    {
        public static string WhenMissing => "no When step has had the reader look for a card";
    }

    private sealed record WrittenBlock(byte[] Data) : IFact
    {
        public static string WhenMissing => "no When step has had the reader write a block";
    }

    private sealed record ReadBack(byte[] Data, TimeSpan Time) : IFact
    {
        public static string WhenMissing => "no When step has had the reader read a block";
    }

    private sealed class UidHistory
    {
        private byte[]? _first;

        /// <summary>The largest difference from the first trial's UID.</summary>
        public Figure? Worst { get; private set; }

        public void Add(byte[] uid)
        {
            if (_first is null)
            {
                _first = uid;
            }

            var difference = Difference("UID", _first, uid);
            if (Worst is null || difference.Reading.Value > Worst.Reading.Value)
            {
                Worst = difference;
            }
        }
    }
}
