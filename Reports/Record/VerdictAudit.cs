namespace TestBench.Reports.Record;

/// <summary>Works a scenario's verdict out again from its recorded values, limits and uncertainties.</summary>
internal static class VerdictAudit
{
    /// <returns>Each way in which the recorded verdicts do not follow; nothing for a sound record.</returns>
    public static IEnumerable<string> Objections(ScenarioRecord scenario, DecisionRule rule)
    {
        var judged = scenario.Measurements().Select(m => (m, Due: rule.Decide(m.Value, m.Uncertainty, m.Limit))).ToList();
        foreach (var (m, due) in judged.Where(pair => pair.m.Verdict != pair.Due))
        {
            yield return $"{m.Name} is recorded as {m.Verdict.Word()}, "
                + $"but {Wording.Value(m)} against {Wording.Limit(m)} gives {due.Word()}";
        }

        // Something that stopped the scenario, and left a message, may make it worse than its measurements; never better.
        var measured = judged.Select(pair => pair.Due).Combine();
        bool stopped = scenario.Message is not null && scenario.Verdict != Verdict.Pass
            && (scenario.Verdict < measured || measured == Verdict.Pass);
        if (scenario.Verdict != measured && !stopped)
        {
            string found = judged.Count == 0 ? "it measured nothing" : $"its measurements give {measured.Word()}";
            yield return $"it is recorded as {scenario.Verdict.Word()}, but {found}";
        }
    }
}
