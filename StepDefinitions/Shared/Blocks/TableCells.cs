using TestBench.Engine.Text;

namespace TestBench.StepDefinitions.Shared.Blocks;

/// <summary>Cells of a step's table, with a complaint that names a missing column.</summary>
internal static class TableCells
{
    public static string Cell(this TableRow row, string column) =>
        row.FirstOrDefault(cell => cell.Key == column).Value ?? throw new InputException($"the table has no column '{column}'");

    public static double Number(this TableRow row, string column) => Numbers.Parse(row.Cell(column));
}
