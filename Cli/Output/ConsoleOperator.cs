using TestBench.Drivers.Transports;
using TestBench.Reports.Record;
using TestBench.Runner.Execution;

namespace TestBench.Cli.Output;

/// <summary>Asks the person at the terminal. It takes a word, so that a stray Enter confirms nothing.</summary>
internal static class ConsoleOperator
{
    public static bool IsPresent => !Console.IsInputRedirected;

    public static OperatorAnswer Ask(string instruction, CancellationToken cancel)
    {
        while (true)
        {
            cancel.ThrowIfCancellationRequested();

            // On stderr, which stays on the terminal when the results go into a pipe.
            Console.Error.WriteLine($"OPERATOR: {Wording.Plain(instruction)}");
            Console.Error.WriteLine("Then type 'done' or 'skip', and a remark if you like.");
            string line = Background.Run(Console.ReadLine).WaitAsync(cancel).GetAwaiter().GetResult() ?? "skip: end of input";
            if (line.Trim().Split(' ', ',', ':', '.')[0].ToUpperInvariant() is ("DONE" or "SKIP") and var word)
            {
                return new OperatorAnswer(word == "DONE", line.Trim());
            }
        }
    }
}
