using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using TestBench.Engine.Systems.CdmaSectors;
using TestBench.StepDefinitions.Shared;

namespace TestBench.StepDefinitions.Suites.CdmaSectors;

/// <summary>Phase equalisers, the panel's beams, and the controller that groups beams into sectors.</summary>
[Binding]
[Scope(Tag = "cdma-sectors")]
internal sealed class AntennaSteps(Bench bench)
{
    private const int Beams = CdmaSectorsModem.CalibratedBeams;

    [Given($"{Number} samples of a test tone on six beams, through cables of random phase")]
    public void Tone(int count) => bench.Do(trial =>
    {
        var cables = new Cables([.. Enumerable.Range(0, Beams).Select(_ => trial.Random.NextDouble(0, Math.Tau))]);
        trial.Note(cables);
        trial.Signal =
            new IqStream(Ports.Join([.. cables.Radians.Select(radians => Oscillator.Tone(count, 0.01, radians))], Beams));
    });

    [When("a mobile hears beams 1 and 2, undelayed, through their cables and those equalisers")]
    public void InPhase() => bench.Do(trial => trial.Signal =
        RakeSteps.Heard(trial.Noted<Cell>()[1], new Ray(0, Phase.Phasor(Radiated(trial, 0)) + Phase.Phasor(Radiated(trial, 1)))));

    [Then($"every beam is then within {Number} degrees of beam 1's cable")]
    public void Residual(double tolerance) => bench.MeasureWorst("residual phase", "degrees", Limit.AtMost(tolerance), trial => (
        Enumerable.Range(0, Beams).Max(
            beam => double.RadiansToDegrees(Math.Abs(Phase.Wrap(Radiated(trial, beam) - trial.Noted<Cables>().Radians[0])))),
        null));

    [When("the device's panel is fed each beam in turn")]
    public void FeedPanel()
    {
        int beams = Panel.BeamDegrees.Count;
        bench.Do(trial => trial.Signal =
            new IqStream([.. Enumerable.Range(0, beams * beams).Select(n => (Complex32)(n / beams == n % beams ? 1 : 0))]));
        bench.DeviceRuns("cdma-sectors/panel");
        bench.Do(trial => bench.Record.RequireLength(trial.Output, beams * Panel.Columns, trial));
    }

    [Then($"with its columns half a wavelength apart, beam (1|2|3) peaks at {Bounds} degrees with a gain of {Bounds} dB")]
    public void Pattern(int beam, Limit direction, Limit gain)
    {
        var columns = bench.Trial.OutputIq.Chunk(Panel.Columns).ElementAt(beam - 1);
        float Gain(float degrees) =>
            (float)Decibels.FromAmplitude(columns.Select((feed, column) => feed * Panel.Steering(column, degrees))
                .Aggregate((a, b) => a + b).Magnitude);
        float[] angles = [.. Enumerable.Range(-900, 1801).Select(tenth => tenth / 10f)],
        shown = [.. angles.Where(float.IsInteger)];
        float peak = angles.MaxBy(Gain);
        bench.Record.Measure($"direction of beam {beam}", peak, "degrees", direction);
        bench.Record.Measure($"gain of beam {beam}", Gain(peak), "dB", gain);
        bench.Record.Plot(new Plot("The panel's beams", "Azimuth (degrees)", "Gain over one column (dB)",
            [new($"beam {beam}", SeriesStyle.Line, shown, [.. shown.Select(degrees => Math.Max(Gain(degrees), -30))])]));
    }

    [Given($"{Number} beams, with {Number} erlangs spread evenly over each (day|night) sector of {Quoted}")]
    public void Demand(int beams, double erlangs, string period, string name)
    {
        int[] counts = [.. Widths(name, period).Select(width => (int)Math.Round(width * beams / 360))];
        bench.Do(trial => trial.Signal =
            new MessageStream(Message.List(counts.SelectMany(count => Enumerable.Repeat(erlangs / count, count)))));
    }

    [Then($"the sectors have the (day|night) widths of {Quoted}")]
    public void HaveWidths(string period, string name)
    {
        double[] demand = bench.Trial.LastCall.Message.Numbers();
        int[] firsts = FirstBeams(demand.Length);
        double[] widths = SectorController.Loads(Array.ConvertAll(demand, _ => 360.0 / demand.Length), firsts);
        var (count, detail) = MessageDifferences.Count(Message.List(Widths(name, period)), Message.List(widths), "widths");
        bench.Record.Measure("sectors of the wrong width", count, "", Limit.AtMost(0), detail: detail);
        bench.Record.Plot(new Plot($"Demand and sectors by {period}", "Azimuth (degrees)", "Erlangs in a beam",
        [
            new("demand", SeriesStyle.Markers, [.. demand.Select((_, beam) => (beam + 0.5f) * 360 / demand.Length)],
                [.. demand.Select(load => (float)load)]),
            new("the device's sector edges", SeriesStyle.Line,
                [.. firsts.SelectMany(beam => Enumerable.Repeat(beam * 360f / demand.Length, 3))],
                [.. firsts.SelectMany(_ => new[] { 0, (float)demand.Max(), float.NaN })]),
        ]));
    }

    [Then($"by Erlang B, {Bounds} % of the calls are blocked")]
    public void Blocking(Limit limit)
    {
        double[] demand = bench.Trial.LastCall.Message.Numbers();
        int[] firsts = FirstBeams(demand.Length),
        channels = bench.Trial.Answer["channels"].Integers(0, SectorController.MostChannels);
        bench.Record.RequireLength(channels.Length, Limit.Exactly(firsts.Length), "sector");
        double Percent(int[] cut) => 100 * SectorController.Blocking(SectorController.Loads(demand, cut), channels);
        bench.Record.Measure("blocking", Percent(firsts), "%", limit);
        bench.Record.Compare("blocking with sectors of equal width",
            Percent([.. firsts.Select((_, i) => i * demand.Length / firsts.Length)]), "%");
    }

    private static double Radiated(Trial trial, int beam) =>
        trial.Noted<Cables>().Radians[beam] + double.DegreesToRadians(trial.Answer["phases"][beam].Number());

    private int[] FirstBeams(int beams) => [.. bench.Trial.Answer["firstBeams"].Integers(1, beams).Select(beam => beam - 1)];

    private double[] Widths(string name, string period) =>
        [.. bench.Golden(name).Table().Rows.Where(row => row["period"] == period).Select(row => row.Number("width_deg"))];

    private sealed record Cables(double[] Radians);
}
