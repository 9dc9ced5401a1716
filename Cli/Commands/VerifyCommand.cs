using System.CommandLine;
using TestBench.Cli.Output;
using TestBench.Reports.Evidence;
using TestBench.Reports.Record;

namespace TestBench.Cli.Commands;

internal static class VerifyCommand
{
    public static Command Create()
    {
        Argument<string> folder = new("folder") { Description = "A run folder" };
        Option<string> key =
            new("--key") { Description = "The lab's public key or X.509 certificate, as PEM", HelpName = "file" };
        Command command = new("verify", CommonOptions.WithExamples(
            "Checks a run folder's files, signature and verdicts. Exits 0 if it is intact, whatever its verdict, and 1 if not.",
            "verify runs/nightly --key lab-public.pem"))
        {
            folder, key,
        };
        command.SetAction(parsed =>
        {
            using var trusted = parsed.GetValue(key) is { } path ? SigningKey.LoadPublic(path) : null;
            var check = Verification.Of(parsed.GetRequiredValue(folder), trusted);
            if (!check.Holds)
            {
                check.Findings.ToList().ForEach(Console.WriteLine);
                Terminal.Line(Verdict.Fail, "NOT VERIFIED:", $"{Wording.Count(check.Findings.Count, "finding")}.");
                return 1;
            }

            Terminal.Line(
                Verdict.Pass, "Verified:", "every file matches the manifest, and every verdict follows from its measurements.");
            Console.WriteLine(Wording.Plain($"Run {check.Run!.Header.Id}, {Wording.Count(check.FileCount, "file")}, "
                + $"verdict {check.Run.Standing.Word()}."));
            check.Run.Caveats.ToList().ForEach(caveat => Terminal.Line(Verdict.Inconclusive, "Note:", caveat));
            Console.WriteLine(check.Meaning);
            return 0;
        });
        return command;
    }
}
