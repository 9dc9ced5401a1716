using TestBench.Drivers;
using TestBench.Drivers.Cards;
using TestBench.StepDefinitions.Shared;

namespace TestBench.StepDefinitions.Lab;

/// <summary>A 13.56 MHz card on the rig's PN532 or MFRC522. The card is the device under test.</summary>
[Binding]
internal sealed class CardSteps(Bench bench)
{
    private const string Hex = "([0-9A-Fa-f]{2}(?: ?[0-9A-Fa-f]{2})*)";

    [When("the reader looks for a card")]
    public void Look() => bench.Do(trial => trial.Note(new Sighting(Use("uid", (reader, stop) => reader.ReadUid(stop)))));

    [When($"the reader writes random data to block {Number}")]
    public void WriteRandom(int block) => bench.Do(trial =>
    {
        // Seeds repeat from run to run. Data that differs from the old content in every byte cannot be left from the last.
        byte[] old = Use("read", (reader, stop) => reader.Read(block, stop))?.Data ?? throw Unanswered("read", block);
        Write(trial, block, [.. old.Select(value => (byte)(value ^ (1 + trial.Random.Next(255))))]);
    });

    [When($"the reader writes {Hex} to block {Number}")]
    public void WriteBytes(string bytes, int block) => bench.Do(trial => Write(trial, block, Parse(bytes)));

    [When($"the reader reads block {Number}")]
    public void Read(int block) => bench.Do(trial =>
        trial.Note(Use("read", (reader, stop) => reader.Read(block, stop)) ?? throw Unanswered("read", block)));

    [Then("(a|no) card is present")]
    public void Present(string article) => bench.MeasureWorst(
        "cards found", "", Limit.Exactly(article == "a" ? 1 : 0), trial => (Uid(trial).Length > 0 ? 1 : 0, Shown(Uid(trial))));

    [Then($"its UID has {Bounds} bytes")]
    public void UidLength(Limit limit) =>
        bench.MeasureWorst("UID length", "bytes", limit, trial => (Uid(trial).Length, Shown(Uid(trial))));

    [Then($"its UID is {Hex}")]
    public void UidIs(string bytes) => MeasureEqual("UID", _ => Parse(bytes), Uid);

    [Then("every trial finds the same UID")]
    public void SameUid()
    {
        if (bench.TrialCount < 2)
        {
            throw new InputException("one trial cannot differ from itself; start with 'Given the test is run 20 times'");
        }

        Present("a");
        MeasureEqual("UID", _ => Uid(bench.Trial), Uid);
    }

    [Then("the block holds what was written")]
    public void HoldsWritten() => MeasureEqual("block", trial => trial.Noted<CardWrite>().Data, Block);

    [Then($"the block holds {Hex}")]
    public void Holds(string bytes) => MeasureEqual("block", _ => Parse(bytes), Block);

    /// <summary>The clock also sees the reader and the computer, so a long time proves nothing against the card.</summary>
    [Then($"the card answers the read within {Number} ms")]
    public void ResponseTime(double time)
    {
        double slowestMs = bench.Trials.Max(trial => trial.Noted<CardRead>().Time.TotalMilliseconds);
        var bounds = new Uncertainty(0, slowestMs, "upper bound: includes the reader and the computer");
        bench.Record.Measure("response time", slowestMs, "ms", Limit.AtMost(time), bounds);
    }

    private static byte[] Uid(Trial trial) => trial.Noted<Sighting>().Uid ?? [];

    private static byte[] Block(Trial trial) => trial.Noted<CardRead>().Data;

    private static byte[] Parse(string hex) => Convert.FromHexString(hex.Replace(" ", "", StringComparison.Ordinal));

    private static string Shown(byte[] bytes) => bytes.Length > 0 ? Convert.ToHexString(bytes) : "no card";

    private static WrongAnswerException Unanswered(string operation, int block) =>
        new($"the card is absent or refuses to {operation} block {block}; a MIFARE Classic needs its 'key' in the rig");

    private void Write(Trial trial, int block, byte[] data) => trial.Note(
        Use("write", (reader, stop) => reader.Write(block, data, stop)) ? new CardWrite(data) : throw Unanswered("write", block));

    private void MeasureEqual(string what, Func<Trial, byte[]> expected, Func<Trial, byte[]> actual) =>
        bench.MeasureWorst($"differing bytes of the {what}", "bytes", Limit.AtMost(0), trial =>
        {
            var (wanted, got) = (expected(trial), actual(trial));
            int differing = Math.Max(wanted.Length, got.Length) - wanted.Zip(got).Count(pair => pair.First == pair.Second);
            return (differing, $"expected {Shown(wanted)}, got {Shown(got)}");
        });

    private T Use<T>(string operation, Func<CardReader, CancellationToken, T> work)
    {
        bench.Record.Called($"card/{operation}", "", bench.Device.CardRoute());
        return bench.Device.UseCardReader(work, bench.Run.Cancellation);
    }

    private sealed record Sighting(byte[]? Uid);

    private sealed record CardWrite(byte[] Data);
}
