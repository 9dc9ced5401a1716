namespace TestBench.Runner.Planning;

/// <summary>The order in which a bad device shows soonest, as far as scenarios are free to move.</summary>
internal static class QuickFirst
{
    // Going by bytes and not by measured times gives the same order in every run.
    private const int BytesForACall = 200;

    /// <summary>A scenario that may leave a state behind stays in its place with all of its file, and none passes it.</summary>
    public static List<Forecast> Order(IReadOnlyList<Forecast> written)
    {
        // No released scenario builds on another, so one that this rig does not test need hold up nothing.
        bool HoldsItsFile(Forecast each) => each.MayLeaveState && !(each.Scenario.IsReleased && each.Foregone is not null);

        var heldFiles = written.Where(HoldsItsFile).Select(each => each.Scenario.File).ToHashSet();
        List<Forecast> ordered = [];
        List<Forecast> free = [];
        foreach (var forecast in written)
        {
            if (heldFiles.Contains(forecast.Scenario.File))
            {
                ordered.AddRange([.. free.OrderBy(Size), forecast]);
                free.Clear();
            }
            else
            {
                free.Add(forecast);
            }
        }

        return [.. ordered, .. free.OrderBy(Size)];
    }

    private static long Size(Forecast forecast) => forecast.Bytes + ((long)BytesForACall * forecast.Calls);
}
