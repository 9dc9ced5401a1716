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
    // A RootCommand would take its name from the assembly, which is not what the user types.
    public static Command Commands() => new(
        "testbench", "Tests a modem against its specification and keeps the evidence. Start with: testbench run psk-tcm")
    {
        new HelpOption(),
        new VersionOption(),
        RunCommand.Create(),
        StationCommand.Create(),
        ListCommand.Create(),
        StepsCommand.Create(),
        CallCommand.Create(),
        QualifyCommand.Create(),
        MeasureCommand.Create(),
        InitCommand.Create(),
        DoctorCommand.Create(),
        SimulateCommand.Create(),
        ReportCommand.Create(),
        VerifyCommand.Create(),
        CompareCommand.Create(),
        LotCommand.Create(),
        SweepCommand.Create(),
        MergeCommand.Create(),
        WorkerCommand.Create(),
    };

    private static int Main(string[] args)
    {
        Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

        // Tags start with @, which would otherwise name a response file.
        var parsed = Commands().Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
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
