using TestBench.Cli.Commands;
using TestBench.Cli.Output;
using TestBench.Drivers.Rigs;
using TestBench.Engine;
using TestBench.Reports.Record;

namespace TestBench.Cli;

/// <summary>Finds the rig file of a command that names none. A rig that the user may mean is never passed over.</summary>
internal static class RigSearch
{
    private const string RigName = CommonOptions.DefaultRigFile;

    /// <summary>Null if there is none, and the simulated device is meant.</summary>
    public static string? Find(IReadOnlyList<string> targets)
    {
        string[] folders = [.. targets.SelectMany(FoldersOf).Distinct()];
        string[] here = [.. RigsIn(".")];
        string[] beside = [.. folders.SelectMany(RigsIn).Except(here)];
        if (here.Contains(RigName) && !Rig.HoldsOnlyTheSimulator(RigName))
        {
            Array.ForEach(beside, rig => Terminal.Line(Verdict.Inconclusive, "Note:", $"{RigName} is used here, and not {rig}"));
            return RigName;
        }

        string[] found = [.. here, .. beside];
        if (found.Length > 1)
        {
            throw Question(found);
        }

        if (found.Length == 1 && !Rig.HoldsOnlyTheSimulator(found[0]))
        {
            return found[0];
        }

        string[] nearby = [.. folders.Append(".").SelectMany(NearMisses).Distinct().Except(found)];
        if (nearby.Length > 0)
        {
            throw Question([.. found, .. nearby]);
        }

        return found.FirstOrDefault();
    }

    private static InputException Question(string[] rigs) =>
        new($"which rig is meant? Name it: {Wording.Some(rigs.Select(rig => $"--rig {rig}"))}");

    // A suite's name wins over a folder's, but a folder of that name may well hold the suite's rig.
    private static IEnumerable<string> FoldersOf(string target)
    {
        if (File.Exists(target))
        {
            return [Relative(Path.GetDirectoryName(Path.GetFullPath(target))!)];
        }

        if (!Directory.Exists(target))
        {
            return [];
        }

        var features = BuiltIn.Library.Find(target).Where(file => !file.BuiltIn);
        return features.SelectMany(file => FoldersOf(file.Path)).Prepend(Relative(target));
    }

    private static IEnumerable<string> RigsIn(string folder) =>
        FilesIn(folder).Where(file => Path.GetFileName(file).Equals(RigName, StringComparison.OrdinalIgnoreCase));

    // Such as benchrig.json.txt, which an editor has made of it, or a rig in the folder above.
    private static IEnumerable<string> NearMisses(string folder)
    {
        string[] spellings = [$"{RigName}c", $"{RigName}.txt", $"{RigName}.json", "bench-rig.json", "bench_rig.json"];
        bool IsMisspelt(string file) => spellings.Contains(Path.GetFileName(file), StringComparer.OrdinalIgnoreCase);
        var misspelt = FilesIn(folder).Where(IsMisspelt);
        return misspelt.Concat(RigsIn(Path.Combine(folder, ".."))).Where(file => !Rig.HoldsOnlyTheSimulator(file));
    }

    private static IEnumerable<string> FilesIn(string folder)
    {
        var options = new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive, IgnoreInaccessible = true };
        return Directory.EnumerateFiles(folder, "bench*", options).Select(Relative).Order(StringComparer.Ordinal);
    }

    private static string Relative(string path) => Path.GetRelativePath(".", path);
}
