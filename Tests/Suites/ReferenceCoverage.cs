using System.Diagnostics;
using System.Text.Json.Nodes;
using TestBench.Cli;
using TestBench.Drivers.Simulators;
using TestBench.Engine.Systems;
using TestBench.Reports.Record;
using TestBench.Tests.Support;

namespace TestBench.Tests.Suites;

/// <summary>
/// The branches that the references take while they play the device. reference-coverage.sh runs these steps in their order, the
/// first two under coverlet.
/// </summary>
[Explicit("takes several minutes, and needs reference-coverage.sh")]
internal sealed class ReferenceCoverage
{
    private const double LeastShare = 0.95;

    private static string Results => Repository.PathOf("artifacts/coverage");

    /// <summary>The bench is a process of its own, so that what the references do for it is not counted.</summary>
    [Test]
    public void As_the_device()
    {
        using var board = SimulatorPort.Loopback(new LinkServer(new SimulatedBoard(BuiltInSystems.Catalog)).Serve);
        using var scratch = new ScratchFolder();
        string device = $$"""{ "driver": "link", "address": "{{board.Address}}", "timeout": 600 }""";
        scratch.Write("rig.json", TestRigs.OneDevice(device));
        string tool = Repository.PathOf("artifacts/bin/Cli/debug/TestBench.Cli.dll");
        var start = new ProcessStartInfo("dotnet", [tool, "run", "--rig", "rig.json"]) { WorkingDirectory = scratch.Root };

        using var bench = Process.Start(start)!;
        bench.WaitForExit();

        Assert.That(bench.ExitCode, Is.Zero);
    }

    /// <summary>Shows which methods serve only the bench, such as those that make a stimulus.</summary>
    [Test]
    public void As_bench_and_device() => Assert.That(
        Scenarios.Run(BuiltIn.Library.Suites.SelectMany(BuiltIn.Library.ScenariosOf)).Select(record => record.Verdict),
        Is.All.EqualTo(Verdict.Pass));

    [Test]
    public void Summary()
    {
        var ofDevice = Methods("device");
        var onlyForBench = Methods("both").Where(method => method.IsEntered).Select(method => method.Name)
            .Except(ofDevice.Where(method => method.IsEntered).Select(method => method.Name));
        var all = ofDevice.ExceptBy(onlyForBench, method => method.Name).SelectMany(method => method.Branches).ToList();
        var branches = all.FindAll(branch => !branch.GuardsInput());

        var missed = branches.Where(branch => !branch.IsTaken).Select(branch => $"{branch.File}:{branch.Line}");
        File.WriteAllLines(Path.Combine(Results, "missed.txt"), missed.Distinct().Order(StringComparer.Ordinal));
        var suites = branches.GroupBy(branch => Path.GetFileName(Path.GetDirectoryName(branch.File)));
        var lines = suites.Select(suite => Share(suite.Key!, [.. suite])).Order(StringComparer.Ordinal);
        string[] totals = [Share("All suites", branches), Share("With the checks that refuse unlawful input", all)];
        File.WriteAllLines(Path.Combine(Results, "summary.txt"), [.. lines, .. totals]);

        Assert.That(branches.Count(branch => branch.IsTaken), Is.AtLeast(LeastShare * branches.Count));
    }

    private static string Share(string name, List<Branch> branches)
    {
        int taken = branches.Count(branch => branch.IsTaken);
        return $"{name}: {taken} of {branches.Count} branches, {100.0 * taken / branches.Count:0.0} %";
    }

    // Coverlet's own format nests assemblies, files, classes and methods.
    private static List<Method> Methods(string run)
    {
        string report = Directory.GetFiles(Path.Combine(Results, run), "coverage.json", SearchOption.AllDirectories).Single();
        return
        [
            .. from assembly in JsonNode.Parse(File.ReadAllText(report))!.AsObject()
               from file in assembly.Value!.AsObject()
               from type in file.Value!.AsObject()
               from method in type.Value!.AsObject()
               let isEntered = method.Value!["Lines"]!.AsObject().Any(line => (int)line.Value! > 0)
               let branches = method.Value!["Branches"]!.AsArray().Select(branch => Branch.Of(file.Key, branch!))
               select new Method(method.Key, isEntered, [.. branches]),
        ];
    }

    private sealed record Method(string Name, bool IsEntered, Branch[] Branches);

    private sealed record Branch(string File, int Line, bool IsTaken)
    {
        /// <summary>No contract says what a device does with unlawful input, so no scenario may send any.</summary>
        public bool GuardsInput()
        {
            string statement = string.Concat(System.IO.File.ReadLines(File).Skip(Line - 1)).Split(';')[0];
            return statement.Contains("throw ", StringComparison.Ordinal);
        }

        public static Branch Of(string file, JsonNode branch) => new(file, (int)branch[nameof(Line)]!, (int)branch["Hits"]! > 0);
    }
}
