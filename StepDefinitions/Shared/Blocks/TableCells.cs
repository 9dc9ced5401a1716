using TestBench.Engine.Text;

namespace TestBench.StepDefinitions.Shared.Blocks;

/// <summary>Cells of a step's table, with a complaint that names a missing column.</summary>
internal static class TableCells
{
    public static string Cell(this TableRow row, string column) =>
        row.FirstOrDefault(cell => cell.Key == column).Value ?? throw new InputException($"the table has no column '{column}'");

    /// <summary>A column that the step does not read may be meant as a condition.</summary>
    public static void WarnOfOtherColumns(this Bench bench, Table table, params string[] read)
    {
        foreach (string column in table.Header.Except(read))
        {
            bench.Warn($"this step does not read the column '{column}', so it is not tested");
        }
    }

    public static double Number(this TableRow row, string column) => Numbers.Parse(row.Cell(column));
}
