using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;
using TestBench.Engine.Systems.CdmaSectors;

namespace TestBench.StepDefinitions.Suites.CdmaSectors;

/// <summary>Phase equalisers, the panel's beams, and the controller that groups beams into sectors.</summary>
[Binding]
[Scope(Tag = "cdma-sectors")]
internal sealed class AntennaSteps(Bench bench)
{
    private const int Beams = CdmaSectorsModem.CalibratedBeams;
    private const double ToneCyclesPerSample = 0.01;
    private const float LowestPlottedGainDb = -30;

    private static readonly float[] AzimuthsDegrees = [.. Enumerable.Range(-900, 1801).Select(tenth => tenth / 10f)];

    /// <summary>Sectors that earlier steps have loaded stay, for a mobile to hear once the beams are calibrated.</summary>
    [Given($"{Number} samples of a test tone on six beams, through cables of random phase")]
    public void TestTone(int count) => TestToneWithLoss(count, ToneCyclesPerSample, mostLoss: 0);

    [Given($"{Number} samples of a test tone at {Number} cycles a sample on six beams, through cables of random phase "
        + $"that lose up to {Number} dB")]
    public void TestToneWithLoss(int count, double frequency, double mostLoss)
    {
        if (!bench.Plan.HasStimulus)
        {
            bench.Stimulate(_ => new(new IqStream([])));
        }

        bench.Refine((stimulus, trial) =>
        {
            double[] cablesRadians = [.. Enumerable.Range(0, Beams).Select(_ => trial.Random.NextDouble(0, Math.Tau))];
            double Gain() => mostLoss > 0 ? Decibels.ToAmplitude(-trial.Random.NextDouble(0, mostLoss)) : 1;
            Complex32[] Through(double radians) => Samples.Scaled(Oscillator.Tone(count, frequency, radians), Gain());
            var tones = Array.ConvertAll(cablesRadians, Through);
            return stimulus.Carrying(Ports.Join(tones, Beams)).With(new Cables(cablesRadians));
        });
    }

    [When("a mobile hears beams 1 and 2, undelayed, through their cables and those equalisers")]
    public void HearInPhase() => Air.Hear(bench, trial =>
    {
        var gain = Phase.Phasor(RadiatedRadians(trial.Answer, 0)) + Phase.Phasor(RadiatedRadians(trial.Answer, 1));
        return trial.Stimulus.Fact<Cell>()[1].Along(new Ray(0, gain));
    });

    [Then($"every beam is then within {Number} degrees of beam 1's cable")]
    public void Residual(double tolerance) => bench.Judge.Worst("residual phase", "degrees", Limit.AtMost(tolerance), trial =>
    {
        Require.Length(trial.Answer.Message["phases"].Items().Length, Beams, "phase");
        double firstCable = trial.Answer.Fact<Cables>().Radians[0];
        var residuals = Enumerable.Range(0, Beams).Select(port => Phase.Wrap(RadiatedRadians(trial.Answer, port) - firstCable));
        return Reading.Exact(double.RadiansToDegrees(residuals.Select(Math.Abs).Aggregate(Math.Max)));
    });

    [When("the device's panel is fed each beam in turn")]
    public void FeedPanel()
    {
        int beams = Panel.BeamDegrees.Count;
        Complex32[] identity = [.. Enumerable.Range(0, beams * beams).Select(n => (Complex32)(n / beams == n % beams ? 1 : 0))];
        var panel = bench.Bind(CdmaSectorsSystem.FeedPanel);
        bench.RequireDigitalRoute(panel);
        bench.Query((_, device) => device.Run(panel.On(new IqStream(identity))).RequireLength(beams * Panel.Columns));
    }

    [Then($"with its columns half a wavelength apart, beam (1|2|3) peaks at {Bounds} degrees with a gain of {Bounds} dB")]
    public void Pattern(int beam, Limit direction, Limit gain)
    {
        bench.Judge.WorstOfEach(trial =>
        {
            float peakDegrees = AzimuthsDegrees.MaxBy(degrees => GainDb(trial.Answer, beam, degrees));
            return
            [
                new Figure($"direction of beam {beam}", "degrees", direction, Reading.Exact(peakDegrees)),
                new Figure($"gain of beam {beam}", "dB", gain, Reading.Exact(GainDb(trial.Answer, beam, peakDegrees))),
            ];
        });
        bench.Report.Plot(trial =>
        {
            float[] shown = Array.FindAll(AzimuthsDegrees, float.IsInteger);
            float PlottedGainDb(float degrees) => Math.Max(GainDb(trial.Answer, beam, degrees), LowestPlottedGainDb);
            float[] gainsDb = Array.ConvertAll(shown, PlottedGainDb);
            var series = new Series($"beam {beam}", SeriesStyle.Line, shown, gainsDb);
            return new Plot("The panel's beams", "Azimuth (degrees)", "Gain over one column (dB)", [series]);
        });
    }

    [Given($"{Number} beams, with {Number} erlangs spread evenly over each (day|night) sector of {Quoted}")]
    public void Demand(int beams, double erlangs, string period, string name)
    {
        int[] counts = Array.ConvertAll(WidthsDegrees(name, period), width => (int)Math.Round(width * beams / 360));
        var demand = counts.SelectMany(count => Enumerable.Repeat(erlangs / count, count));
        bench.Stimulate(_ => new(new MessageStream(Message.List(demand))));
    }

    /// <summary>Whole numbers make equally good cuts common.</summary>
    [Given($"{Number} beams, each with a random multiple of {Number} erlangs up to {Number}")]
    public void RandomDemand(int beams, double step, double most)
    {
        Guard.That(beams > 0 && step > 0 && most >= step, "there is at least one beam, and a load above 0 to draw");
        bench.Stimulate(trial =>
        {
            int[] multiples = trial.Random.Symbols(beams, 1 + (int)(most / step));
            return new(new MessageStream(Message.List(multiples.Select(multiple => multiple * step))));
        });
    }

    [Then($"the sectors have the (day|night) widths of {Quoted}")]
    public void HaveWidths(string period, string name)
    {
        double[] expected = WidthsDegrees(name, period);
        bench.Judge.Worst("sectors of the wrong width", "", Limit.AtMost(0), trial =>
        {
            int beams = DemandOf(trial.Answer).Length;
            double[] widths = SectorController.Loads([.. Enumerable.Repeat(360.0 / beams, beams)], FirstBeams(trial.Answer));
            return MessageDifferences.Count(Message.List(expected), Message.List(widths), "widths");
        });
        bench.Report.Plot(trial => DemandPlot(period, DemandOf(trial.Answer), FirstBeams(trial.Answer)));
    }

    [Then($"by Erlang B, {Bounds} % of the calls are blocked")]
    public void Blocking(Limit limit)
    {
        bench.Judge.Worst("blocking", "%", limit, trial => Reading.Exact(BlockedPercent(trial.Answer, FirstBeams(trial.Answer))));
        bench.Report.Compare("blocking with sectors of equal width", "%", trial =>
        {
            int beams = DemandOf(trial.Answer).Length;
            int sectors = FirstBeams(trial.Answer).Length;
            return BlockedPercent(trial.Answer, [.. Enumerable.Range(0, sectors).Select(sector => sector * beams / sectors)]);
        });
    }

    private static double RadiatedRadians(Answer calibration, int port) =>
        calibration.Fact<Cables>().Radians[port] + double.DegreesToRadians(calibration.Message["phases"][port].Number());

    private static float GainDb(Answer panel, int beam, float degrees)
    {
        var feeds = panel.Iq.Skip((beam - 1) * Panel.Columns).Take(Panel.Columns);
        var field = feeds.Select((feed, column) => feed * Panel.Steering(column, degrees)).Aggregate((a, b) => a + b);
        return (float)Decibels.FromAmplitude(field.Magnitude);
    }

    private static double[] DemandOf(Answer control) => control.Call.Message.Numbers();

    // Counted from 0.
    private static int[] FirstBeams(Answer control) =>
        Array.ConvertAll(control.Message["firstBeams"].Integers(1, DemandOf(control).Length), beam => beam - 1);

    private static double BlockedPercent(Answer control, int[] firstBeams)
    {
        int[] channels = control.Message["channels"].Integers(0, SectorController.MostChannels);
        Require.Length(channels.Length, firstBeams.Length, "sector");
        return 100 * SectorController.Blocking(SectorController.Loads(DemandOf(control), firstBeams), channels);
    }

    private static Plot DemandPlot(string period, double[] demand, int[] firstBeams)
    {
        float beamDegrees = 360f / demand.Length;
        float[] centres = [.. demand.Select((_, beam) => (beam + 0.5f) * beamDegrees)];

        // Each edge is a vertical line, after which a NaN lifts the pen.
        float[] edges = [.. firstBeams.SelectMany(beam => Enumerable.Repeat(beam * beamDegrees, 3))];
        float[] heights = [.. firstBeams.SelectMany(_ => new[] { 0, (float)demand.Max(), float.NaN })];
        return new Plot($"Demand and sectors by {period}", "Azimuth (degrees)", "Erlangs in a beam",
        [
            new("demand", SeriesStyle.Markers, centres, Array.ConvertAll(demand, load => (float)load)),
            new("the device's sector edges", SeriesStyle.Line, edges, heights),
        ]);
    }

    private double[] WidthsDegrees(string name, string period) =>
        [.. bench.Golden(name).Table().Rows.Where(row => row["period"] == period).Select(row => row.Number("width_deg"))];

    private sealed record Cables(double[] Radians) : IFact
    {
        public static string WhenMissing => "no Given step has sent a test tone through the cables";
    }
}
