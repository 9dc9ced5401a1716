using TestBench.Drivers;
using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using static TestBench.Engine.Systems.MultiresQam.MultiresQamSystem;

namespace TestBench.StepDefinitions.Suites.MultiresQam;

/// <summary>The geometry of what the device's mapper puts out.</summary>
[Binding]
[Scope(Tag = "multires-qam")]
internal sealed class MappingSteps(Bench bench)
{
    // That of QPSK with A1 = 1.
    private const double QpskEnergy = 2;

    private int BitsPerSymbol => int.Log2(bench.Bind(Map).Get(Order));

    [Given("each label once")]
    public void EveryLabel() => Send(Enumerable.Range(0, 1 << BitsPerSymbol));

    /// <summary>On each axis, DVB-T sends NOT b1, NOT b2 and b2 XOR b3.</summary>
    [Given("each DVB-T word once, translated to its label")]
    public void EveryDvbWord()
    {
        int width = BitsPerSymbol;
        int LabelOf(int word) => width == 4 ? word ^ 0b1111 : word ^ 0b111100 ^ ((~word >> 2) & 0b11);
        Send(Enumerable.Range(0, 1 << width).Select(LabelOf));
    }

    [Given($"the labels of the golden table {Quoted}")]
    public void TableLabels(string name) =>
        Send(bench.Golden(name).Table().Rows.Select(row => (int)Bits.Read(Bits.Parse(row["bits"]))));

    [Then($"each lies in the (quadrant|level) of the golden table {Quoted}")]
    public void Positions(string column, string name)
    {
        int[] printed = [.. bench.Golden(name).Table().Rows.Select(row => (int)row.Integer(column))];
        bench.Judge.Worst($"labels in another {column}", "labels", Limit.AtMost(0), trial =>
        {
            var points = Points(trial.Answer);
            Guard.That(points.Length == printed.Length, $"{points.Length} labels were sent, but the table has {printed.Length}");
            int[] found = Array.ConvertAll(points, point => column == "level" ? LevelAmong(points, point) : QuadrantOf(point));
            return StreamDifferences.Count(printed, found, column);
        });
    }

    [Then($"the peak energy and the antenna ratio are those of row {Number} of the golden table {Quoted}, within {Number} %")]
    public void EnergyAndAntenna(int row, string name, double tolerance)
    {
        var printed = bench.Golden(name).Table().Rows.ElementAtOrDefault(row - 1)
            ?? throw new InputException($"there is no row {row}");
        Limit AsPrinted(string column) => Limit.Within(printed.Number(column), printed.Number(column) * tolerance / 100);

        JudgePoints("peak energy ratio", "", AsPrinted("peak energy ratio"), points => Samples.Powers(points).Max() / QpskEnergy);
        JudgePoints("antenna ratio", "", AsPrinted("antenna ratio"), AntennaRatio);
    }

    [Then($"the 16th power of every point has a phase of {Bounds} rad")]
    public void SixteenthPower(Limit limit) => JudgePoints("largest phase of a 16th power", "rad", limit, points =>
        points.Select(PhaseOfSixteenthPower).MaxBy(Math.Abs));

    [Then($"the largest magnitude is {Bounds}")]
    public void Peak(Limit limit) => JudgePoints("largest magnitude", "", limit, points => points.Max(point => point.Magnitude));

    // Counted from 1, upwards.
    private static int LevelAmong(Complex32[] points, Complex32 point) => points.Count(other => other.Real <= point.Real);

    // Counted from 1, anticlockwise.
    private static int QuadrantOf(Complex32 point) => 1 + (int)((point.Phase + Math.Tau) % Math.Tau / (Math.PI / 2));

    // A point at the origin has no phase, and counts as the worst.
    private static double PhaseOfSixteenthPower(Complex32 point) => point.IsZero() ? Math.PI : Phase.Wrap(16.0 * point.Phase);

    // An antenna that reads D1 must grow in radius by 2·A1/A2 to read D2.
    private static double AntennaRatio(Complex32[] points)
    {
        double inner = points.Min(point => Math.Abs(point.Real));
        double outer = points.Max(point => Math.Abs(point.Real));
        return 2 * inner / (outer - inner);
    }

    private static Complex32[] Points(Answer answer)
    {
        Guard.That(answer.Call.Function == Map, "no When step has had the device map data");
        int symbols = answer.Call.Input.Length / int.Log2(answer.Call.Get(Order));
        var points = answer.RequireDigitalRoute().RequireLength(symbols).Iq;

        // Max and MaxBy would pass over such a point.
        if (!Array.TrueForAll(points, point => float.IsFinite(point.MagnitudeSquared)))
        {
            throw new WrongAnswerException("a point is not a finite number");
        }

        return points;
    }

    private void JudgePoints(string name, string unit, Limit limit, Func<Complex32[], double> figure) =>
        bench.Judge.Worst(name, unit, limit, trial => Reading.Exact(figure(Points(trial.Answer))));

    private void Send(IEnumerable<int> labels)
    {
        byte[] bits = Bits.FromWords([.. labels], BitsPerSymbol);
        bench.Stimulate(_ => Stimulus.OfBits(bits));
    }
}
