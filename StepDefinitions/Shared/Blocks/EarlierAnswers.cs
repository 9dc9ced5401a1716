namespace TestBench.StepDefinitions.Shared.Blocks;

/// <summary>For steps that need what an earlier call has shown, though other calls have followed it.</summary>
internal static class EarlierAnswers
{
    /// <summary>The fact of the latest answer that has one of this type.</summary>
    public static T FactOfAnyAnswer<T>(this Trial trial)
        where T : class, IFact =>
        trial.Answers.Select(answer => answer.FindFact<T>()).LastOrDefault(fact => fact is not null)
            ?? throw new InputException(T.WhenMissing);
}
