using System.Diagnostics;
using TestBench.Cli;
using TestBench.Drivers.Simulators;
using TestBench.Reports.Folder;
using TestBench.Reports.Record;
using TestBench.Tests.Support;

namespace TestBench.Tests.Cli;

internal sealed class OperatorTests
{
    [Test]
    public void On_a_terminal_the_run_waits_for_the_operator_and_records_the_answer()
    {
        using var bench = new SimulatedBench(TestRigs.Wire);
        using var terminal = new PseudoTerminal();
        using var scratch = new ScratchFolder();
        scratch.Write("benchrig.json", new SimulatedRigs(bench).Pn532);
        string[] arguments = ["run", Repository.PathOf("examples/nfc-card"), "--tags", "@CARD-05", "--out", "out"];
        using var run = new BackgroundProgram(
            new ProcessStartInfo("sh", ["-c", $"exec \"$@\" <> {terminal.Path}", "sh", .. TestBenchCli.Command, .. arguments])
            {
                WorkingDirectory = scratch.Root,
            });

        run.WaitUntil(() => run.Text.Contains("OPERATOR: hold the card"));
        terminal.Write("\n"u8);
        run.WaitUntil(() => run.Text.Split("OPERATOR: hold the card").Length == 3);
        bench.Card.Present = false;
        terminal.Write("done, at 21 cm\n"u8);
        run.WaitUntil(() => run.Text.Contains("OPERATOR: put the card back"));
        terminal.Write("skip\n"u8);

        Assert.That(run.ExitCode(), Is.EqualTo(2), run.Text);
        var record = RunFolder.Read(scratch.PathOf("out")).Scenarios.Single();
        Assert.That(
            (record.Verdict, record.Message), Is.EqualTo((Verdict.NotTested, "the operator did not put the card back (skip)")));
        Assert.That(
            record.Measurements().Select(found => (found.Value, found.Verdict)),
            Is.EqualTo([(1.0, Verdict.Pass), (0.0, Verdict.Pass)]));
        Assert.That(File.ReadAllText(scratch.PathOf("out/report.html")), Does.Contain("answered: done, at 21 cm"));
        Assert.That(
            File.ReadAllText(scratch.PathOf($"out/{record.Evidence.Single().Path}")), Does.Contain("answered: done, at 21 cm"));
    }

    [Test]
    public void Every_report_marks_what_the_operator_has_given()
    {
        using var terminal = new PseudoTerminal();
        using var scratch = new ScratchFolder();
        string[] arguments = ["run", Repository.PathOf("examples/operator"), "--out", "out"];
        terminal.Write("done\npass\n95\n95 mA\n7300 mV\n"u8);

        OutsideProgram.Run(
            new ProcessStartInfo("sh", ["-c", $"exec \"$@\" <> {terminal.Path}", "sh", .. TestBenchCli.Command, .. arguments])
            {
                WorkingDirectory = scratch.Root,
            }).Succeeded();

        var measured = RunFolder.Read(scratch.PathOf("out")).Scenarios.SelectMany(scenario => scenario.Measurements());
        Assert.That(measured.Select(found => (found.Value, found.ByOperator)), Is.EqualTo([(1, true), (95, true), (7.3, true)]));
        string[] reports =
        [
            .. new[] { "report.html", "junit.xml", "measurements.csv" }.Select(name => scratch.PathOf($"out/{name}"))
                .Concat(Directory.GetFiles(scratch.PathOf("out/allure-results"), "*-result.json")).Select(File.ReadAllText),
            OutsideProgram.Run("pdftotext", scratch.PathOf("out/certificate.pdf"), "-").Succeeded().Output,
        ];
        Assert.That(reports, Has.Length.AtLeast(6).And.All.Contain(Wording.ByOperator));
    }
}
