using System.Diagnostics;
using System.Runtime.Intrinsics;
using System.Text.Json.Nodes;
using TestBench.Benchmarks.Peers;

namespace TestBench.Benchmarks;

internal static class Program
{
    private static readonly Dictionary<string, Func<RaceResult>> Races = new()
    {
        ["viterbi"] = ViterbiRace.Run,
        ["fir"] = FirRace.Run,
        ["noise"] = NoiseRace.Run,
        ["chain"] = ChainRace.Run,
    };

    private static int Main(string[] args)
    {
        if (args is ["wire", .. var rest])
        {
            return Wire.WireCount.Run(rest);
        }

        string[] chosen = [.. args.Skip(1).Where(argument => argument != "--json")];
        if (args is not ["peers", ..] || !chosen.All(Races.ContainsKey))
        {
            Console.Error.WriteLine(
                $"usage: dotnet run --project Benchmarks -c Release -- peers [{string.Join('|', Races.Keys)} ...] [--json]");
            return 2;
        }

        try
        {
            Native.Load();
            RaceResult[] results = [.. (chosen.Length > 0 ? chosen.AsEnumerable() : Races.Keys).Select(name => Races[name]())];
            string? narrower = Vector512.IsHardwareAccelerated ? RunWithoutAvx512(args) : null;
            Console.WriteLine(args.Contains("--json") ? Json(results, narrower) : Table(results) + narrower);
            return 0;
        }
        catch (RaceException e)
        {
            Console.Error.WriteLine($"peers: {e.Message}");
            return 1;
        }
    }

    private static int VectorBits => Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128;

    private static string Table(RaceResult[] results) =>
        $"With vectors of {VectorBits} bits\n" + string.Concat(results.Select(result =>
            $"\n{result.Name}: {result.Ratio:0.00} times the fastest peer; {result.Check}\n"
            + string.Concat(result.Speeds.Select(row => $"  {row.Runner,-28}{row.Speed,8:0.0} M{result.Unit}/s\n")))) + "\n";

    private static string Json(RaceResult[] results, string? narrower)
    {
        JsonObject PerRace(Func<RaceResult, JsonNode?> value) =>
            new(results.Select(result => KeyValuePair.Create(result.Name, value(result))));
        return new JsonObject
        {
            ["ratios"] = PerRace(result => Math.Round(result.Ratio, 2)),
            ["vectorBits"] = VectorBits,
            ["millionsPerSecond"] = PerRace(result =>
                new JsonObject(
                    result.Speeds.Select(row => KeyValuePair.Create<string, JsonNode?>(row.Runner, Math.Round(row.Speed, 1))))),
            ["checks"] = PerRace(result => result.Check),
            ["avx2"] = narrower is null ? null : JsonNode.Parse(narrower),
        }.ToJsonString();
    }

    // The runtime picks its instructions once, at start-up. The peers keep every kernel they have.
    private static string RunWithoutAvx512(string[] args)
    {
        var start =
            new ProcessStartInfo("dotnet", [typeof(Program).Assembly.Location, .. args]) { RedirectStandardOutput = true };
        start.Environment["DOTNET_EnableAVX512"] = "0";
        using var child = Process.Start(start)!;
        string output = child.StandardOutput.ReadToEnd();
        child.WaitForExit();
        return child.ExitCode == 0 ? output : throw new RaceException("the run without AVX-512 failed");
    }
}
