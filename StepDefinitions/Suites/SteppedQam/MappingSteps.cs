using TestBench.Engine.Coding;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.SteppedQam;
using TestBench.StepDefinitions.Shared;

namespace TestBench.StepDefinitions.Suites.SteppedQam;

/// <summary>The bytes that a trial sends, one to a symbol.</summary>
internal sealed record SentBytes(byte[] Bytes);

/// <summary>The mapper and demapper of stepped-qam.</summary>
[Binding]
[Scope(Tag = "stepped-qam")]
internal sealed class MappingSteps(Bench bench)
{
    [Given("each byte once")]
    public void EveryByte() => Send(_ => [.. Enumerable.Range(0, 256).Select(value => (byte)value)]);

    [Given($"{Number} random bytes")]
    public void RandomBytes(int count) => Send(trial => trial.Random.Bytes(count));

    [Given("the 256 points, once each")]
    public void EveryPoint()
    {
        EveryByte();
        bench.ReferenceRuns("stepped-qam/map");
    }

    [Given($"{Number} random points")]
    public void RandomPoints(int count)
    {
        RandomBytes(count);
        bench.ReferenceRuns("stepped-qam/map");
    }

    [Given("the middle of each of the converters' 36 × 36 cells")]
    public void EveryCell()
    {
        float[] centres = [.. Enumerable.Range(0, RailLogic.HighestCode + 1).Select(RailLogic.CentreOf)];
        bench.Do(trial => trial.Signal = new IqStream([.. centres.SelectMany(_ => centres, (i, q) => new Complex32(i, q))]));
    }

    /// <summary>The device's signal becomes the stimulus, so that a channel may follow.</summary>
    [When($"the device maps the bytes{WithSettings}")]
    public void DeviceMaps(string settings)
    {
        var map = bench.Function("stepped-qam/map", settings);
        bench.Do(trial => trial.Signal = bench.CallDevice(trial, map.With(new ByteStream(trial.Noted<SentBytes>().Bytes))));
        bench.RequireDigitalRoute();
    }

    [When($"the device demaps the signal{WithSettings}")]
    public void DeviceDemaps(string settings) => bench.DeviceRuns("stepped-qam/demap", settings);

    [Then($"on each rail, {Bounds} points have a magnitude from {Number} to {Number}")]
    public void PointsInRegion(Limit limit, double low, double high)
    {
        bool Inside(float value) => Math.Abs(value) >= low && Math.Abs(value) <= high;
        bench.MeasureWorst($"points with |I| from {low} to {high}", "points", limit, trial =>
            (trial.OutputIq.Count(p => Inside(p.Real)), null));
        bench.MeasureWorst($"points with |Q| from {low} to {high}", "points", limit, trial =>
            (trial.OutputIq.Count(p => Inside(p.Imaginary)), null));
    }

    [Then($"each byte is that of the nearest point of the golden table {Quoted}, the lowest of several")]
    public void NearestPoint(string name)
    {
        var points = PointSetSteps.PointsOf(bench, name);
        bench.MeasureAgreement(trial => new ByteStream(Array.ConvertAll(trial.LastCall.Iq, sample =>
            (byte)points.Index().MinBy(point => (point.Item - sample).MagnitudeSquared).Index)));
    }

    [Then($"mode square makes {Bounds} times as many symbol errors as mode ss")]
    public void ErrorRatio(Limit limit)
    {
        double square = Errors("square"), stepped = Errors("ss");

        // The counts are Poisson, so the root of each has a standard deviation of 1/2. That holds for small counts too.
        static double Bound(double count, int side) => Math.Pow(Math.Max(0, Math.Sqrt(count + 0.5) + side), 2);
        double ratio = square / Math.Max(1, stepped);
        bench.Record.Measure(
            "symbol errors of square over those of stepped",
            ratio,
            "",
            limit,
            new Uncertainty(Bound(square, -1) / Bound(stepped, +1), Bound(square, +1) / Math.Max(1, Bound(stepped, -1)),
                "Poisson counts, k = 2"),
            $"{square} errors against {stepped}");
    }

    private int Errors(string mode) => bench.Trials.Sum(trial =>
    {
        var answer = trial.Exchanges.LastOrDefault(each =>
            each.Answer is ByteStream && each.Call.Arguments.Text("mode") == mode)?.Answer
            ?? throw new InputException($"no When step has had the device demap in mode {mode}");
        byte[] sent = trial.Noted<SentBytes>().Bytes;
        bench.Record.RequireLength(answer, sent.Length, trial);
        return Differences.Between<byte>(sent, ((ByteStream)answer).Bytes).Length;
    });

    private void Send(Func<Trial, byte[]> bytesOf) => bench.Do(trial =>
    {
        byte[] bytes = bytesOf(trial);
        (trial.Signal, trial.Data, trial.BitsPerSymbol, trial.BitsPerSample) =
            (new ByteStream(bytes), Bits.FromBytes(bytes), 8, 8);
        trial.Note(new SentBytes(bytes));
    });
}
