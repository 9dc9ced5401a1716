using System.Diagnostics;
using TestBench.Drivers.Transports;

namespace TestBench.Tests.Support;

/// <summary>A program that runs beside a test, and ends with it.</summary>
internal sealed class BackgroundProgram : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly Process _process;
    private readonly List<string> _lines = [];
    private readonly Task[] _reading;

    public BackgroundProgram(ProcessStartInfo start)
    {
        _process = OutsideProgram.Start(start);
        _reading =
            [Background.Run(() => Collect(_process.StandardOutput)), Background.Run(() => Collect(_process.StandardError))];
    }

    /// <summary>Both output streams, so far.</summary>
    public string Text
    {
        get
        {
            lock (_lines)
            {
                return string.Join('\n', _lines);
            }
        }
    }

    /// <summary>Fails the test if the program ends, or two minutes pass, before the condition holds.</summary>
    public void WaitUntil(Func<bool> condition)
    {
        for (var deadline = new Deadline(Patience); !condition(); Thread.Sleep(10))
        {
            if (deadline.Passed || _process.HasExited)
            {
                throw new AssertionException($"waited in vain for {_process.StartInfo.FileName}:\n{Text}");
            }
        }
    }

    /// <summary>For a server that was told to take any free port: the one it took, once it listens.</summary>
    public string? ListeningAddress() => OutsideProgram.Run("ss", "-Hltnp").Succeeded().Output.Split('\n')
        .FirstOrDefault(line => line.Contains($"pid={_process.Id},"))?.Split(' ', StringSplitOptions.RemoveEmptyEntries)[3];

    public void Signal(string name) => OutsideProgram.Run("sh", "-c", $"kill -{name} {_process.Id}").Succeeded();

    public int ExitCode() => _process.WaitForExit(Patience) && Task.WaitAll(_reading, Patience)
        ? _process.ExitCode
        : throw new AssertionException($"{_process.StartInfo.FileName} does not end:\n{Text}");

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit();
        Task.WaitAll(_reading, Patience);
        _process.Dispose();
    }

    private void Collect(StreamReader output)
    {
        while (output.ReadLine() is { } line)
        {
            lock (_lines)
            {
                _lines.Add(line);
            }
        }
    }
}
