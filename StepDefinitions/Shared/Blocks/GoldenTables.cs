using TestBench.Runner.Specifications;

namespace TestBench.StepDefinitions.Shared.Blocks;

internal static class GoldenTables
{
    /// <summary>The points of a table's columns I and Q, in the order of its rows.</summary>
    public static Complex32[] Points(this GoldenVector table) =>
        [.. table.Table().Rows.Select(row => new Complex32((float)row.Number("I"), (float)row.Number("Q")))];
}
