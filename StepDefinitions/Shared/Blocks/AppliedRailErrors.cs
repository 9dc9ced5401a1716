using TestBench.Engine.Channels;

namespace TestBench.StepDefinitions.Shared.Blocks;

/// <summary>The gains and offsets that the channel gave I and Q, for a step that judges how well they are undone.</summary>
internal sealed record AppliedRailErrors(RailErrors Errors) : IFact
{
    public static string WhenMissing => "no Given step has given I and Q a gain and an offset";
}
