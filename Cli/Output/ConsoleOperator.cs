using TestBench.Drivers.Rigs;
using TestBench.Drivers.Transports;
using TestBench.Engine;
using TestBench.Reports.Record;
using TestBench.Runner.Execution;

namespace TestBench.Cli.Output;

/// <summary>Asks the person at the terminal, until a line is an answer.</summary>
internal static class ConsoleOperator
{
    public static bool IsPresent => !Console.IsInputRedirected;

    /// <summary>A barcode scanner types the number and then Enter.</summary>
    public static string AskSerial(UnitSettings unit)
    {
        while (true)
        {
            Console.Error.Write("Serial number: ");
            string line = Console.ReadLine() ?? throw new InputException("the rig wants a serial number; give --serial");
            try
            {
                return unit.CheckedSerial(line);
            }
            catch (InputException e)
            {
                Console.Error.WriteLine(Wording.Plain($"That is no answer: {e.Message}."));
            }
        }
    }

    public static OperatorAnswer Ask(OperatorQuestion question, CancellationToken cancel)
    {
        while (true)
        {
            cancel.ThrowIfCancellationRequested();

            // On stderr, which stays on the terminal when the results go into a pipe.
            Console.Error.WriteLine($"OPERATOR: {Wording.Plain(question.Text)}");
            Console.Error.WriteLine(Wording.Plain(question.Hint));
            string line = Background.Run(Console.ReadLine).WaitAsync(cancel).GetAwaiter().GetResult() ?? "skip: end of input";
            if (question.Accept(line) is { } answer)
            {
                return answer;
            }

            Console.Error.WriteLine(Wording.Plain($"That is no answer: {question.Objection(line)}."));
        }
    }
}
