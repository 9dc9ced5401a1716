using System.CommandLine;
using TestBench.Farm;
using TestBench.Reports.Record;
using TestBench.Runner.Execution;

namespace TestBench.Cli.Commands;

internal static class WorkerCommand
{
    public static Command Create()
    {
        var (rig, farm) = (CommonOptions.Rig(), new FarmOptions(required: true));
        Option<string> name =
            new("--name") { Description = "Names this rig in the results. By default: the host's name and the process ID" };
        Command command = new("worker", CommonOptions.WithExamples(
            "Offers a rig to a farm, until it is interrupted.",
            "worker --rig bench2.json --name bench-2 --farm nats://127.0.0.1:4222"))
        {
            rig, name,
        };
        farm.AddTo(command);
        command.SetAction(parsed =>
        {
            using var interruption = new Interruption();
            string host = string.Concat(Environment.MachineName.Where(char.IsAsciiLetterOrDigit).Take(40));
            var worker = new Worker(
                parsed.GetValue(name) ?? $"{host}-{Environment.ProcessId}",
                () => Load(parsed.GetValue(rig)),
                line => Console.WriteLine(Wording.Plain(line)));
            worker.ServeAsync(farm.Address(parsed)!, interruption.Token).GetAwaiter().GetResult();
        });
        return command;
    }

    private static LoadedRig Load(string? path)
    {
        var rig = CommonOptions.FindRig(path);
        return new LoadedRig(rig, BuiltIn.LibraryWithStepsOf(rig));
    }
}
