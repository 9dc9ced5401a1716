using System.Text.Json.Nodes;
using TestBench.Drivers;
using TestBench.Engine.Bluetooth;
using TestBench.Engine.Systems.BleRfphy;

namespace TestBench.StepDefinitions.Suites.BleRfphy;

/// <summary>What the transmitter puts into the other channels of the band.</summary>
[Binding]
[Scope(Tag = "ble-rfphy")]
internal sealed class InBandSteps(Bench bench)
{
    private const string OffsetColumn = "from offset (MHz)";
    private const string LimitColumn = "at most (dBm)";

    [When("the power in each 1 MHz from 2401 to 2481 MHz is measured while the device sends its longest test packets")]
    public void Measure()
    {
        var emissions = bench.Bind(BleRfphySystem.Emissions);
        bench.Query((_, device) =>
        {
            var length = LeTest.LengthParameter.Is(Declared.Ask(device, emissions).Capabilities.TransmitOctets);
            return device.Run(emissions.On(new MessageStream(new JsonObject()), length));
        });
    }

    /// <summary>Without it, a silent device would have the cleanest spectrum.</summary>
    [Then("the strongest band is the channel's own")]
    public void OwnBand() => bench.Judge.Worst("strongest band, from the channel", "MHz", Limit.Exactly(0), trial =>
    {
        var bands = Bands(trial.Answer);
        int strongestMHz = InBandEmissions.CentresMHz.MaxBy(centre => bands[centre]);
        string detail = $"at {strongestMHz} MHz, with {bands[strongestMHz]:0.0} dBm";
        return Reading.Exact(strongestMHz - CarrierMHz(trial.Answer), detail);
    });

    [Then($"the others keep to these limits, except for {Number} that may reach {Number} dBm:")]
    public void Others(int exceptions, double ceilingDbm, Table table)
    {
        bench.WarnOfOtherColumns(table, OffsetColumn, LimitColumn);
        Step[] mask = [.. table.Rows.Select(row => new Step(row.Number(OffsetColumn), row.Number(LimitColumn)))];
        Guard.That(mask.Length > 0 && mask.All(step => step.LimitDbm <= ceilingDbm), $"give limits of at most {ceilingDbm} dBm");
        bench.Judge.WorstOfEach(trial =>
        {
            Band[] seen = [.. Judged(trial.Answer, mask).Where(band => band.LevelDbm is not null)];
            double uncertaintyDb = trial.Answer.Route.LevelUncertaintyDb;
            var highest = seen.MaxBy(band => band.LevelDbm) ?? throw Unseen(trial.Answer);
            var level = Reading.Exact(highest.LevelDbm!.Value, $"at {highest.CentreMHz} MHz")
                .ByTester(uncertaintyDb, TesterAccuracy.EmissionDb, "dB");
            return
            [
                new Figure("highest band", "dBm", Limit.AtMost(ceilingDbm), level),
                new Figure("bands above their limit", "bands", Limit.AtMost(exceptions), Excesses(seen, uncertaintyDb)),
            ];
        });
        bench.Report.Plot(trial => Spectrum(trial.Answer, mask));

        // It comes last, so that a failure among the bands that were seen stands.
        bench.Judge.Worst("bands measured", "bands", Limit.Exactly(InBandEmissions.CentresMHz.Count()), trial =>
        {
            double?[] bandsDbm = Bands(trial.Answer).BandsDbm;
            return bandsDbm.Contains(null) ? throw Unseen(trial.Answer) : Reading.Exact(bandsDbm.Length);
        });
    }

    private static InBandEmissions Bands(Answer answer)
    {
        Guard.That(answer.Call.Function == BleRfphySystem.Emissions, "no When step has measured the power in each 1 MHz");
        return InBandEmissions.Read(answer.Message);
    }

    private static int CarrierMHz(Answer answer) => LeTest.Of(answer.Call.Arguments).CarrierMHz;

    private static NotTestedException Unseen(Answer answer)
    {
        var bands = Bands(answer);
        int[] seenMHz = [.. InBandEmissions.CentresMHz.Where(centre => bands[centre] is not null)];
        string part = seenMHz.Length == 0 ? "no band" : $"only the bands from {seenMHz[0]} to {seenMHz[^1]} MHz";
        return new NotTestedException($"the route {answer.Route.Description} sees {part}; the whole test takes an analyzer");
    }

    private static IEnumerable<Band> Judged(Answer answer, Step[] mask)
    {
        var bands = Bands(answer);
        return
            from centre in InBandEmissions.CentresMHz
            let step = mask.Where(each => each.FromMHz <= Math.Abs(centre - CarrierMHz(answer))).MaxBy(each => each.FromMHz)
            where step is not null
            select new Band(centre, bands[centre], step.LimitDbm);
    }

    private static Reading Excesses(Band[] bands, double uncertaintyDb)
    {
        int[] Above(double errorDb) =>
            [.. bands.Where(band => band.LevelDbm + errorDb > band.LimitDbm).Select(band => band.CentreMHz)];
        int[] above = Above(0);
        var count = Reading.Exact(above.Length, above.Length == 0 ? null : $"at {string.Join(", ", above.Take(8))} MHz");
        if (uncertaintyDb <= TesterAccuracy.EmissionDb)
        {
            return count.ByTester(uncertaintyDb, TesterAccuracy.EmissionDb, "dB");
        }

        string miss = TesterAccuracy.Miss(uncertaintyDb, TesterAccuracy.EmissionDb, "dB");
        return count.Between(Above(-uncertaintyDb).Length, Above(uncertaintyDb).Length, miss);
    }

    private static Plot Spectrum(Answer answer, Step[] mask)
    {
        const double FloorDbm = -100;
        var limits = Judged(answer, mask).ToDictionary(band => band.CentreMHz, band => (float)band.LimitDbm);
        float[] centres = [.. InBandEmissions.CentresMHz.Select(centre => (float)centre)];
        float[] levels = [.. Bands(answer).BandsDbm.Select(dbm => (float)Math.Max(dbm ?? double.NaN, FloorDbm))];
        float[] line = [.. InBandEmissions.CentresMHz.Select(centre => limits.GetValueOrDefault(centre, float.NaN))];
        return new Plot(
            $"Emissions with the carrier at {CarrierMHz(answer)} MHz", "Frequency (MHz)", "Power in 1 MHz (dBm)",
            [new Series("device", SeriesStyle.Line, centres, levels), new Series("limit", SeriesStyle.LimitLine, centres, line)]);
    }

    private sealed record Step(double FromMHz, double LimitDbm);

    private sealed record Band(int CentreMHz, double? LevelDbm, double LimitDbm);
}
