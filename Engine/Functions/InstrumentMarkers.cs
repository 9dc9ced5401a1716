namespace TestBench.Engine.Functions;

/// <summary>SCPI instruments say 9.91E37 for "not a number" and ±9.9E37 for an overflow. Neither is ever a value.</summary>
internal static class InstrumentMarkers
{
    // A little below, since single precision rounds them.
    private const double Least = 9.89e37;

    public static bool Include(double value) => double.IsFinite(value) && Math.Abs(value) >= Least;

    public static void Refuse(double value, string place)
    {
        if (Include(value))
        {
            throw new InputException($"{place} is {value:G3}, which is an instrument's mark for an overflow or for no reading");
        }
    }
}
