using System.Collections.Concurrent;
using System.Diagnostics;
using TestBench.Tests.Support;

namespace TestBench.Tests.Farm;

/// <summary>A real nats-server on a loopback port, and workers as processes of their own.</summary>
internal sealed class LoopbackFarm : IDisposable
{
    private readonly List<Process> _processes = [];
    private readonly string[] _serverOptions;
    private Process _server = null!;
    private string _port = "-1";

    public LoopbackFarm(params string[] serverOptions)
    {
        _serverOptions = serverOptions;
        StartServer();
    }

    public ScratchFolder Folder { get; } = new();

    public string Url => $"nats://127.0.0.1:{_port}";

    /// <summary>Reads a program's lines until one holds a text.</summary>
    public static string Await(BlockingCollection<string> lines, string text)
    {
        List<string> seen = [];
        while (lines.TryTake(out string? line, TimeSpan.FromMinutes(2)))
        {
            seen.Add(line);
            if (line.Contains(text))
            {
                return line;
            }
        }

        throw new AssertionException($"'{text}' never came; instead:\n{string.Join('\n', seen)}");
    }

    public void RestartServer()
    {
        _server.Kill();
        _server.WaitForExit();
        StartServer();
    }

    /// <summary>Starts a worker in a folder of its own, which holds only its rig.</summary>
    public (Process Process, BlockingCollection<string> Lines) StartWorker(string name, string rig, params string[] options)
    {
        Folder.Write($"{name}/benchrig.json", rig);
        var start = TestBenchCli.StartInfo(Folder, ["worker", "--farm", Url, "--name", name, .. options]);
        start.WorkingDirectory = Folder.PathOf(name);
        return Start(start);
    }

    public (Process Process, BlockingCollection<string> Lines) Start(ProcessStartInfo start)
    {
        var (process, lines) = (OutsideProgram.Start(start), new BlockingCollection<string>());
        _processes.Add(process);
        process.OutputDataReceived += (_, line) => lines.Add(line.Data ?? "");
        process.ErrorDataReceived += (_, line) => lines.Add(line.Data ?? "");
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        return (process, lines);
    }

    public void Dispose()
    {
        foreach (var process in _processes)
        {
            process.Kill(entireProcessTree: true);
            process.WaitForExit();
            process.Dispose();
        }

        Folder.Dispose();
    }

    // Debian keeps the server outside an ordinary user's PATH.
    private void StartServer()
    {
        (_server, var lines) = Start(new ProcessStartInfo(
            File.Exists("/usr/sbin/nats-server") ? "/usr/sbin/nats-server" : "nats-server",
            ["-a", "127.0.0.1", "-p", _port, "-js", "-sd", Folder.PathOf("jetstream"), .. _serverOptions]));
        _port = Await(lines, "Listening for client connections").Split(':')[^1];
        Await(lines, "Server is ready");
    }
}
