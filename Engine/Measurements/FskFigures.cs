namespace TestBench.Engine.Measurements;

/// <summary>
/// The least-squares fit x = deviation·a + offset, of measured frequencies x to levels a whose outermost are ±1.
/// </summary>
internal sealed class FskFigures(float[] measured, float[] levels)
{
    private readonly BatchSums _sums = new(measured.Length, (from, to) =>
        BatchSums.Pack(Moments.Of(measured.AsSpan(from..to), levels.AsSpan(from..to))));

    /// <summary>The outer level at the symbol centres.</summary>
    public Estimate Deviation => Measure(sums => sums.Deviation);

    public Estimate Offset => Measure(sums => (sums.Measured - (sums.Deviation * sums.Levels)) / sums.Count);

    /// <summary>The fit takes two degrees of freedom.</summary>
    public Estimate RmsError => Measure(sums => Math.Sqrt(Math.Max(0, sums.ErrorEnergy) / (sums.Count - 2)));

    private Estimate Measure(Func<Moments, double> figure) => _sums.Measure(packed => figure(BatchSums.Unpack<Moments>(packed)));

    private readonly record struct Moments(
        double Count, double Levels, double Measured, double LevelSquares, double Products, double MeasuredSquares)
    {
        public double Deviation => Covariance / (LevelSquares - (Levels * Levels / Count));

        public double ErrorEnergy => MeasuredSquares - (Measured * Measured / Count) - (Deviation * Covariance);

        private double Covariance => Products - (Levels * Measured / Count);

        public static Moments Of(ReadOnlySpan<float> measured, ReadOnlySpan<float> levels)
        {
            double levelSum = 0;
            double measuredSum = 0;
            double levelSquares = 0;
            double products = 0;
            double measuredSquares = 0;
            for (int k = 0; k < measured.Length; k++)
            {
                double a = levels[k];
                double x = measured[k];
                levelSum += a;
                measuredSum += x;
                levelSquares += a * a;
                products += a * x;
                measuredSquares += x * x;
            }

            return new Moments(measured.Length, levelSum, measuredSum, levelSquares, products, measuredSquares);
        }
    }
}
