using System.CommandLine;
using TestBench.Drivers.Rigs;
using TestBench.Engine;
using TestBench.Engine.Text;
using TestBench.Runner.Specifications;

namespace TestBench.Cli.Commands;

internal static class InitCommand
{
    private const string UsualDriver = "simulated", UsualSuite = "psk-tcm";

    private static IEnumerable<SuiteDescription> SuitesWithRigs =>
        BuiltIn.Library.Suites.Where(suite => suite.StartingRigs.Count > 0);

    public static Command Create()
    {
        Argument<string[]> words = new("suite and file")
        {
            Description = $"A suite that brings its own rigs, if any; then the file to write ({CommonOptions.DefaultRigFile})",
            Arity = new ArgumentArity(0, 2),
        };
        Option<string> driver = new("--driver") { HelpName = "name" };
        string summary = CommonOptions.WithExamples("Writes a commented rig file to start from.", "init --driver link");
        Command command = new("init", summary) { words, driver };

        // Every command is built at each start, and only this one's help needs the suites read.
        driver.Description = Environment.GetCommandLineArgs().Contains(command.Name) ? DescribeDrivers() : null;
        command.SetAction(parsed => Write(parsed.GetValue(words) ?? [], parsed.GetValue(driver)));
        return command;
    }

    private static string DescribeDrivers()
    {
        var ofSuites = SuitesWithRigs.Select(suite => $"For {suite.Id}: {string.Join(", ", suite.StartingRigs)}");
        string general = $"How the device is reached; the first is the default: {string.Join(", ", RigTemplate.Drivers)}";
        return string.Join('\n', ofSuites.Prepend(general));
    }

    private static void Write(string[] words, string? driver)
    {
        var suite = SuitesWithRigs.FirstOrDefault(each => each.Id == words.FirstOrDefault());
        if (suite is null && words.Length > 1)
        {
            throw new InputException(Spelling.Unknown("suite with rigs", words[0], SuitesWithRigs.Select(each => each.Id)));
        }

        string path = words.ElementAtOrDefault(suite is null ? 0 : 1) ?? CommonOptions.DefaultRigFile;
        if (suite is null)
        {
            RigTemplate.Write(path, driver ?? UsualDriver);
        }
        else
        {
            RigTemplate.WriteText(path, StartingRig(suite, driver ?? suite.StartingRigs[0]));
        }

        Console.WriteLine($"Wrote {path}. Edit it, then: testbench run {suite?.Id ?? UsualSuite} --rig {path}");
    }

    private static string StartingRig(SuiteDescription suite, string name) => suite.StartingRigs.Contains(name)
        ? suite.StartingRig(name)
        : throw new InputException($"{suite.Id}: {Spelling.Unknown("driver", name, suite.StartingRigs)}");
}
