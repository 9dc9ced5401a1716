namespace TestBench.Tests.Support;

/// <summary>Categories of tests that <c>./test.sh --quick</c> leaves out.</summary>
internal static class Needs
{
    /// <summary>A program or library that does not come with the .NET SDK.</summary>
    public const string OutsideProgram = "OutsideProgram";

    /// <summary>More than a few seconds.</summary>
    public const string Time = "Slow";
}
