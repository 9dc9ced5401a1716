using System.ComponentModel;
using System.Diagnostics;

namespace TestBench.Drivers.Transports;

/// <summary>A running program's stdin, and its stdout and stderr together, as a terminal would show them.</summary>
internal sealed class ProgramChannel : IByteChannel
{
    // In a session of its own, the program is spared the terminal's Ctrl-C, and is still there to take the safe commands.
    private const string NewSession = "/usr/bin/setsid";

    private static readonly TimeSpan TimeToExit = TimeSpan.FromSeconds(1);

    private readonly Process _process;
    private readonly string _name;
    private readonly TimeSpan _timeout;
    private readonly ByteQueue _received = new();
    private readonly string?[] _pipes;
    private readonly Task[] _pumps;

    public ProgramChannel(string[] command, string folder, TimeSpan timeout)
    {
        _name = command[0];
        _timeout = timeout;
        string program = Path.GetFileName(_name) == _name ? _name : Path.GetFullPath(_name, folder);
        if (OperatingSystem.IsWindows())
        {
            // Left to itself, Windows would look only for an .exe.
            program = ProgramSearch.OfThisSystem.Find(_name, folder);
            ProgramSearch.OfThisSystem.CheckArguments(program, command[1..]);
        }

        var start = File.Exists(NewSession)
            ? new ProcessStartInfo(NewSession, ["--", program, .. command[1..]])
            : new ProcessStartInfo(program, command[1..]);
        start.WorkingDirectory = folder;
        start.RedirectStandardInput = true;
        start.RedirectStandardOutput = true;
        start.RedirectStandardError = true;
        try
        {
            _process = Process.Start(start)!;
        }
        catch (Win32Exception e)
        {
            throw new BenchException($"cannot start {_name}: {new Win32Exception(e.NativeErrorCode).Message}", e);
        }

        Stream[] outputs = [_process.StandardOutput.BaseStream, _process.StandardError.BaseStream];
        _pipes = Array.ConvertAll(outputs, OpenFiles.NameOf);
        _pumps = Array.ConvertAll(outputs, output => Background.Run(() => Pump(output)));
        var exit = _process.WaitForExitAsync();
        Background.Run(() =>
        {
            // A child that the program has left behind keeps the pipes open.
            Task.WaitAny(Task.WhenAll(_pumps), exit);
            Task.WaitAll(_pumps, TimeToExit);
            _received.Lose(Ended);
        });
    }

    private string Ended => $"{_name} has ended, or could not be started; check 'command'";

    public int Read(Span<byte> buffer, TimeSpan wait) => _received.Take(buffer, wait);

    public void Write(ReadOnlySpan<byte> bytes)
    {
        var input = _process.StandardInput.BaseStream;
        byte[] copy = bytes.ToArray();
        var writing = Background.Run(() =>
        {
            input.Write(copy);
            input.Flush();
        });
        if (Task.WaitAny([writing], _timeout) < 0 || writing.IsFaulted)
        {
            throw new BenchException(writing.IsFaulted ? Ended : $"{_name} reads no more input", writing.Exception);
        }
    }

    public void Dispose()
    {
        var input = _process.StandardInput.BaseStream;
        Background.Run(input.Dispose);
        if (!_process.WaitForExit(TimeToExit))
        {
            _process.Kill(entireProcessTree: true);
            _process.WaitForExit(TimeToExit);
        }

        if (!Task.WaitAll(_pumps, TimeToExit))
        {
            Array.ForEach(_pipes, OpenFiles.EndWritersOf);
        }

        _process.Dispose();
    }

    private void Pump(Stream output)
    {
        byte[] buffer = new byte[4096];
        try
        {
            while (output.Read(buffer) is > 0 and var count)
            {
                _received.Add(buffer.AsSpan(0, count));
            }
        }
        catch (Exception e) when (e is IOException or ObjectDisposedException)
        {
            // Reported by the next read.
        }
        finally
        {
            output.Dispose();
        }
    }
}
