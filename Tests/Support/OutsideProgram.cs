using System.ComponentModel;
using System.Diagnostics;

namespace TestBench.Tests.Support;

internal sealed record ProgramResult(int ExitCode, string Output, string Errors)
{
    public string AllText => Output + Errors;

    /// <summary>Fails the test unless the program succeeded.</summary>
    public ProgramResult Succeeded() => ExitCode == 0 ? this : throw new AssertionException($"exit code {ExitCode}:\n{AllText}");
}

/// <summary>Runs programs that we did not write. A missing one fails the test; nothing is skipped.</summary>
internal static class OutsideProgram
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(4);

    public static ProgramResult Run(string program, params string[] arguments) => Run(new ProcessStartInfo(program, arguments));

    public static ProgramResult Run(ProcessStartInfo start)
    {
        using var process = Start(start);
        process.StandardInput.Close();
        var output = process.StandardOutput.ReadToEndAsync();
        var errors = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(Patience))
        {
            process.Kill(entireProcessTree: true);
            throw new AssertionException($"{start.FileName} did not end within {Patience}");
        }

        return new ProgramResult(process.ExitCode, output.Result, errors.Result);
    }

    /// <summary>Starts a program with all three standard streams redirected. The caller ends it.</summary>
    public static Process Start(ProcessStartInfo start)
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception e)
        {
            throw new AssertionException($"{start.FileName} is not installed ({e.Message}); ./test.sh installs it");
        }
    }
}
