using System.Diagnostics;
using TestBench.Reports;
using TestBench.Reports.Evidence;
using TestBench.Reports.Folder;
using TestBench.Reports.Record;
using TestBench.Tests.Support;
using static TestBench.Reports.Record.Verdict;
using static TestBench.Tests.Reports.SampleRun;

namespace TestBench.Tests.Reports.Evidence;

internal sealed class VerificationTests
{
    private static readonly string[] Ecdsa = ["-algorithm", "EC", "-pkeyopt", "ec_paramgen_curve:P-256"];

    [Test]
    public void One_changed_byte_in_any_file_is_found([Values] bool withSignature)
    {
        using var scratch = new ScratchFolder();
        using var key = withSignature ? SigningKey.LoadPrivate(NewKey(scratch, "lab.pem", Ecdsa)) : null;
        string run = scratch.PathOf("run");
        Write(run, Header(2), Rows(Pass, Fail), key);
        Assert.That(Verification.Of(run).Findings, Is.Empty);

        foreach (string path in Directory.GetFiles(run, "*", SearchOption.AllDirectories))
        {
            byte[] intact = File.ReadAllBytes(path);
            int[] places = Path.GetFileName(path).StartsWith("manifest", StringComparison.Ordinal)
                ? [0, 1, 2, 3, 63, 64, 65, 66, intact.Length - 1]
                : [intact.Length / 2];
            foreach (int place in places)
            {
                // Bit 5 turns a hex digit into its capital, which a lenient reader would take for the same.
                File.WriteAllBytes(path, [.. intact[..place], (byte)(intact[place] ^ 0x20), .. intact[(place + 1)..]]);
                Assert.That(Verification.Of(run).Holds, Is.False, $"{path}, byte {place}");
            }

            File.WriteAllBytes(path, intact);
        }
    }

    [Test]
    public void Each_changed_missing_and_added_file_is_named()
    {
        using var scratch = new ScratchFolder();
        Write(scratch.Root, Header(1), Rows(Pass));
        scratch.Write("evidence/demo/REQ-01/row0/output.bits", "0");
        scratch.Write("evidence/.hidden", "");
        File.Delete(scratch.PathOf("junit.xml"));

        Assert.That(
            Verification.Of(scratch.Root).Findings.Select(finding => finding.ToString()),
            Is.EquivalentTo(["changed: evidence/demo/REQ-01/row0/output.bits", "missing: junit.xml", "added: evidence/.hidden"]));
        Assert.That(() => RunFolder.Render(scratch.Root), Throws.TypeOf<ReportException>().With.Message.Contains("was altered"));
    }

    [TestCase(
        "journal.jsonl", "\"verdict\":\"fail\"", "\"verdict\":\"pass\"", "recorded as pass, but 7 % against ≤ 5 % gives fail")]
    [TestCase("run.json", "\"verdict\": \"fail\"", "\"verdict\": \"pass\"", "not those of the journal")]
    [TestCase("evidence/inputs/demo/accuracy.feature", "accuracy", "whatever", "the journal has another hash")]
    public void A_forgery_under_a_new_manifest_is_found_from_the_record(string file, string honest, string forged, string finding)
    {
        using var scratch = new ScratchFolder();
        Write(scratch.Root, Header(1), Rows(Fail));
        scratch.Write(file, File.ReadAllText(scratch.PathOf(file)).Replace(honest, forged, StringComparison.Ordinal));
        Manifest.Seal(scratch.Root, key: null);
        Assert.That(Verification.Of(scratch.Root).Findings.Select(found => found.ToString()), Has.Some.Contains(finding));
    }

    [TestCase("-algorithm", "EC", "-pkeyopt", "ec_paramgen_curve:P-256")]
    [TestCase("-algorithm", "RSA", "-aes256", "-pass", "pass:secret")]
    [Category(Needs.OutsideProgram)]
    public void Openssl_and_sha256sum_check_a_signed_folder(params string[] keyOptions)
    {
        using var scratch = new ScratchFolder();
        using var key = SigningKey.LoadPrivate(NewKey(scratch, "lab.pem", keyOptions), "secret");
        Write(scratch.PathOf("run"), Header(1), Rows(Pass), key);

        Run(scratch.Root, "openssl", "pkey", "-in", "lab.pem", "-passin", "pass:secret", "-pubout", "-out", "lab.pub");
        Run(
            scratch.Root, "openssl", "dgst", "-sha256", "-verify", "lab.pub", "-signature", "run/manifest.sha256.sig",
            "run/manifest.sha256");
        Run(scratch.PathOf("run"), "sha256sum", "--check", "--strict", "manifest.sha256");
        Run(
            scratch.Root, "openssl", "req", "-x509", "-key", "lab.pem", "-passin", "pass:secret", "-subj", "/CN=Bench 2", "-out",
            "lab.crt");
        foreach (string name in (string[])["lab.pub", "lab.crt"])
        {
            using var trusted = SigningKey.LoadPublic(scratch.PathOf(name));
            Assert.That(Verification.Of(scratch.PathOf("run"), trusted).Findings, Is.Empty);
        }
    }

    [Test]
    public void Only_the_key_given_is_trusted()
    {
        using var scratch = new ScratchFolder();
        using var lab = SigningKey.LoadPrivate(NewKey(scratch, "lab.pem", Ecdsa));
        using var forger = SigningKey.LoadPrivate(NewKey(scratch, "forger.pem", Ecdsa));
        Write(scratch.PathOf("forged"), Header(1), Rows(Pass), forger);
        Write(scratch.PathOf("unsigned"), Header(1), Rows(Pass));

        Assert.That(Verification.Of(scratch.PathOf("forged"), lab).Findings.Single().Kind, Is.EqualTo(FindingKind.Signature));
        Assert.That(Verification.Of(scratch.PathOf("unsigned"), lab).Findings.Single().Kind, Is.EqualTo(FindingKind.Signature));
        Assert.That(Verification.Of(scratch.PathOf("forged")).Meaning, Does.Contain("no more than an unsigned folder"));
        Assert.That(Verification.Of(scratch.PathOf("unsigned")).Meaning, Does.Contain("does not show who made"));
        Assert.That(
            () => RunFolder.Render(scratch.PathOf("forged")),
            Throws.TypeOf<ReportException>().With.Message.Contains("void the signature"));
    }

    [TestCase("not one ECDSA or RSA key", "-algorithm", "ed25519")]
    [TestCase("too weak", "-algorithm", "RSA", "-pkeyopt", "rsa_keygen_bits:1024")]
    [TestCase("is wrong", "-algorithm", "EC", "-pkeyopt", "ec_paramgen_curve:P-256", "-aes256", "-pass", "pass:other")]
    public void A_key_that_cannot_sign_is_refused(string message, params string[] keyOptions)
    {
        using var scratch = new ScratchFolder();
        string path = NewKey(scratch, "key.pem", keyOptions);
        Assert.That(
            () => SigningKey.LoadPrivate(path, "secret"), Throws.TypeOf<ReportException>().With.Message.Contains(message));
    }

    private static string NewKey(ScratchFolder scratch, string name, string[] options)
    {
        Run(scratch.Root, "openssl", ["genpkey", .. options, "-out", name]);
        return scratch.PathOf(name);
    }

    private static void Run(string folder, string program, params string[] arguments) =>
        OutsideProgram.Run(new ProcessStartInfo(program, arguments) { WorkingDirectory = folder }).Succeeded();
}
