namespace TestBench.StepDefinitions.Shared.Blocks;

/// <summary>Checks of the values in a step.</summary>
internal static class Guard
{
    /// <param name="otherwise">What the user is told.</param>
    public static void That(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new InputException(otherwise);
        }
    }

    public static void Positive(double value, string name) => That(value > 0, $"the {name} must be above 0");
}
