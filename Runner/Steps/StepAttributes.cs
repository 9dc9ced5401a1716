namespace TestBench.Runner.Steps;

/// <summary>
/// Marks a step that says in other words what a shared one says. It keeps working, and <c>testbench steps</c> points to the
/// shared one.
/// </summary>
/// <param name="phrase">The shared phrase, without its keyword, as <c>testbench steps</c> prints it.</param>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class AliasOfAttribute(string phrase) : Attribute
{
    public string Phrase => phrase;
}

/// <summary>Marks a step that asks the person at the bench, so that the run takes one scenario at a time.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class NeedsOperatorAttribute : Attribute;
