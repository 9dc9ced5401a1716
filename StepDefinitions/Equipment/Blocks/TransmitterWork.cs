using TestBench.Drivers;
using TestBench.Engine.Measurements;

namespace TestBench.StepDefinitions.Equipment.Blocks;

/// <summary>What the steps on a keyed transmitter share.</summary>
internal static class TransmitterWork
{
    private const double LeastOverNoiseDb = 6;
    private const int MostPointsInPlot = 500;

    public static void MeasureTransmitter(this Bench bench, Func<KeyedTransmitter, Findings> measure)
    {
        var chosen = bench.TakeUp<ChosenMeter>();
        var span = bench.TakeUp<SearchSpan>();
        bench.Measure((_, scope) => measure(new KeyedTransmitter(scope, chosen, span)));
    }

    public static Limit EitherSign(Limit limit) => limit is { Min: null, Max: >= 0 } ? Limit.Within(0, limit.Max.Value) : limit;

    public static bool IsNoise(this SignalTrace trace) => trace.PeakDbm < trace.FloorDbm + LeastOverNoiseDb;

    /// <summary>An unwanted emission. Where the instrument's own noise breaks the limit, the device is not to blame.</summary>
    public static Figure Emission(
        this KeyedTransmitter transmitter, string name, string unit, double most, double level, bool isNoise)
    {
        if (isNoise && level > most)
        {
            throw new BenchException($"the bench's noise, {level:0.0} {unit}, hides the {name}; take out attenuation");
        }

        string? detail = isNoise ? "in the bench's noise" : null;
        var reading = Reading.Of(new Estimate(level, transmitter.Path.LevelUncertaintyDb), detail);
        return new Figure(name, unit, Limit.AtMost(most), reading);
    }

    /// <summary>Each point is the highest of those that it stands for, so that no spur is lost.</summary>
    public static SpectralPoint[] Peaks(List<SpectralPoint> points)
    {
        int pointsInOne = (points.Count + MostPointsInPlot - 1) / MostPointsInPlot;
        return [.. points.Chunk(pointsInOne).Select(run => run.MaxBy(point => point.LevelDbm)!)];
    }
}
