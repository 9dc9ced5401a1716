using System.CommandLine;
using TestBench.Drivers.Rigs;

namespace TestBench.Cli.Commands;

internal static class InitCommand
{
    public static Command Create()
    {
        Argument<string> file =
            new("file") { Description = "The rig file to write", DefaultValueFactory = _ => CommonOptions.DefaultRigFile };
        Option<string> driver = new("--driver")
        {
            Description = $"How the device is reached: {string.Join(", ", RigTemplate.Drivers)}",
            HelpName = "name",
            DefaultValueFactory = _ => "simulated",
        };
        Command command =
            new("init", CommonOptions.WithExamples("Writes a commented rig file to start from.", "init --driver link")) { file,
                driver };
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(file);
            RigTemplate.Write(path, parsed.GetRequiredValue(driver));
            Console.WriteLine($"Wrote {path}. Edit it, then: testbench run psk-tcm --rig {path}");
        });
        return command;
    }
}
