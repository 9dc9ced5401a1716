using System.Diagnostics;
using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace TestBench.Benchmarks.Wire;

/// <summary>Counts what each build of the tool sends to its own simulated board and gets back, for the same targets.</summary>
internal static class WireCount
{
    // 921600 baud, at ten bits a byte.
    private const double BytesPerMinute = 60 * 92_160;

    /// <param name="args">The builds, each as its TestBench.Cli.dll, and the suites or folders to run.</param>
    public static int Run(string[] args)
    {
        string[] tools = [.. args.Where(argument => argument.EndsWith(".dll", StringComparison.Ordinal))];
        string[] targets = [.. args.Except(tools)];
        if (tools.Length == 0 || targets.Length == 0 || !tools.All(File.Exists))
        {
            Console.Error.WriteLine("usage: dotnet run --project Benchmarks -c Release -- wire TOOL.dll... TARGET...");
            return 2;
        }

        Count[][] counts = [.. tools.Select(tool => Measure(tool, targets))];
        Console.WriteLine("For each build: megabytes, minutes at 921600 baud, and the first build's bytes over its own");
        foreach (var (row, target) in targets.Index())
        {
            PrintRow(Path.GetFileName(target.TrimEnd('/')), [.. counts.Select(ofTool => ofTool[row].Bytes)]);
        }

        PrintRow("all", [.. counts.Select(ofTool => ofTool.Sum(count => count.Bytes))]);
        string[][] verdicts = [.. counts.Select(ofTool => ofTool.SelectMany(count => count.Verdicts).ToArray())];
        string[] differing = [.. verdicts.SelectMany(each => each.Except(verdicts[0]).Concat(verdicts[0].Except(each)))];
        int passed = verdicts[0].Count(verdict => verdict.EndsWith(" pass", StringComparison.Ordinal));
        Console.WriteLine($"{passed} of {verdicts[0].Length} scenarios pass with the first build");
        Console.WriteLine(differing.Length == 0 ? "No verdict differs" : $"Verdicts differ: {string.Join(", ", differing)}");
        return differing.Length == 0 ? 0 : 1;
    }

    private static void PrintRow(string name, long[] bytes) => Console.WriteLine(name.PadRight(22) + string.Concat(
        bytes.Select(own => $"{own / 1e6,12:0.0}{own / BytesPerMinute,8:0.0}{(double)bytes[0] / own,7:0.00}")));

    private static Count[] Measure(string tool, string[] targets)
    {
        string folder = Directory.CreateTempSubdirectory("testbench-wire-").FullName;
        using var simulator = Start(tool, "simulate", "--tcp", "--out", folder);
        try
        {
            while (simulator.StandardOutput.ReadLine() is { } line && !line.StartsWith("Serving", StringComparison.Ordinal))
            {
            }

            string rigFile = Path.Combine(folder, "serial.json");
            var options = new JsonDocumentOptions { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true };
            var rig = JsonNode.Parse(File.ReadAllText(rigFile), documentOptions: options)!;
            var board = rig["equipment"]!["board"]!;
            using var relay = new CountingRelay(IPEndPoint.Parse((string)board["address"]!));
            board["address"] = relay.Address;

            // No request is sent twice, or a busy computer would add to the count.
            board["retry"] = "300 s";
            board["timeout"] = "300 s";
            File.WriteAllText(rigFile, rig.ToJsonString());
            return [.. targets.Select((target, n) => RunOne(tool, target, rigFile, Path.Combine(folder, $"run{n}"), relay))];
        }
        finally
        {
            simulator.Kill();
            simulator.WaitForExit();
            Directory.Delete(folder, recursive: true);
        }
    }

    private static Count RunOne(string tool, string target, string rigFile, string runFolder, CountingRelay relay)
    {
        using var run = Start(tool, "run", target, "--rig", rigFile, "--out", runFolder, "--unattended");
        run.StandardOutput.ReadToEnd();
        run.WaitForExit();
        var scenarios = JsonNode.Parse(File.ReadAllText(Path.Combine(runFolder, "run.json")))!["scenarios"]!.AsArray();
        return new Count(relay.TakeCount(), [.. scenarios.Select(scenario => $"{scenario!["id"]} {scenario["verdict"]}")]);
    }

    private static Process Start(string tool, params string[] arguments) =>
        Process.Start(new ProcessStartInfo("dotnet", [tool, .. arguments]) { RedirectStandardOutput = true })!;

    /// <param name="Verdicts">Each scenario's identity and verdict.</param>
    private sealed record Count(long Bytes, string[] Verdicts);
}
