using TestBench.Engine.Channels;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.ContactlessCard;
using TestBench.Engine.Text;
using static TestBench.Engine.Systems.ContactlessCard.ContactlessCardSystem;

namespace TestBench.StepDefinitions.Suites.ContactlessCard;

/// <summary>Setting up card and reader, and the commands and replies between them.</summary>
[Binding]
[Scope(Tag = "contactless-card")]
internal sealed class ExchangeSteps(Bench bench)
{
    private const string Hex = CardFixture.Hex;
    private const string Silence = CardFixture.Silence;

    [Given("the card's pins and the reader are set to PFSEL (0|1) and TXSEL (0|1)")]
    public void SetBoth(int pfsel, int txsel)
    {
        var mode = CardMode.OfPins(pfsel, txsel);
        CardFixture.ChangeSetUp(bench, setUp => setUp with { Pins = mode, Reader = mode });
    }

    [When("only the reader is changed to PFSEL (0|1) and TXSEL (0|1)")]
    public void SetReader(int pfsel, int txsel) =>
        CardFixture.ChangeSetUp(bench, setUp => setUp with { Reader = CardMode.OfPins(pfsel, txsel) });

    [Given("the field is (continuous|pulsed)")]
    [When("the field is (continuous|pulsed)")]
    public void SetField(string field) =>
        CardFixture.ChangeSetUp(bench, setUp => setUp with { Field = Words.Parse<FieldMode>(field) });

    [Given("the reader's antennas are (shared|split)")]
    public void SetAntennas(string antennas) =>
        CardFixture.ChangeSetUp(bench, setUp => setUp with { Antennas = Words.Parse<ReaderAntennas>(antennas) });

    [Given($"the coupling factor is {Number}")]
    public void SetCoupling(double k) => bench.Set(Coupling.Is(k));

    [Given($"the card's C1 is off by {Number} %")]
    public void Detune(double error)
    {
        double picofarads = 1e12 * CoupledLoops.NominalC1Farads * (1 + (error / 100));
        bench.Set(C1Picofarads.Is(Math.Round(picofarads, 2)));
    }

    /// <summary>This noise is the reader's own, which the device adds.</summary>
    [Given("the reader's input is noisy")]
    public void AddNoise() => bench.Set(Noise.Is(true));

    [When($"the reader reads {Number} bytes? from address {Number}")]
    public void Read(int count, int address) => CardFixture.Exchange(bench, bench.Bind(Transact), ReadCommand(count, address));

    [When($"the reader writes ([0-9A-F]{{2}}) to address {Number}")]
    public void Write(string value, int address) =>
        CardFixture.Exchange(bench, bench.Bind(Transact), WriteCommand(value, address));

    [When($"the reader writes ([0-9A-F]{{2}}) to address {Number}, with bit {Number} of the frame flipped")]
    public void WriteDamaged(string value, int address, int bit) =>
        CardFixture.Exchange(bench, bench.Bind(Transact, FlipBit.Is(bit)), WriteCommand(value, address));

    [When("the reader sends the command ([0-9A-F]{2} [0-9A-F]{2} [0-9A-F]{2})")]
    public void SendCommand(string hex)
    {
        byte[] bytes = CardFixture.ParseHex(hex);
        CardFixture.Exchange(bench, bench.Bind(Transact), CardFixture.Command(bytes[0], bytes[1], bytes[2]));
    }

    [When($"the scope records (VDD|v|y) while the reader reads {Number} bytes? from address {Number}")]
    public void Record(string trace, int count, int address) =>
        CardFixture.Exchange(bench, bench.Bind(Probe, Trace.Read(trace)), ReadCommand(count, address));

    [Then($"the card replies {Hex}")]
    public void Replies(string data) => JudgeReply("reply", Convert.ToHexString(CardFixture.ParseHex(data)));

    [Then("the reader gets no reply")]
    public void NoReply() => JudgeReply("reply", Silence);

    /// <summary>The pins come from the table's levels and the reader from its words, so the table is what is tested.</summary>
    [Then($"in each pin setting of {Quoted}, a reader set for that row's modulation reads the ID {Hex}")]
    public void EveryPinSetting(string table, string id)
    {
        byte[] idBytes = CardFixture.ParseHex(id);
        string field = CardFixture.SetUpInUse(bench).Field.Word();
        foreach (var row in bench.Golden(table).Table().Rows)
        {
            var pins = new CardMode(Is(row, "pfsel", "VDD", "GND"), Is(row, "txsel", "VDD", "GND"));
            var reader = new CardMode(Is(row, "modulation", "PSK", "FSK"), Is(row, "modulates_on", "data change", "every 0 bit"));
            CardFixture.ChangeSetUp(bench, setUp => setUp with { Pins = pins, Reader = reader });
            Read(idBytes.Length, address: 0);
            JudgeReply($"ID, {field} {row["modulation"]} on {row["modulates_on"]}", Convert.ToHexString(idBytes));
        }
    }

    /// <summary>The level of the noise follows from the set-up, and each reception draws its own at that level.</summary>
    [Then($"of {Number} receptions of that reply, each in fresh noise, {Bounds} give {Hex}")]
    public void Receptions(int count, Limit limit, string data)
    {
        var setUp = CardFixture.SetUpInUse(bench);
        var receiver = CardFixture.ReceiverFor(bench, setUp);
        byte[] frame = CardFormat.Frame(CardFixture.ParseHex(data));
        bench.FeedBack();
        bench.AddNoise(NoiseLevel.OfRms(setUp.NoiseVolts), (stimulus, level, _) => stimulus.With(level));
        bench.Call((trial, device) =>
        {
            var recordedUnder = trial.Answer.FindFact<Configured>()?.SetUp ?? setUp;
            Guard.That(
                recordedUnder with { Reader = setUp.Reader } == setUp,
                "the pins, the field or the antennas were changed after the reply was recorded, which never reaches the device");
            double noiseVolts = trial.Stimulus.Fact<NoiseLevel>().Rms;
            var replies = NoisyReplies(trial.Answer.Recorded(ScopeTrace.Y), noiseVolts, count, trial.Random);
            int good = replies.Count(reply => device.Run(receiver.On(reply)).Bits.SequenceEqual(frame));
            return trial.Answer.With(new GoodReplies(good));
        });
        bench.Judge.Worst($"good replies of {count}", "replies", limit, trial =>
            Reading.Exact(trial.Answer.Fact<GoodReplies>().Count));
    }

    [Then($"for comparison, the report shows how many of {Number} the reference gets with a shared antenna and the field on")]
    public void CompareWithPriorArt(int count)
    {
        var setUp = CardFixture.SetUpInUse(bench) with { Antennas = ReaderAntennas.Shared, Field = FieldMode.Continuous };
        var configure = bench.Bind(Configure);
        var probe = bench.Bind(Probe, Trace.Is(ScopeTrace.Y));
        var receiver = CardFixture.ReceiverFor(bench, setUp);
        byte[] frame = CardFormat.Frame(CardController.Id);
        bench.Report.Compare($"good replies of {count}: reference, shared antenna, field on", "replies", trial =>
        {
            trial.Reference(configure.On(setUp.ToMessage()));
            var y = (RealStream)trial.Reference(probe.On(ReadCommand(CardController.Id.Length, address: 0)));
            var replies = NoisyReplies(y.Samples, setUp.NoiseVolts, count, trial.Random);
            return replies.Count(reply => ((BitStream)trial.Reference(receiver.On(reply))).Bits.SequenceEqual(frame));
        });
    }

    private static MessageStream ReadCommand(int count, int address) => CardFixture.Command(CardFormat.Read, address, count);

    private static MessageStream WriteCommand(string value, int address) =>
        CardFixture.Command(CardFormat.Write, address, CardFixture.ParseHex(value)[0]);

    private static bool Is(CsvRow row, string column, string yes, string no) => row.Read(column, text =>
    {
        Guard.That(text == yes || text == no, $"'{text}' is neither {yes} nor {no}");
        return text == yes;
    });

    private static IEnumerable<RealStream> NoisyReplies(float[] y, double noiseVolts, int count, SeededRandom random)
    {
        float[] reply = y[CardFormat.ReplySample..];
        double noisePower = noiseVolts * noiseVolts;
        return Enumerable.Range(0, count).Select(_ => new RealStream(Awgn.Apply(reply, noisePower, random)));
    }

    private void JudgeReply(string name, string expected) => bench.Judge.Worst($"wrong {name}", "", Limit.AtMost(0), trial =>
    {
        string got = trial.Answer.ReplyData() is { } data ? Convert.ToHexString(data) : Silence;
        return Reading.Exact(got == expected ? 0 : 1, $"expected {expected}, got {got}");
    });

    private sealed record GoodReplies(int Count) : IFact
    {
        public static string WhenMissing => "no step has had the reader receive the reply in noise";
    }
}
