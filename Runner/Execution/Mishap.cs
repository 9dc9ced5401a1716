using TestBench.Drivers;
using TestBench.Engine;
using TestBench.Reports;

namespace TestBench.Runner.Execution;

/// <summary>Puts an exception that nobody foresaw into words for a user, who knows none of our types.</summary>
internal static class Mishap
{
    private const string DebugVariable = "TESTBENCH_DEBUG";

    /// <summary>The same for any exception. Those that we throw have their words already.</summary>
    public static string Explain(Exception e) => e switch
    {
        InputException or BenchException or NotTestedException or WrongAnswerException or ReportException => e.Message,
        IOException or UnauthorizedAccessException => e.Message,
        OperationCanceledException => "interrupted",
        _ => Describe(e),
    };

    public static string Describe(Exception e) => e switch
    {
        _ when Environment.GetEnvironmentVariable(DebugVariable) == "1" => e.ToString(),
        OutOfMemoryException => "there is not enough memory for this; use smaller counts, and more trials instead",
        OverflowException => "the numbers are too large for this; use smaller ones",

        // The messages of these name parameters and types.
        ArgumentException or IndexOutOfRangeException or DivideByZeroException =>
            $"a value lies outside the range that can be worked with; {DebugVariable}=1 shows where",
        NullReferenceException or InvalidCastException => $"internal error; set {DebugVariable}=1 to see where",
        _ => $"internal error ({e.Message}); set {DebugVariable}=1 to see where",
    };
}
