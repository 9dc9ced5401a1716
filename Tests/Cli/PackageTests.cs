using System.Diagnostics;
using System.Reflection;
using System.Text.Json.Nodes;
using TestBench.Tests.Support;

namespace TestBench.Tests.Cli;

/// <summary>The product as a lab gets it: packed, installed elsewhere, and extended by a project of the lab's own.</summary>
internal sealed class PackageTests
{
    [Test]
    public void The_installed_tool_runs_its_suites_and_a_labs_own_steps_and_driver()
    {
        using var scratch = new ScratchFolder();
        string packages = scratch.PathOf("artifacts/package/release"), example = scratch.PathOf("examples/own-steps");
        string configuration = typeof(PackageTests).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>()!.Configuration;
        ProgramResult Run(string program, params string[] arguments) =>
            OutsideProgram.Run(new ProcessStartInfo(program, arguments) { WorkingDirectory = example });

        Directory.CreateDirectory(example);
        Run("cp", "-r", Repository.PathOf("examples/own-steps"), Repository.PathOf("examples/own-suite"), "..").Succeeded();
        Run("dotnet", "pack", Repository.PathOf("TestBench.sln"), "--no-build", "-c", configuration, "-o", packages,
            "--disable-build-servers").Succeeded();
        Run("dotnet", "tool", "install", "TestBench", "--source", packages, "--tool-path", scratch.PathOf("tool")).Succeeded();
        string tool = scratch.PathOf("tool/testbench");

        // Our packages go to a folder of this test, or the next run would find this one's in the cache.
        string cache = Environment.GetEnvironmentVariable("NUGET_PACKAGES")
            ?? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".nuget/packages");
        Run(
            "dotnet", "build", "--disable-build-servers", "-p:NuGetAudit=false",
            $"-p:RestorePackagesPath={scratch.PathOf("cache")}",
            $"-p:RestoreAdditionalProjectFallbackFolders={cache}").Succeeded();

        Assert.That(
            Run(tool, "run", "Transparency.feature").Succeeded().Output,
            Does.Contain("Own specification").And.Contains("MyLab.dll"));
        File.WriteAllText($"{example}/benchrig.json", File.ReadAllText($"{example}/benchrig.json").Replace(": 5", ": 6"));
        Assert.That(
            Run(tool, "run", "Transparency.feature").Output,
            Does.Contain("FAIL HDLC-03").And.Contains("longest run of 1s: 6 bits"));

        File.Delete($"{example}/benchrig.json");
        Run(tool, "run", "psk-tcm", "--tags", "@PTC-01").Succeeded();

        // On another system than the one that packed it, the precompiled assemblies are of no use, and must not be needed.
        string depsFile = Directory.GetFiles(scratch.PathOf("tool"), "*.deps.json", SearchOption.AllDirectories).Single();
        var deps = JsonNode.Parse(File.ReadAllText(depsFile))!;
        var assets = deps["targets"]!.AsObject().Single().Value!.AsObject()
            .Select(library => library.Value!["runtimeTargets"]?.AsObject())
            .Where(targets => targets?.Any(asset => asset.Key.StartsWith("precompiled/", StringComparison.Ordinal)) == true)
            .SelectMany(targets => targets!);
        foreach (var (path, asset) in assets)
        {
            string file = Path.Combine(Path.GetDirectoryName(depsFile)!, path);
            Assert.That(file, Does.Exist);
            asset!["rid"] = "another-system";
            if (path.StartsWith("precompiled/", StringComparison.Ordinal))
            {
                File.WriteAllText(file, "code for another processor");
            }
        }

        File.WriteAllText(depsFile, deps.ToJsonString());
        Run(tool, "run", "psk-tcm", "--tags", "@PTC-01").Succeeded();
    }
}
