using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using TestBench.Drivers.Transports;

namespace TestBench.Drivers.Instruments.Devices;

/// <summary>One run of a device's program. Afterwards it is gone, and so is any child that still holds its output.</summary>
internal sealed class ChildProgram : IDisposable
{
    private const int KeptErrorBytes = 1500;

    // After the program's exit, a child that holds its stdout has this long to add to the answer.
    private static readonly TimeSpan QuietAfterExit = TimeSpan.FromSeconds(1);

    private readonly Process _process;
    private readonly string? _outputPipe;
    private readonly List<byte> _output = [];
    private readonly List<byte> _errors = [];
    private readonly Task _readingErrors;
    private readonly Task _readingOutput;

    /// <param name="referenceMark">The file by which the program tells that our own reference has answered.</param>
    public ChildProgram(
        string program, IEnumerable<string> arguments, string folder, byte[] standardInput, string? referenceMark = null)
    {
        var start = new ProcessStartInfo(program, arguments) { WorkingDirectory = folder };
        start.Environment[ReferenceMark.Variable] = referenceMark;
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        try
        {
            _process = Process.Start(start)!;
        }
        catch (Win32Exception e)
        {
            throw new BenchException($"cannot start {program}: {new Win32Exception(e.NativeErrorCode).Message}", e);
        }

        var (input, output, errors) =
            (_process.StandardInput.BaseStream, _process.StandardOutput.BaseStream, _process.StandardError.BaseStream);
        _outputPipe = OpenFiles.NameOf(output);
        Background.Run(() => Feed(input, standardInput));
        _readingOutput = Background.Run(() => ReadOutput(output));
        _readingErrors = Background.Run(() => ReadErrors(errors));
    }

    /// <summary>The end of what the program wrote to stderr, worded to follow a message.</summary>
    public string ErrorTail
    {
        get
        {
            Task.WaitAny([_readingErrors], TimeSpan.FromSeconds(1));
            lock (_errors)
            {
                return Encoding.UTF8.GetString([.. _errors]).Trim() is { Length: > 0 } text ? $"; its stderr ends: {text}" : "";
            }
        }
    }

    /// <summary>Waits for a successful exit and returns stdout.</summary>
    /// <param name="answerFile">Where the answer goes, if not to stdout.</param>
    public byte[] Finish(TimeSpan timeout, CancellationToken cancel, string? answerFile = null)
    {
        string name = Path.GetFileName(_process.StartInfo.FileName);
        var deadline = new Deadline(timeout);
        var quiet = new Deadline(QuietAfterExit);
        long answerBytes = 0;
        while (Task.WaitAny([_readingOutput], deadline.NextWait) < 0
            || (!_readingOutput.IsFaulted && !_process.WaitForExit(deadline.NextWait)))
        {
            cancel.ThrowIfCancellationRequested();
            bool hasExited = _process.HasExited;
            long bytesNow = AnswerBytes(answerFile);
            if (!hasExited || bytesNow != answerBytes)
            {
                (answerBytes, quiet) = (bytesNow, new Deadline(QuietAfterExit));
            }

            bool isAnswered = answerBytes > 0 && quiet.Passed;
            if (hasExited && (isAnswered || _process.ExitCode != 0))
            {
                break;
            }

            if (deadline.Passed)
            {
                Kill();
                string culprit = hasExited ? $"a child that {name} left behind" : name;
                throw BenchException.Timeout($"{culprit} did not finish in {timeout.TotalSeconds} s and was stopped{ErrorTail}");
            }
        }

        cancel.ThrowIfCancellationRequested(); // Ctrl-C reaches the program too, and that is no crash
        if (_readingOutput.IsFaulted)
        {
            _readingOutput.GetAwaiter().GetResult();
        }

        return _process.ExitCode switch
        {
            0 => Output(),
            > 128 and < 160 and var code when !OperatingSystem.IsWindows() =>
                throw new BenchException($"{name} crashed (signal {code - 128}){ErrorTail}"),
            var code => throw new BenchException($"{name} exited with code {code}{ErrorTail}"),
        };
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
    }

    private static void Feed(Stream input, byte[] bytes)
    {
        try
        {
            using (input)
            {
                input.Write(bytes);
            }
        }
        catch (IOException)
        {
            // The program stopped reading. Its exit code and its answer tell what that means.
        }
    }

    private byte[] Output()
    {
        lock (_output)
        {
            return [.. _output];
        }
    }

    private long AnswerBytes(string? answerFile)
    {
        if (answerFile is not null)
        {
            return new FileInfo(answerFile) is { Exists: true } file ? file.Length : 0;
        }

        lock (_output)
        {
            return _output.Count;
        }
    }

    private void ReadOutput(Stream output)
    {
        using (output)
        {
            byte[] buffer = new byte[65536];
            while (output.Read(buffer) is > 0 and var count)
            {
                lock (_output)
                {
                    DeviceAnswer.CheckSize((long)_output.Count + count);
                    _output.AddRange(buffer.AsSpan(0, count));
                }
            }
        }
    }

    private void ReadErrors(Stream errors)
    {
        using (errors)
        {
            byte[] buffer = new byte[4096];
            while (errors.Read(buffer) is > 0 and var count)
            {
                lock (_errors)
                {
                    _errors.AddRange(buffer.AsSpan(0, count));
                    _errors.RemoveRange(0, Math.Max(0, _errors.Count - KeptErrorBytes));
                }
            }
        }
    }

    private void Kill()
    {
        if (!_process.HasExited)
        {
            _process.Kill(entireProcessTree: true);
            _process.WaitForExit(TimeSpan.FromSeconds(5));
        }

        if (!_readingOutput.IsCompleted)
        {
            OpenFiles.EndWritersOf(_outputPipe);
        }
    }
}
