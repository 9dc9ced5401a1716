using TestBench.Engine.Coding;
using TestBench.Engine.Systems.PskTcm;
using TestBench.Engine.Text;
using static TestBench.Engine.Systems.PskTcm.PskTcmSystem;

namespace TestBench.StepDefinitions.Suites.PskTcm;

/// <summary>The mapper and the sector detector of psk-tcm, against the document's tables.</summary>
[Binding]
[Scope(Tag = "psk-tcm")]
internal sealed class SignalSetSteps(Bench bench)
{
    [Given($"every (8|16)-PSK label of the golden table {Quoted}")]
    public void EveryLabel(int order, string name)
    {
        var rows = bench.Golden(name).Table().Rows;
        var labels = new SymbolStream([.. rows.Select(row => Label(row, "label"))]);
        var table = new TablePoints([.. rows.Select(row => PskTcmFormat.AtDegrees(row.Number("phase_deg")))]);
        bench.Set(Order.Is(order));
        bench.Stimulate(_ => new Stimulus(labels).With(table));
    }

    [When("the device maps the labels")]
    public void DeviceMaps() => bench.DeviceRuns(Map);

    [Then($"each point lies within {Number} degrees of the table's phase")]
    public void Phases(double angle)
    {
        JudgeEachPoint("phase error", "°", Limit.AtMost(angle), answer => [.. Points(answer).Zip(Ideal(answer), DegreesApart)]);
        bench.Report.Plot(trial =>
        {
            var points = Points(trial.Answer);
            return ConstellationPlot.Of($"{points.Length}-PSK points", "device", points, Ideal(trial.Answer));
        });
    }

    [Then($"each point has a magnitude of {Bounds}")]
    public void Magnitudes(Limit limit) =>
        JudgeEachPoint("magnitude", "", limit, answer => Array.ConvertAll(Points(answer), point => (double)point.Magnitude));

    [Given($"the (8|16)-PSK points of the golden table {Quoted}, each at rest and turned by each of its angles")]
    public void TurnedPoints(int order, string name)
    {
        var format = new PskTcmFormat(order);
        var atRest = Enumerable.Range(0, order).Select(label => new Turn(label, Degrees: 0, label));
        var turned = bench.Golden(name).Table().Rows
            .Select(row => new Turn(Label(row, "sent"), row.Number("rotation_deg"), Label(row, "received")));
        Turn[] turns = [.. atRest, .. turned];

        var points = Array.ConvertAll(turns, turn => format.Map(turn.SentLabel) * PskTcmFormat.AtDegrees(turn.Degrees));
        var table = new TableSectors(Array.ConvertAll(turns, turn => turn.ReceivedLabel));
        bench.Set(Order.Is(order));
        bench.Stimulate(_ => new Stimulus(new IqStream(points)).With(table));
    }

    [When("the device finds the sectors")]
    public void DeviceFindsSectors() => bench.DeviceRuns(Sector);

    [Then("each sector has the label that the table gives")]
    public void SectorLabels() => bench.Judge.Agreement(trial => new SymbolStream(trial.Answer.Fact<TableSectors>().Labels));

    // A spreadsheet drops the leading zeros of a label; its value stays the same.
    private static int Label(CsvRow row, string column) => (int)Bits.Read(row.Read(column, Bits.Parse));

    private static Complex32[] Points(Answer answer) => answer.RequireDigitalRoute().RequireLength(answer.Call.Input.Length).Iq;

    private static Complex32[] Ideal(Answer answer) => answer.Fact<TablePoints>().Points;

    private static double DegreesApart(Complex32 point, Complex32 ideal) =>
        point.IsZero() ? double.NaN : Math.Abs(double.RadiansToDegrees((point * ideal.Conjugate()).Phase));

    private void JudgeEachPoint(string name, string unit, Limit limit, Func<Answer, double[]> valuesOf) =>
        bench.Judge.Worst(name, unit, limit, trial =>
        {
            double[] values = valuesOf(trial.Answer);
            return Reading.WorstAmong(values, limit, worst => $"worst label: {trial.Stimulus.Symbols[worst]:B4}");
        });

    private sealed record Turn(int SentLabel, double Degrees, int ReceivedLabel);

    private sealed record TablePoints(Complex32[] Points) : IFact
    {
        public static string WhenMissing => "no Given step has taken the labels from a golden table";
    }

    private sealed record TableSectors(int[] Labels) : IFact
    {
        public static string WhenMissing => "no Given step has taken turned points from a golden table";
    }
}
