namespace TestBench.Engine.Statistics;

/// <summary>Gives a sequential test errors of which only the number is known.</summary>
internal static class CountedRate
{
    /// <summary>Takes them in bursts as full as <paramref name="burst"/> allows, which widens the bounds most.</summary>
    public static void AddCount(this ErrorRateTest test, int errors, int count, int burst = 1)
    {
        int PositionOf(int error) => (error / burst * ErrorRateTest.BurstGap) + error;
        test.Add([.. Enumerable.Range(0, errors).Select(PositionOf)], count);
    }
}
