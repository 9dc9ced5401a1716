using System.CommandLine;
using System.CommandLine.Help;
using System.Text;
using TestBench.Cli.Commands;
using TestBench.Cli.Output;
using TestBench.Drivers;
using TestBench.Reports.Record;
using TestBench.Runner.Execution;

namespace TestBench.Cli;

internal static class Program
{
    private static readonly (string Name, Func<Command> Create)[] Subcommands =
    [
        ("run", RunCommand.Create),
        ("station", StationCommand.Create),
        ("list", ListCommand.Create),
        ("steps", StepsCommand.Create),
        ("call", CallCommand.Create),
        ("qualify", QualifyCommand.Create),
        ("measure", MeasureCommand.Create),
        ("init", InitCommand.Create),
        ("doctor", DoctorCommand.Create),
        ("simulate", SimulateCommand.Create),
        ("report", ReportCommand.Create),
        ("verify", VerifyCommand.Create),
        ("compare", CompareCommand.Create),
        ("lot", LotCommand.Create),
        ("sweep", SweepCommand.Create),
        ("merge", MergeCommand.Create),
        ("worker", WorkerCommand.Create),
    ];

    /// <param name="wanted">If this names a command, the others are left out, since some take long to set up.</param>
    public static Command Commands(string? wanted = null)
    {
        // A RootCommand would take its name from the assembly, which is not what the user types.
        const string Summary =
            "Tests a modem against its specification and keeps the evidence. Start with: testbench run psk-tcm";
        Command root = new("testbench", Summary) { new HelpOption(), new VersionOption() };
        var named = Array.FindAll(Subcommands, command => command.Name == wanted);
        foreach (var command in named.Length > 0 ? named : Subcommands)
        {
            root.Add(command.Create());
        }

        return root;
    }

    private static int Main(string[] args)
    {
        if (args is ["run", ..])
        {
            WarmUp.ForRun();
        }

        Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

        // Tags start with @, which would otherwise name a response file.
        var parsed = Commands(args.FirstOrDefault()).Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        try
        {
            // Exit code 1 means that the device failed, so a wrong command line must not give it.
            int code = parsed.Invoke(
                new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
            return parsed.Action is System.CommandLine.Invocation.ParseErrorAction ? Verdict.Error.ExitCode() : code;
        }
        catch (Exception e)
        {
            string[] lines = $"testbench: {Wording.Lines(Mishap.Explain(e))}".Split('\n');
            Array.ForEach(lines, line => Console.Error.WriteLine(Terminal.Fitted(line)));
            return (e is WrongAnswerException ? Verdict.Fail : Verdict.Error).ExitCode();
        }
    }
}
