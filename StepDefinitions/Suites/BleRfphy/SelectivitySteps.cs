using TestBench.Engine.Bluetooth;
using TestBench.Engine.Systems.BleRfphy;

namespace TestBench.StepDefinitions.Suites.BleRfphy;

/// <summary>Steps an interferer through the band while the device counts test packets.</summary>
[Binding]
[Scope(Tag = "ble-rfphy")]
internal sealed class SelectivitySteps(Bench bench)
{
    private const int FirstMHz = 2400;
    private const int LastMHz = 2483;

    // The verdict is settled by the first, and each frequency takes seconds.
    private const int MostFailuresSought = 3;

    [Given("a modulated interferer, in steps of 1 MHz on the 1M PHY and 2 MHz on the 2M PHY, at these ratios:")]
    public void Ratios(Table table)
    {
        bench.WarnOfOtherColumns(table, InterferenceRatios.PlaceColumn, InterferenceRatios.RatioColumn);
        bench.State(InterferenceRatios.Read(table), "steps the interferer through the band");
    }

    [When($"the device counts them with the interferer on each step from 2400 to 2483 MHz, eased to {Number} dB if need be")]
    public void Sweep(double easedDb)
    {
        var receive = bench.Bind(BleRfphySystem.Receive);
        var limits = bench.SetUpOf<PacketErrorLimits>();
        var ratios = bench.TakeUp<InterferenceRatios>() ?? throw new InputException(InterferenceRatios.WhenMissing);
        bench.Call((trial, device) =>
        {
            var counting = new PacketCounting(device, receive);
            var test = counting.Test;
            var wanted = trial.Stimulus.TesterSignal();
            PacketLoss Beside(int offsetMHz, double ratioDb) => counting.Measure(
                wanted with { Interferers = [new Interferer(offsetMHz, wanted.LevelDbm - ratioDb, IsModulated: true)] }, limits);

            List<Point> points = [];
            foreach (int offsetMHz in OffsetsMHz(test).TakeWhile(_ => points.Count(IsLost) < MostFailuresSought))
            {
                double ratioDb = ratios.DbAt(offsetMHz, counting.Capabilities.ImageMHz(test.Phy), test.Megabits);
                var loss = Beside(offsetMHz, ratioDb);
                bool mayEase = !loss.SurelyConforms && ratioDb < easedDb;
                points.Add(new Point(test.CarrierMHz + offsetMHz, loss, mayEase ? Beside(offsetMHz, easedDb) : null));
            }

            return counting.Latest.With(new Swept(test, points));
        });
    }

    [Then("on every step the packet error rate is within the packet error limit")]
    public void Everywhere()
    {
        bench.Judge.WorstOfEach(trial =>
        {
            var swept = trial.Answer.Fact<Swept>();
            var worst = swept.Points.MaxBy(point => (IsLost(point), point.Final.Percent.Uncertainty.High))!;
            string place = $"at {worst.MHz} MHz, the worst of {swept.Points.Count} frequencies";
            var reading = worst.Final.Percent with { Detail = Details.Join(place, worst.Final.Percent.Detail) };
            return [new Figure("packet error rate", "%", Limit.AtMost(worst.Final.LimitPercent), reading)];
        });
        bench.Report.Plot(trial => Losses(trial.Answer.Fact<Swept>()));
    }

    [Then($"the interferer had to be eased on {Bounds} steps")]
    public void Eased(Limit limit) => bench.Judge.Worst("eased frequencies", "steps", limit, trial =>
    {
        Point[] tried = [.. trial.Answer.Fact<Swept>().Points.Where(point => point.Eased is not null)];
        int[] easedMHz = [.. tried.Where(point => !point.Full.Conforms).Select(point => point.MHz).Order()];
        var count = Reading.Exact(easedMHz.Length, easedMHz.Length == 0 ? null : $"at {string.Join(", ", easedMHz.Take(8))} MHz");
        int surely = tried.Count(point => !point.Full.MayConform);
        bool isDecided = surely == tried.Length;
        return isDecided ? count : count.Between(surely, tried.Length, "the rig misses the standard's tester accuracy");
    });

    private static bool IsLost(Point point) => !point.Final.MayConform;

    // The nearest come first, since they are the likeliest to fail.
    private static IEnumerable<int> OffsetsMHz(LeTest test) =>
        from megahertz in Enumerable.Range(FirstMHz, LastMHz - FirstMHz + 1)
        let offset = megahertz - test.CarrierMHz
        where offset % test.Megabits == 0
        orderby Math.Abs(offset)
        select offset;

    private static Plot Losses(Swept swept)
    {
        Point[] points = [.. swept.Points.OrderBy(point => point.MHz)];
        float[] megahertz = [.. points.Select(point => (float)point.MHz)];
        float[] percents = [.. points.Select(point => (float)point.Full.Percent.Value)];
        float limit = (float)points[0].Full.LimitPercent;
        return new Plot(
            "Packet errors at the full interference", "Interferer (MHz)", "Packet error rate (%)",
            [
                new($"{swept.Test.CarrierMHz} MHz", SeriesStyle.Line, megahertz, percents),
                new("limit", SeriesStyle.LimitLine, [FirstMHz, LastMHz], [limit, limit]),
            ]);
    }

    /// <param name="Eased">Null where the full interference was borne, or where the standard allows no less.</param>
    private sealed record Point(int MHz, PacketLoss Full, PacketLoss? Eased)
    {
        public PacketLoss Final => Eased ?? Full;
    }

    private sealed record Swept(LeTest Test, IReadOnlyList<Point> Points) : IFact
    {
        public static string WhenMissing => "no When step has stepped an interferer through the band";
    }
}
