using TestBench.Tests.Support;

namespace TestBench.Tests.Cli;

internal sealed class VerifyCommandTests
{
    [Test]
    public void A_run_signed_through_the_rig_verifies_until_a_byte_changes()
    {
        using var scratch = new ScratchFolder();
        var (secret, shared) = (scratch.PathOf("lab.pem"), scratch.PathOf("lab-public.pem"));
        OutsideProgram.Run("openssl", "genpkey", "-algorithm", "EC", "-pkeyopt", "ec_paramgen_curve:P-256", "-out", secret)
            .Succeeded();
        OutsideProgram.Run("openssl", "pkey", "-in", secret, "-pubout", "-out", shared).Succeeded();
        scratch.Write("benchrig.json", """
            { "certificate": { "signingKey": "lab.pem" }, "equipment": { "s": { "driver": "simulated" } }, "functions": { "*": "s" } }
            """);
        scratch.TestBench("run", "psk-tcm", "--tags", "@PTC-02", "--out", "run").Succeeded();
        Assert.That(
            scratch.TestBench("verify", "run", "--key", shared).Succeeded().Output, Does.Contain("signed by the key given"));

        File.AppendAllText(scratch.PathOf("run/report.html"), " ");
        var altered = scratch.TestBench("verify", "run", "--key", shared);
        Assert.That(altered.ExitCode, Is.EqualTo(1));
        Assert.That(altered.Output, Does.Contain("changed: report.html"));
    }
}
