using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.SteppedQam;
using TestBench.Engine.Text;
using static TestBench.Engine.Systems.SteppedQam.SteppedQamSystem;

namespace TestBench.StepDefinitions.Suites.SteppedQam;

/// <summary>The mapper and demapper of stepped-qam.</summary>
[Binding]
[Scope(Tag = "stepped-qam")]
internal sealed class MappingSteps(Bench bench)
{
    private const int BitsPerPoint = 8;

    [Given("each byte once")]
    public void EveryByte() => MakeBytes(_ => [.. Enumerable.Range(0, 1 << BitsPerPoint).Select(value => (byte)value)]);

    [Given($"{Number} random bytes")]
    public void RandomBytes(int count) => MakeBytes(trial => trial.Random.Bytes(count));

    [Given("the 256 points, once each")]
    public void EveryPoint()
    {
        EveryByte();
        bench.ReferenceRuns(Map);
    }

    [Given($"{Number} random points")]
    public void RandomPoints(int count)
    {
        RandomBytes(count);
        bench.ReferenceRuns(Map);
    }

    [Given("the middle of each of the converters' 36 × 36 cells")]
    public void EveryCell()
    {
        float[] centres = [.. Enumerable.Range(0, RailLogic.HighestCode + 1).Select(RailLogic.CentreOf)];
        var cells = new IqStream([.. from i in centres from q in centres select new Complex32(i, q)]);
        bench.Stimulate(_ => new Stimulus(cells));
    }

    /// <summary>The device's signal becomes the stimulus, so that a channel may follow. The bytes may be mapped again.</summary>
    [When($"the device maps the bytes{WithSettings}")]
    public void DeviceMaps(string settings)
    {
        var mapper = bench.Bind(Map, Setting.ParseList(settings));
        bench.Plan.RefuseUnsentImpairments("the device maps the bytes anew");
        bench.Call((trial, device) =>
        {
            var bytes = trial.Stimulus.Signal as ByteStream ?? new ByteStream(trial.Stimulus.Fact<SentBytes>().Bytes);
            return device.Run(mapper.On(bytes)).RequireDigitalRoute();
        });
        bench.FeedBack();
    }

    [When($"the device demaps the signal{WithSettings}")]
    public void DeviceDemaps(string settings) => bench.DeviceRuns(Demap, Setting.ParseList(settings));

    [Then($"on each rail, {Bounds} points have a magnitude from {Number} to {Number}")]
    public void PointsInRegion(Limit limit, double low, double high)
    {
        bool IsInside(float value) => Math.Abs(value) >= low && Math.Abs(value) <= high;

        bench.Judge.WorstOfEach(trial =>
            from rail in Rails.Both
            let count = trial.Answer.Iq.Count(point => IsInside(point.On(rail)))
            select new Figure($"points with |{rail}| from {low} to {high}", "points", limit, Reading.Exact(count)));
    }

    [Then($"each byte is that of the nearest point of the golden table {Quoted}, the lowest of several")]
    public void NearestPoint(string name)
    {
        var points = bench.Golden(name).Points();
        byte Nearest(Complex32 sample) => (byte)points.Index().MinBy(point => (point.Item - sample).MagnitudeSquared).Index;
        bench.Judge.Agreement(trial => new ByteStream(Array.ConvertAll(trial.Stimulus.Iq, Nearest)));
    }

    [Then($"mode square makes {Bounds} times as many symbol errors as mode ss")]
    public void ErrorRatio(Limit limit) => bench.Judge.Pooled(
        () => new ErrorsByMode(),
        (errors, trial) =>
        {
            errors.Square += SymbolErrors(trial, QamMode.Square);
            errors.Stepped += SymbolErrors(trial, QamMode.Stepped);
        },
        errors => [new Figure("symbol errors of square over those of stepped", "", limit, errors.Ratio())]);

    private static int SymbolErrors(Trial trial, QamMode mode)
    {
        var answer = trial.Answers.FindLast(each => each.Call.Function == Demap && each.Call.Get(Mode) == mode)
            ?? throw new InputException($"no When step has had the device demap in mode {mode.Word()}");
        byte[] sent = answer.Fact<SentBytes>().Bytes;
        return Differences.Between<byte>(sent, answer.RequireLength(sent.Length).Bytes).Length;
    }

    private void MakeBytes(Func<Trial, byte[]> bytesOf) => bench.Stimulate(trial =>
    {
        byte[] bytes = bytesOf(trial);
        var stimulus = Stimulus.OfBytes(bytes).With(new SentBytes(bytes));
        return stimulus with { BitsPerSymbol = BitsPerPoint, BitsPerSample = BitsPerPoint };
    });

    private sealed class ErrorsByMode
    {
        public double Square { get; set; }

        public double Stepped { get; set; }

        public Reading Ratio()
        {
            double lowest = Fewest(Square) / Most(Stepped);
            double highest = Most(Square) / Math.Max(1, Fewest(Stepped));
            var interval = new Uncertainty(lowest, highest, "Poisson counts, k = 2");
            return new Reading(Square / Math.Max(1, Stepped), interval, $"{Square} errors against {Stepped}");
        }

        // The counts are Poisson, so the root of each has a standard deviation of 1/2. That holds for small counts too.
        private static double Fewest(double count) => Math.Pow(Math.Max(0, Math.Sqrt(count + 0.5) - 1), 2);

        private static double Most(double count) => Math.Pow(Math.Sqrt(count + 0.5) + 1, 2);
    }
}
