using System.Diagnostics;
using System.Text.Json.Nodes;
using TestBench.Cli;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Routing;
using TestBench.Engine.Cards;
using TestBench.Engine.Functions;
using TestBench.Engine.Systems;
using TestBench.Engine.Systems.SmartCard;
using TestBench.Reports.Folder;
using TestBench.Reports.Record;
using TestBench.Runner.Execution;
using TestBench.StepDefinitions.Suites.SmartCard;
using TestBench.Tests.Support;

namespace TestBench.Tests.Suites;

/// <summary>The suite on cards that lawfully lack something, on outside cards, and on the ATRs of real ones.</summary>
internal sealed class SmartCardTests
{
    [TestCase("3B021050", "13 14 17 18 19 20 21 22", TestName = "A card that offers only T=0")]
    [TestCase("3B951381018073FF01000B", "13 14 15 16", TestName = "A card that offers only T=1")]
    [TestCase("3B9011910131FE459B", "13 14 15 16", TestName = "A card in its specific mode")]
    public void What_a_card_does_not_offer_is_not_tested(string atr, string untested)
    {
        var records = Run(new ReferenceCard { Atr = Convert.FromHexString(atr) });

        Assert.That(NumbersWith(Verdict.NotTested, records), Is.EqualTo(untested));
        Assert.That(records.Select(record => record.Verdict), Is.All.AnyOf(Verdict.Pass, Verdict.NotTested));
    }

    [Test]
    public void A_card_with_no_file_and_no_challenge_does_not_fail_and_does_not_pass_in_full()
    {
        var records = Run(new ReferenceCard { Application = new Empty() });

        Assert.That(NumbersWith(Verdict.NotTested, records), Is.EqualTo("09 10 11 19"));
        Assert.That(records.Select(record => record.Verdict), Is.All.AnyOf(Verdict.Pass, Verdict.NotTested));
    }

    [Test]
    public void An_answer_that_leaves_out_a_turn_fails_every_dialogue()
    {
        static DataStream Shortened(FunctionCall call, DataStream good)
        {
            var turns = (JsonArray)((MessageStream)good).Json!["turns"]!;
            turns.RemoveAt(turns.Count - 1);
            return good;
        }

        var records = Run(new ReferenceCard().ChangingAnswers(function => function != SmartCardSystem.Reset, Shortened));

        Assert.That(NumbersWith(Verdict.Pass, records), Is.EqualTo("01 02 03 04"));
    }

    // The counts are those of version 1.6.2, found by a separate program.
    [TestCase("01", 92)]
    [TestCase("02", 14)]
    [TestCase("03", 198)]
    [Category(Needs.OutsideProgram)]
    public void The_public_list_of_pcsc_tools_has_this_many_failures(string number, int failures)
    {
        var atrs = File.ReadLines(Repository.PathOf("artifacts/unpacked/usr/share/pcsc/smartcard_list.txt"))
            .Where(line => line is ['3', ..] && line.All(letter => char.IsAsciiHexDigit(letter) || letter == ' '))
            .Select(line => new AnswerToReset(Convert.FromHexString(line.Replace(" ", "")))).ToList();
        bool Fails(AnswerToReset atr) => (number, atr.FrameProblems().Any()) switch
        {
            ("01", var isBroken) => isBroken,
            ("02", false) => atr.Problems.Concat(AtrRules.OrderProblems(atr)).Concat(AtrRules.ClassProblems(atr)).Any(),
            ("03", false) => AtrRules.HistoryProblems(atr.HistoricalBytes).Any(),
            _ => false,
        };

        Assert.That(atrs.Count(Fails), Is.EqualTo(failures));
    }

    [Test]
    [Category(Needs.OutsideProgram)]
    public void The_virtual_card_gets_the_verdicts_that_the_page_gives()
    {
        using var scratch = new ScratchFolder();
        string[] command =
        [
            Repository.PathOf("examples/virtual-card/with-card.sh"), Repository.PathOf("artifacts/unpacked"),
            .. TestBenchCli.Command, "run", "smart-card", "--rig", Repository.PathOf("examples/virtual-card/benchrig.json"),
            "--out", "out", "--tags", "@CRD-01 or @CRD-05 or @CRD-06 or @CRD-09 or @CRD-15",
        ];

        var run = OutsideProgram.Run(new ProcessStartInfo("bash", command) { WorkingDirectory = scratch.Root });

        var records = RunFolder.Read(scratch.PathOf("out")).Scenarios;
        Assert.That(NumbersWith(Verdict.Pass, records), Is.EqualTo("01 05 06"), run.AllText);
        Assert.That(Wording.Reason(records.Single(record => record.Verdict == Verdict.Fail)), Does.Contain("got 9000"));
        Assert.That(NumbersWith(Verdict.Error, records), Is.EqualTo("09"), run.AllText);
        Assert.That(NumbersWith(Verdict.NotTested, records), Is.EqualTo("15"), run.AllText);
    }

    [Test]
    public void Init_writes_the_suites_rigs()
    {
        using var scratch = new ScratchFolder();

        scratch.TestBench("init", "smart-card").Succeeded();
        scratch.TestBench("init", "smart-card", "raw.json", "--driver", "phoenix").Succeeded();
        var mistyped = scratch.TestBench("init", "smart-card", "other.json", "--driver", "link");

        string DriverIn(string file) => Rig.Load(scratch.PathOf(file), BuiltInSystems.Catalog).Equipment.Single().Driver;
        Assert.That((DriverIn("benchrig.json"), DriverIn("raw.json")), Is.EqualTo(("pcsc", "phoenix")));
        Assert.That((mistyped.ExitCode, File.Exists(scratch.PathOf("other.json"))), Is.EqualTo((2, false)));
    }

    private static string NumbersWith(Verdict verdict, IEnumerable<ScenarioRecord> records) => string.Join(
        ' ', records.Where(each => each.Verdict == verdict).Select(each => each.Requirements[0][^2..]).Distinct().Order());

    private static List<ScenarioRecord> Run(IModem card)
    {
        var context = new RunContext(Rig.Simulated(BuiltInSystems.Catalog), 1) { Variant = _ => card };
        using var device = new DeviceUnderTest(context.Rig);
        var runner = new ScenarioRunner(BuiltIn.Library.Vocabulary);
        return [.. Scenarios.Of("smart-card").Select(scenario => runner.Run(context, device, scenario).Record)];
    }

    private sealed class Empty : CardApplication
    {
        public override byte[] Execute(CommandApdu command) =>
            command.Instruction == CommandApdu.Select ? [0x6A, 0x82] : [0x6D, 0x00];
    }
}
