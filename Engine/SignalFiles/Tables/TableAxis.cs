namespace TestBench.Engine.SignalFiles.Tables;

/// <summary>
/// A column of times or indices. Oscilloscopes print so few digits that many rows may show one time, so the step is that of
/// a line fitted through all rows.
/// </summary>
/// <param name="UncertaintyPpm">What the rounding leaves of the step (k = 2).</param>
/// <param name="IsIndex">Whether it counts rows, and so tells no rate.</param>
internal sealed record TableAxis(double Step, double UncertaintyPpm, bool IsIndex)
{
    private const int FewestSignificantDigits = 3;

    // Some instruments keep their times as 32-bit floats, and print more digits than those hold.
    private const double FloatResolution = 1.2e-7;

    /// <summary>Whether a column rises and never falls, which no signal does.</summary>
    public static bool Climbs(TextTable text, int column, int fewestRows)
    {
        double? first = null;
        double last = double.NegativeInfinity;
        long rows = 0;
        foreach (var row in text.Rows())
        {
            if (row[column].Length == 0 || text.Value(row, column) is not { Imaginary: 0 } value || value.Real < last)
            {
                return false;
            }

            last = value.Real;
            first ??= last;
            rows++;
        }

        return rows >= fewestRows && last > first;
    }

    /// <summary>Null for a single row. A gap or a change of pace is refused, since samples would be missing.</summary>
    public static TableAxis? Fit(TextTable text, int column)
    {
        var line = FitLine(text, column);
        if (line.Rows < 2)
        {
            return null;
        }

        double squares = 0;
        double? previous = null;
        long index = 0, changes = 0;
        foreach (var row in text.Rows())
        {
            double time = text.Value(row, column).Real;
            double resolution = line.ResolutionAt(Math.Max(Math.Abs(time), Math.Abs(previous ?? 0)));
            if (previous is not null && !line.IsOneStep(time - previous.Value, resolution))
            {
                throw text.Refusal(row, "the times do not rise in equal steps");
            }

            squares += Math.Pow(time - line.Start - (index++ * line.Step), 2);
            changes += time == previous ? 0 : 1;
            previous = time;
        }

        double scatter = Math.Sqrt(squares / line.Rows);
        double largest = Math.Max(Math.Abs(line.Start), Math.Abs(previous!.Value));
        if (scatter > Math.Max(line.ResolutionAt(largest), line.Step) / 2)
        {
            throw text.Refusal(text.Rows().First(), "the times do not rise in equal steps, but change their pace on the way");
        }

        // The standard error of a slope, with each printed time as one observation. Ties that are rounded away from zero
        // tilt the line as well, by about the scatter at each end.
        double span = line.Step * (line.Rows - 1);
        double uncertainty = 2 * scatter * double.Hypot(Math.Sqrt(12.0 / changes), 1) / span;
        return new TableAxis(line.Step, 1e6 * uncertainty, IsIndex: Math.Abs(line.Step - 1) < 1e-9);
    }

    private static Line FitLine(TextTable text, int column)
    {
        double meanIndex = 0, meanTime = 0, covariance = 0, finest = double.PositiveInfinity;
        int mostDigits = FewestSignificantDigits;
        long rows = 0;
        foreach (var row in text.Rows())
        {
            // Welford's update, which keeps its digits over millions of rows.
            double time = text.Value(row, column).Real;
            double indexDeviation = rows - meanIndex;
            rows++;
            meanIndex += indexDeviation / rows;
            meanTime += (time - meanTime) / rows;
            covariance += indexDeviation * (time - meanTime);

            int digits = SignificantDigits(row[column]);
            mostDigits = Math.Max(mostDigits, digits);
            finest = time == 0 ? finest : Math.Min(finest, LastDigit(time, digits));
        }

        double step = covariance / (rows * (((double)rows * rows) - 1) / 12);
        return new Line(rows, meanTime - (step * meanIndex), step, mostDigits, finest);
    }

    private static int SignificantDigits(string number) =>
        number.TakeWhile(letter => letter is not ('e' or 'E')).Where(char.IsAsciiDigit).SkipWhile(digit => digit == '0').Count();

    private static double LastDigit(double value, int digits) =>
        Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(value)) + 1e-12) + 1 - digits);

    /// <param name="Digits">The most significant digits that any time has, which is the precision of an exponent format.</param>
    /// <param name="Finest">The smallest last digit of any time, which is the precision of a fixed-point format.</param>
    private sealed record Line(long Rows, double Start, double Step, int Digits, double Finest)
    {
        // Whole numbers that rise by about one count rows, and are not rounded.
        public double ResolutionAt(double time) => Finest >= 1 && Step is > 0.99 and < 1.5
            ? 0
            : Math.Max(Finest, Math.Max(LastDigit(time, Digits), FloatResolution * time));

        // Rounding moves a step by less than one unit of the last digit. A whole unit, only once or twice, is a lost row.
        public bool IsOneStep(double difference, double resolution) => Step > 0 && difference >= 0
            && Math.Abs(difference - Step) < Math.Max(Step / 2, resolution - (2 * Step / Rows));
    }
}
