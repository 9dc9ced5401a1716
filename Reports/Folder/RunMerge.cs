using TestBench.Reports.Evidence;
using TestBench.Reports.Record;

namespace TestBench.Reports.Folder;

/// <summary>
/// Makes one run of the shards of a run, or of runs that tested different scenarios. The sources stay as they are.
/// </summary>
internal static class RunMerge
{
    public static RunRecord Merge(IReadOnlyList<string> folders, string target, SigningKey? key = null)
    {
        Part[] parts = [.. folders.Select(Open).OrderBy(part => part.Run.Header.Request.Shard?.Index)];
        var twice = parts.SelectMany(part => part.Run.Header.PlannedScenarios, (part, id) => (part.Folder, id))
            .GroupBy(pair => pair.id)
            .FirstOrDefault(same => same.Count() > 1);
        if (twice is not null)
        {
            // Otherwise a second try could stand in for a failure.
            throw new ReportException($"{twice.First().Folder} and {twice.Last().Folder} both hold the scenario {twice.Key}");
        }

        var vectors = parts.SelectMany(part => part.Run.Scenarios)
            .SelectMany(
                scenario => scenario.GoldenVectors, (scenario, vector) => (Use: (scenario.File, vector.Name), vector.Sha256));
        if (vectors.Distinct().CountBy(vector => vector.Use).FirstOrDefault(use => use.Value > 1).Key.Name is { } differing)
        {
            throw new ReportException($"these runs used different golden vectors named \"{differing}\"");
        }

        NameRigs(parts);
        var header = Header(parts);
        using var merged = RunFolder.Create(target, header);
        foreach (var part in parts)
        {
            var rig = header.Rigs.First(rig => rig.Name == part.RigName);
            foreach (var scenario in part.Run.Scenarios)
            {
                merged.Append(
                    scenario with { Rig = rig },
                    [.. scenario.Evidence.Select(file => new Capture(file.Name, file.Bytes, () => part.Read(file)))]);
            }
        }

        parts.SelectMany(part => part.Run.Resumptions).ToList().ForEach(merged.Append);
        string[] problems = [.. parts.SelectMany(part => part.Run.Problems, (part, problem) => $"{part.RigName}: {problem}")];
        return merged.Finish(problems, key, parts.Max(part => part.Run.Finished));
    }

    // The merged folder gets a new manifest, which must not bless what was altered.
    private static Part Open(string folder) => Verification.Of(folder) switch
    {
        { Findings: [var finding, ..] } =>
            throw new ReportException($"{folder} does not verify ({finding}), so it cannot be merged"),
        { Run.Header.Rigs.Count: > 0 } =>
            throw new ReportException($"{folder} already joins several runs; merge the runs it came from"),
        var verified => new Part(folder, verified.Run!),
    };

    private static void NameRigs(Part[] parts)
    {
        var names = new HashSet<string>();
        foreach (var sameRig in parts.GroupBy(part => string.Join('\n',
            [.. part.Run.Header.Inputs.Where(input => input.Kind == InputKind.Rig).Select(input => input.Sha256),
                .. part.Run.Header.Equipment.Select(item => item.Identity)])))
        {
            string plain = sameRig.First().Run.Header.Lab.GetValueOrDefault("name", "rig"), name = plain;
            for (int copy = 2; !names.Add(name); copy++)
            {
                name = $"{plain} {copy}";
            }

            sameRig.ToList().ForEach(part => part.RigName = name);
        }
    }

    private static RunHeader Header(Part[] parts)
    {
        // Joining all parts compares them all; the header then needs each rig once.
        RigPool.Join([.. parts.Select(part => (part.Folder, part.Run.Header))]);
        var joined = RigPool.Join([.. parts.GroupBy(part => part.RigName).Select(same =>
            (same.Key, same.First().Run.Header with { Inputs = [.. same.SelectMany(part => part.Inputs())] }))]);

        RunRequest[] requests = [.. parts.Select(part => part.Run.Header.Request with { Shard = null })];
        bool sharded = parts.Any(part => part.Run.Header.Request.Shard is not null);
        if (sharded)
        {
            RequireAllShards(parts);
        }

        // Shards were dealt like cards, so taking one from each in turn restores the order.
        var planned = parts.SelectMany(part => part.Run.Header.PlannedScenarios.Index())
            .OrderBy(scenario => sharded ? scenario.Index : 0);
        return joined with
        {
            Id = RunHeader.NewId(DateTimeOffset.UtcNow),
            Started = parts.Min(part => part.Run.Header.Started),
            Request = requests[0] with { Targets = [.. requests.SelectMany(request => request.Targets).Distinct()] },
            Filter = string.Join("; ", requests.Select(request => request.Filter()).OfType<string>()
                .Distinct()) is { Length: > 0 } filter ? filter : null,
            Suites = [.. parts.SelectMany(part => part.Run.Header.Suites).GroupBy(suite => suite.Id).Select(JoinSuites)],
            PlannedScenarios = [.. planned.Select(scenario => scenario.Item)],
        };
    }

    private static SuiteRecord JoinSuites(IEnumerable<SuiteRecord> same) => same.First() with
    {
        Edition = same.Min(suite => suite.Edition),
        Requirements =
            [.. same.SelectMany(suite => suite.Requirements).GroupBy(r => r.Id).Select(alike => alike.MaxBy(r => r.Scenarios)!)],
    };

    private static void RequireAllShards(Part[] parts)
    {
        static (string, string?, int?) Whole(Part part)
        {
            var request = part.Run.Header.Request;
            return (string.Join('\n', request.Targets), (request with { Shard = null }).Filter(), request.Shard?.Count);
        }

        if (parts.FirstOrDefault(part => Whole(part) != Whole(parts[0])) is { } stranger)
        {
            throw new ReportException($"{parts[0].Folder} and {stranger.Folder} are not shards of the same run");
        }

        int count = parts[0].Run.Header.Request.Shard!.Count;
        if (Enumerable.Range(1, count).Except(parts.Select(part => part.Run.Header.Request.Shard!.Index))
            .FirstOrDefault() is > 0 and var missing)
        {
            throw new ReportException($"shard {missing}/{count} is missing");
        }
    }

    private sealed class Part(string folder, RunRecord run)
    {
        public string Folder => folder;

        public RunRecord Run => run;

        public string RigName { get; set; } = "";

        public byte[] Read(EvidenceFile file) =>
            File.ReadAllBytes(
                EvidenceStore.Locate(folder, file) ?? throw new ReportException($"{folder}: {file.Path} is missing"));

        public IEnumerable<InputFile> Inputs() =>
            run.Header.Inputs.Select(input => input with { Content = input.Copy is null ? null : Read(input.Copy) });
    }
}
