using TestBench.Engine.Coding;
using TestBench.Engine.Systems.PskTcm;
using TestBench.Engine.Text;
using TestBench.StepDefinitions.Shared;

namespace TestBench.StepDefinitions.PskTcm;

/// <summary>The mapper and the sector detector of psk-tcm, against the document's tables.</summary>
[Binding]
[Scope(Tag = "psk-tcm")]
internal sealed class SignalSetSteps(Bench bench)
{
    [Given($"every (8|16)-PSK label of the golden table {Quoted}")]
    public void EveryLabel(int order, string name)
    {
        bench.Set("M", order);
        var rows = bench.Golden(name).Table().Rows;
        bench.Do(trial =>
        {
            trial.Signal = new SymbolStream([.. rows.Select(row => Label(row, "label"))]);
            trial.Note(new PhaseTable([.. rows.Select(row => row.Number("phase_deg"))]));
        });
    }

    [When("the device maps the labels")]
    public void DeviceMaps() => bench.DeviceRuns("psk-tcm/map");

    [Then($"each point lies within {Number} degrees of the table's phase")]
    public void Phases(double angle)
    {
        Complex32[] points = Points(), ideal = [.. bench.Trial.Noted<PhaseTable>().Degrees.Select(PskTcmFormat.AtDegrees)];
        MeasureWorstPoint("phase error", "°", Limit.AtMost(angle),
            [.. points.Zip(ideal, (point, target) =>
                point.IsZero() ? double.NaN : Math.Abs(double.RadiansToDegrees((point * target.Conjugate()).Phase)))]);
        bench.Record.Plot(ConstellationSteps.Diagram($"{points.Length}-PSK points", "device", points, ideal));
    }

    [Then($"each point has a magnitude of {Bounds}")]
    public void Magnitudes(Limit limit) =>
        MeasureWorstPoint("magnitude", "", limit, [.. Points().Select(point => (double)point.Magnitude)]);

    [Given($"the (8|16)-PSK points of the golden table {Quoted}, each at rest and turned by each of its angles")]
    public void TurnedPoints(int order, string name)
    {
        bench.Set("M", order);
        var format = new PskTcmFormat(order);
        (int Sent, double Degrees, int Received)[] cells =
        [
            .. Enumerable.Range(0, order).Select(label => (label, 0.0, label)),
            .. bench.Golden(name).Table().Rows.Select(
                row => (Label(row, "sent"), row.Number("rotation_deg"), Label(row, "received"))),
        ];
        bench.Do(trial =>
        {
            trial.Signal = new IqStream([.. cells.Select(cell => format.Map(cell.Sent) * PskTcmFormat.AtDegrees(cell.Degrees))]);
            trial.Note(new RotationTable([.. cells.Select(cell => cell.Received)]));
        });
    }

    [When("the device finds the sectors")]
    public void DeviceFindsSectors() => bench.DeviceRuns("psk-tcm/sector");

    [Then("each sector has the label that the table gives")]
    public void SectorLabels() => bench.MeasureAgreement(trial => new SymbolStream(trial.Noted<RotationTable>().Received));

    // A spreadsheet drops the leading zeros of a label; its value stays the same.
    private static int Label(CsvRow row, string column) => (int)Bits.Read(row.Read(column, Bits.Parse));

    private Complex32[] Points()
    {
        bench.RequireDigitalRoute();
        bench.Record.RequireLength(bench.Trial.Output, bench.Trial.Signal.Length);
        return bench.Trial.OutputIq;
    }

    private void MeasureWorstPoint(string name, string unit, Limit limit, double[] values)
    {
        // A NaN margin sorts first, so a point that is no number is the worst.
        int worst = Enumerable.Range(0, values.Length).OrderBy(i => limit.Margin(values[i])).First();
        bench.Record.Measure(
            name, values[worst], unit, limit, detail: $"worst label: {bench.Trial.SignalAs<SymbolStream>().Symbols[worst]:B4}");
    }

    private sealed record PhaseTable(double[] Degrees);

    private sealed record RotationTable(int[] Received);
}
