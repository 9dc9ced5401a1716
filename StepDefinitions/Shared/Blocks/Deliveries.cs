namespace TestBench.StepDefinitions.Shared.Blocks;

/// <summary>What a device delivered, such as frames or digits, against what was due.</summary>
/// <param name="Lost">Due, but not delivered in its place.</param>
/// <param name="Surplus">Delivered, but wrong, repeated or out of order.</param>
/// <param name="FirstDifference">The index at which the two lists part.</param>
internal sealed record Deliveries(int Lost, int Surplus, int FirstDifference)
{
    /// <summary>Matches the two by their longest common subsequence, so that a loss does not spoil all after it.</summary>
    public static Deliveries Compare<T>(IReadOnlyList<T> due, IReadOnlyList<T> delivered)
        where T : IEquatable<T>
    {
        int[] common = new int[due.Count + 1];
        foreach (var item in delivered)
        {
            int diagonal = 0;
            for (int n = 1; n <= due.Count; n++)
            {
                int above = common[n];
                common[n] = item.Equals(due[n - 1]) ? diagonal + 1 : Math.Max(above, common[n - 1]);
                diagonal = above;
            }
        }

        int alike = due.Zip(delivered).TakeWhile(pair => pair.First.Equals(pair.Second)).Count();
        return new Deliveries(due.Count - common[^1], delivered.Count - common[^1], alike);
    }
}
