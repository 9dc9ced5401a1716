using TestBench.Engine.Channels;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.ContactlessCard;
using TestBench.Engine.Text;
using TestBench.StepDefinitions.Shared;

namespace TestBench.StepDefinitions.Suites.ContactlessCard;

/// <summary>Setting up card and reader, and the commands and replies between them.</summary>
[Binding]
[Scope(Tag = "contactless-card")]
internal sealed class ExchangeSteps(Bench bench, CardFixture fixture)
{
    private const string Hex = "((?:[0-9A-F]{2} ?)+)";

    [Given("the card's pins and the reader are set to PFSEL (0|1) and TXSEL (0|1)")]
    public void SetBoth(int pfsel, int txsel) =>
        fixture.SetUp = fixture.SetUp with { Pins = new(pfsel == 1, txsel == 1), Reader = new(pfsel == 1, txsel == 1) };

    [When("only the reader is changed to PFSEL (0|1) and TXSEL (0|1)")]
    public void SetReader(int pfsel, int txsel) => fixture.SetUp = fixture.SetUp with { Reader = new(pfsel == 1, txsel == 1) };

    [Given("the field is (continuous|pulsed)")]
    [When("the field is (continuous|pulsed)")]
    public void SetField(string field) => fixture.SetUp = fixture.SetUp with { Pulsed = field == "pulsed" };

    [Given("the reader's antennas are (shared|split)")]
    public void SetAntennas(string antennas) => fixture.SetUp = fixture.SetUp with { Split = antennas == "split" };

    [Given($"the coupling factor is {Number}")]
    public void SetCoupling(double k) => bench.Set("k", k);

    [Given($"the card's C1 is off by {Number} %")]
    public void Detune(double error) => bench.Set("c1", Math.Round(1e12 * CoupledLoops.NominalC1Farads * (1 + (error / 100)), 2));

    [Given("the reader's input is noisy")]
    public void AddNoise() => bench.Set("noise", true);

    [When($"the reader reads {Number} bytes? from address {Number}")]
    public void Read(int count, int address) =>
        fixture.Exchange("transact", "", CardFixture.Command(CardFormat.Read, address, count));

    [When($"the reader writes ([0-9A-F]{{2}}) to address {Number}")]
    public void Write(string value, int address) => fixture.Exchange("transact", "", WriteCommand(value, address));

    [When($"the reader writes ([0-9A-F]{{2}}) to address {Number}, with bit {Number} of the frame flipped")]
    public void WriteDamaged(string value, int address, int bit) =>
        fixture.Exchange("transact", $"flipBit={bit}", WriteCommand(value, address));

    [When($"the scope records (VDD|v|y) while the reader reads {Number} bytes? from address {Number}")]
    public void Probe(string trace, int count, int address) =>
        fixture.Exchange("probe", $"trace={trace}", CardFixture.Command(CardFormat.Read, address, count));

    [Then($"the card replies {Hex}")]
    public void Replies(string data) => MeasureReply("reply", Convert.ToHexString(Parse(data)));

    [Then("the reader gets no reply")]
    public void NoReply() => MeasureReply("reply", "no-reply");

    /// <summary>The pins come from the table's levels and the reader from its words, so the table is what is tested.</summary>
    [Then($"in each pin setting of {Quoted}, a reader set for that row's modulation reads the ID {Hex}")]
    public void EveryPinSetting(string table, string id)
    {
        foreach (var row in bench.Golden(table).Table().Rows)
        {
            fixture.SetUp = fixture.SetUp with
            {
                Pins = new(Is(row, "pfsel", "VDD", "GND"), Is(row, "txsel", "VDD", "GND")),
                Reader = new(Is(row, "modulation", "PSK", "FSK"), Is(row, "modulates_on", "data change", "every 0 bit")),
            };
            Read(Parse(id).Length, address: 0);
            MeasureReply(
                $"ID, {fixture.SetUp.Field} {row["modulation"]} on {row["modulates_on"]}", Convert.ToHexString(Parse(id)));
        }
    }

    [Then($"of {Number} receptions of that reply, each in fresh noise, {Bounds} give {Hex}")]
    public void Receptions(int count, Limit limit, string data)
    {
        float[] y = fixture.Trace("y");
        int good = CountGood(
            y, fixture.SetUp, count, Parse(data), bench.Trial.Random, call => bench.CallDevice(bench.Trial, call));
        bench.Record.Measure($"good replies of {count}", good, "replies", limit);
    }

    [Then($"for comparison, the report shows how many of {Number} the reference gets with a shared antenna and the field on")]
    public void CompareWithPriorArt(int count)
    {
        var setUp = fixture.SetUp with { Split = false, Pulsed = false };
        bench.CallReference(bench.Function("contactless-card/configure").With(setUp.ToMessage()));
        var readId = CardFixture.MessageOf(CardFixture.Command(CardFormat.Read, 0, 4));
        var y = (RealStream)bench.CallReference(bench.Function("contactless-card/probe", "trace=y").With(readId));
        int good = CountGood(y.Samples, setUp, count, CardController.Id, bench.Trial.Random, bench.CallReference);
        bench.Record.Compare($"good replies of {count}: reference, shared antenna, field on", good, "replies");
    }

    private static byte[] Parse(string hex) => Convert.FromHexString(hex.Replace(" ", "", StringComparison.Ordinal));

    private static byte[] WriteCommand(string value, int address) =>
        CardFixture.Command(CardFormat.Write, address, Parse(value)[0]);

    private static bool Is(CsvRow row, string column, string yes, string no) => row.Read(column, text =>
        text == yes || (text == no ? false : throw new InputException($"'{text}' is neither {yes} nor {no}")));

    private int CountGood(
        float[] y, CardSetUp setUp, int count, byte[] data, SeededRandom random, Func<FunctionCall, DataStream> run)
    {
        var receiver = bench.Function(
            "contactless-card/reader-rx",
            $"pfsel={(setUp.Reader.Psk ? 1 : 0)}, txsel={(setUp.Reader.OnChange ? 1 : 0)}, field={setUp.Field}");
        float[] reply = y[CardFormat.ReplySample..];
        byte[] frame = CardFormat.Frame(data);
        RealStream Noisy() => new(Awgn.Apply(reply, setUp.NoiseVolts * setUp.NoiseVolts, random));
        return Enumerable.Range(0, count).Count(_ => ((BitStream)run(receiver.With(Noisy()))).Bits.SequenceEqual(frame));
    }

    private void MeasureReply(string name, string expected) => bench.MeasureWorst($"wrong {name}", "", Limit.AtMost(0), trial =>
    {
        var answer = trial.Answer;
        string got = answer["status"].OneOf("ok", "no-reply") == "ok" ? Convert.ToHexString(answer["data"].Bytes()) : "no-reply";
        return (got == expected ? 0 : 1, $"expected {expected}, got {got}");
    });
}
