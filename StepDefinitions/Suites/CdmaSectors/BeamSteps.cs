using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;
using TestBench.Engine.Modulation;
using TestBench.Engine.Systems.CdmaSectors;

namespace TestBench.StepDefinitions.Suites.CdmaSectors;

/// <summary>What the beams carry that the device's matrix has formed.</summary>
[Binding]
[Scope(Tag = "cdma-sectors")]
internal sealed class BeamSteps(Bench bench)
{
    // A perfect null reads −200 dB.
    private const double LeastPowerRatio = 1e-20;

    // Several readings in each step of an attenuator, so that a slope or a late step shows.
    private const int ReadingsPerStep = 4;
    private const int ReadingSpacing = SwitchMatrix.StepSamples / ReadingsPerStep;

    [When($"a mobile hears beam {Number}")]
    public void HearOne(int beam) => Air.Hear(bench, trial => Beam(trial, beam));

    [When($"a mobile hears beam {Number} and, turned by {Number} degrees, beam {Number}")]
    public void HearTwo(int first, double angle, int second) =>
        Air.Hear(bench, trial => ShapedCarrier.Sum([Beam(trial, first), FlatChannel.Rotate(Beam(trial, second), angle)]));

    [Then($"it gets {Bounds} dB over the power of one beam")]
    public void HeardPower(Limit limit) => bench.Judge.Worst("power over one beam", "dB", limit, trial =>
    {
        double ratio = Samples.MeanPower(trial.Stimulus.Iq) / Samples.MeanPower(trial.Stimulus.Fact<Cell>()[1].Signal);
        return Reading.Exact(Decibels.FromPower(Math.Max(ratio, LeastPowerRatio)));
    });

    [Then($"on beam {Number} sector 1 falls and sector 2 rises in {Number} steps of 1 dB, one every 5 ms, within {Number} dB")]
    public void Staircase(int beam, int steps, double tolerance)
    {
        double ErrorDb(GainReading reading, int index)
        {
            int stepsMade = Math.Min(index / ReadingsPerStep, steps);
            return Math.Max(Math.Abs(reading.Sector1Db + stepsMade), Math.Abs(reading.Sector2Db + steps - stepsMade));
        }

        var limit = Limit.AtMost(tolerance);
        bench.Judge.Worst("largest error of the staircase", "dB", limit, trial =>
            Reading.WorstAmong([.. ReadGains(Beam(trial, beam)).Select(ErrorDb)], limit));
        bench.Report.Plot(trial =>
        {
            var readings = ReadGains(Beam(trial, beam));
            float[] times = Array.ConvertAll(readings, reading => reading.TimeMs);
            var falling = new Series("sector 1", SeriesStyle.Line, times, [.. readings.Select(reading => reading.Sector1Db)]);
            var rising = new Series("sector 2", SeriesStyle.Line, times, [.. readings.Select(reading => reading.Sector2Db)]);
            return new Plot($"Beam {beam} changes its sector", "Time (ms)", "Gain (dB)", [falling, rising]);
        });
    }

    private static Complex32[] Beam(Trial trial, int beam) => trial.FactOfAnyAnswer<MatrixOutput>().Port(beam);

    private static GainReading[] ReadGains(Complex32[] beam)
    {
        GainReading ReadAt(int sample) => new(
            (float)(1000 * sample / Spreading.SampleRateHz),
            (float)Decibels.FromAmplitude(beam[sample].Real),
            (float)Decibels.FromAmplitude(beam[sample].Imaginary));

        Guard.That(beam.Length >= 2 * SwitchMatrix.StepSamples, "the signal ends before the first step is over");
        var middles = Enumerable.Range(0, beam.Length / ReadingSpacing).Select(i => (i * ReadingSpacing) + (ReadingSpacing / 2));
        return [.. middles.Select(ReadAt)];
    }

    private sealed record GainReading(float TimeMs, float Sector1Db, float Sector2Db);
}
