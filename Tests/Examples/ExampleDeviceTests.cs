using TestBench.Reports.Record;
using TestBench.Tests.Support;

namespace TestBench.Tests.Examples;

/// <summary>The devices under examples/, which share no code with the engine.</summary>
internal sealed class ExampleDeviceTests
{
    [Test]
    public void The_Verilog_encoder_passes_until_one_tap_is_wrong()
    {
        using var scratch = new ScratchFolder();
        scratch.CopyExample("verilog-encoder");
        scratch.Make();
        Assert.That(Run(scratch, "@PTC-02").Distinct(), Is.EqualTo([Verdict.Pass, Verdict.NotTested]), "it has no block code");

        scratch.Write("psk_tcm_encoder.v", File.ReadAllText(scratch.PathOf("psk_tcm_encoder.v")).Replace("7'o133", "7'o137"));
        scratch.Make("--always-make");
        var run = scratch.TestBench("run", "psk-tcm", "--tags", "@PTC-02");

        // That tap feeds c, the lowest bit of a label.
        Assert.That(run.ExitCode, Is.EqualTo(1), run.AllText);
        Assert.That(
            run.Output, Does.Contain("FAIL PTC-02").And.Contain("first differing bit: bit 0").And.Not.Contain("Simulated"));
    }

    [Test]
    public void The_Verilog_encoder_synthesises_with_no_latch() => OutsideProgram.Run(
        "yosys", "-q", "-p", "synth -noabc -top psk_tcm_encoder; check -assert; select -assert-none t:*LATCH*",
        Repository.PathOf("examples/verilog-encoder/psk_tcm_encoder.v")).Succeeded();

    [Test]
    public void The_libfec_decoder_recovers_every_rotation_behind_the_firmware_on_a_pty()
    {
        using var scratch = new ScratchFolder();
        scratch.CopyExample("libfec-decoder");
        using var board = scratch.Serve();

        Assert.That(
            Run(scratch, "@PTC-05").Where(verdict => verdict != Verdict.NotTested), Is.Not.Empty.And.All.EqualTo(Verdict.Pass));
    }

    [Test]
    public void The_first_board_passes_for_the_order_that_it_has()
    {
        using var scratch = new ScratchFolder();
        scratch.CopyExample("first-board");
        using var board = scratch.Serve();

        Assert.That(Run(scratch, "@PTC-01"), Is.EqualTo([Verdict.Pass, Verdict.NotTested, Verdict.Pass, Verdict.NotTested]));
    }

    [TestCase("0133", Verdict.Pass)]
    [TestCase("0137", Verdict.Fail)]
    [Category(Needs.OutsideProgram)]
    public void The_encoder_on_a_Cortex_M_passes_only_with_the_right_taps(string taps, Verdict verdict)
    {
        using var scratch = new ScratchFolder();
        scratch.CopyExample("cortex-m");
        scratch.Write("encoder.c", File.ReadAllText(scratch.PathOf("encoder.c")).Replace("0133", taps));
        using var board = scratch.Serve();

        // The last scenario, with its 198000 bits, takes too long through an emulated UART.
        var records = Scenarios.Run(Scenarios.Of("psk-tcm", "@PTC-02").Take(5), scratch.PathOf("benchrig.json"));

        Assert.That(records.Select(record => record.Verdict), Has.Exactly(5).Items.And.All.EqualTo(verdict));
    }

    private static Verdict[] Run(ScratchFolder scratch, string tags) =>
        [.. Scenarios.Run(Scenarios.Of("psk-tcm", tags), scratch.PathOf("benchrig.json")).Select(record => record.Verdict)];
}
