namespace TestBench.Engine;

/// <summary>The most that TestBench takes of each kind of input. All lie far above real use; docs/steps.md lists them.</summary>
internal static class InputLimits
{
    public const int FeatureBytes = 2 << 20;

    /// <summary>A rig file, a suite.json or a golden.json.</summary>
    public const int DescriptionBytes = 1 << 20;

    public const int GoldenVectorBytes = 32 << 20;

    /// <summary>Any other file that is read whole, such as a device's answer.</summary>
    public const int StreamFileBytes = 256 << 20;

    /// <summary>Each example row counts.</summary>
    public const int ScenariosInFile = 20_000;

    public const int ScenariosInRun = 100_000;

    public const int StepsInScenario = 1000;

    public const int LettersInStep = 100_000;

    /// <summary>The text of all steps of a file, with backgrounds and example rows filled in.</summary>
    public const int LettersInExpandedFile = 16 << 20;

    /// <summary>The same, counted in steps and table cells.</summary>
    public const int StepsInExpandedFile = 500_000;

    public const int Trials = 1_000_000;

    /// <summary>The bits, symbols, bytes or samples of one stimulus.</summary>
    public const int ElementsInTrial = 20_000_000;

    /// <summary>The same over all trials of a scenario.</summary>
    public const long ElementsInScenario = 100_000_000_000;

    /// <summary>Refuses a stimulus before it is made.</summary>
    public static void CheckElements(double count)
    {
        if (count > ElementsInTrial)
        {
            throw new InputException(
                $"a stimulus of {count} values is more than one trial can hold ({ElementsInTrial}); use more trials instead");
        }
    }
}
