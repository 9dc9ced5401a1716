using System.CommandLine;
using TestBench.Cli.Output;
using TestBench.Drivers.Rigs;
using TestBench.Reports.Record;

namespace TestBench.Cli.Commands;

internal static class DoctorCommand
{
    public static Command Create()
    {
        var rigFile = CommonOptions.Rig();
        Command command = new("doctor", CommonOptions.WithExamples(
            "Reaches all equipment of a rig, and says how to mend what is wrong. Exits 2 if anything is.",
            "doctor --rig board.json"))
        {
            rigFile,
        };
        command.SetAction(parsed =>
        {
            using var interruption = new Interruption();
            var rig = CommonOptions.FindRig(parsed.GetValue(rigFile));
            var findings = new List<RigFinding>();
            Console.WriteLine(rig.Path is null ? "There is no rig file; 'testbench init' writes one." : $"Checking {rig.Path}");
            foreach (var finding in RigCheck.Run(rig, rig.Catalog, interruption.Token))
            {
                findings.Add(finding);
                var (colour, label) = finding.Health switch
                {
                    Health.Good => (Verdict.Pass, "ok   "),
                    Health.Doubtful => (Verdict.Inconclusive, "note "),
                    _ => (Verdict.Error, "ERROR"),
                };
                Terminal.Line(colour, label, finding.Text);
            }

            int problems = findings.Count(finding => finding.Health == Health.Broken);
            Console.WriteLine(problems == 0 ? "The rig is ready." : $"The rig has {Wording.Count(problems, "problem")}.");
            return problems == 0 ? 0 : Verdict.Error.ExitCode();
        });
        return command;
    }
}
