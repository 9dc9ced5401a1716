using TestBench.Reports.Record;

namespace TestBench.Reports.Regression;

/// <summary>Finds the files that stated the tests differently in two runs. An edit can make a broken device pass.</summary>
internal static class SpecificationEdits
{
    private const int HashLettersShown = 12;

    public static IEnumerable<Change> Between(RunRecord before, RunRecord after)
    {
        var oldInputs = InputsByName(before);
        var newInputs = InputsByName(after);
        List<Pair> pairs =
            [.. from now in after.Scenarios join old in before.Scenarios on now.Id equals old.Id select new Pair(old, now)];

        // A file is the same file if it has the same name, or holds the same scenario in another place.
        var samePlace = newInputs.Keys.Select(name => (Old: name, New: name));
        var moved = pairs.Select(pair => (Old: pair.Old.File, New: pair.Now.File));
        var features =
            from names in samePlace.Concat(moved).Distinct()
            let old = oldInputs.GetValueOrDefault(names.Old)
            let now = newInputs.GetValueOrDefault(names.New)
            where old is not null && now is not null && IsEdited(old, now)
            select Edit(now.Name, FirstEditedStep(pairs, now.Name) ?? Hashes(old.Sha256, now.Sha256));
        var vectors =
            from pair in pairs
            from old in pair.Old.GoldenVectors
            from now in pair.Now.GoldenVectors
            where old.Name == now.Name && old.Sha256 != now.Sha256
            select Edit($"golden vector {old.Name}", Hashes(old.Sha256, now.Sha256));
        return features.Concat(vectors).Distinct();
    }

    private static Dictionary<string, InputFile> InputsByName(RunRecord run) => run.Header.Inputs
        .Where(input => input.Kind != InputKind.Rig).DistinctBy(input => input.Name).ToDictionary(input => input.Name);

    // From one release of a file to the next, the scenarios themselves show what has changed.
    private static bool IsEdited(InputFile old, InputFile now) =>
        old.Sha256 != now.Sha256 && !(old.Origin == InputOrigin.Released && now.Origin == InputOrigin.Released);

    private static string? FirstEditedStep(List<Pair> pairs, string file) =>
        (from pair in pairs
         where pair.Now.File == file
         from steps in pair.Old.Steps.Zip(pair.Now.Steps)
         where steps.First.Text != steps.Second.Text
         select $"line {steps.Second.Line}: '{steps.First.Text}' → '{steps.Second.Text}'").FirstOrDefault();

    private static string Hashes(string old, string now) =>
        $"SHA-256 {string.Concat(old.Take(HashLettersShown))}… → {string.Concat(now.Take(HashLettersShown))}…";

    private static Change Edit(string subject, string detail) =>
        new(ChangeKind.SpecificationEdited, Wording.Plain(subject), Wording.Plain(detail));

    private sealed record Pair(ScenarioRecord Old, ScenarioRecord Now);
}
