using TestBench.Drivers.Transports;
using TestBench.Reports.Record;
using TestBench.Runner.Execution;

namespace TestBench.Cli.Output;

/// <summary>Asks the person at the terminal, until a line is an answer.</summary>
internal static class ConsoleOperator
{
    public static bool IsPresent => !Console.IsInputRedirected;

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
