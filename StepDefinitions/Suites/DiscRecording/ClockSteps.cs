using TestBench.Engine.Systems.DiscRecording;
using TestBench.StepDefinitions.Shared;

namespace TestBench.StepDefinitions.Suites.DiscRecording;

/// <summary>The device's clock: its period while it reads, and the times at which it records behind an address.</summary>
[Binding]
[Scope(Tag = "disc-recording")]
internal sealed class ClockSteps(Bench bench)
{
    private const int MostPlotted = 600;

    [When("the device recovers the clock")]
    public void Recovers() => bench.DeviceRuns("disc-recording/clock");

    [When($"the device appends a random payload to address {Number}")]
    public void Appends(int address) => bench.Do(trial =>
    {
        var sector = new Sector(address, trial.Random.Bytes(SectorFormat.PayloadBytes));
        trial.Note(sector);
        var append = bench.Function(
            "disc-recording/append", $"address={address}, payload={Convert.ToHexString(sector.Payload!)}");
        bench.CallDevice(trial, append.With(trial.Signal));
    });

    [Then($"after the first sector, the error of its period is {Bounds} % (rms|peak)")]
    public void PeriodError(Limit limit, string kind) => bench.MeasureWorst($"{kind} error of the period", "%", limit, trial =>
    {
        var track = trial.Noted<Track>();
        int inFirstSector = LineCode.Reversals(track.Cells.AsSpan(0, track.Format.AddressField(1).Start.Value)).Length;
        var errors = PeriodErrors(trial).Skip(inFirstSector).DefaultIfEmpty(double.NaN);
        return (kind == "rms"
            ? Math.Sqrt(errors.Average(error => error * error))
            : errors.Select(Math.Abs).Aggregate(Math.Max), null);
    });

    [Then("the cells that it recovers hold every address")]
    public void HoldsAddresses() => bench.MeasureWorst("addresses lost", "", Limit.AtMost(0), trial =>
    {
        var track = trial.Noted<Track>();
        var found = new SectorReader(track.Format).Addresses(trial.Answer["cells"].Bits()).Select(field => field.Address);
        return (track.Sectors.Select(sector => sector.Address).Except(found).Count(), null);
    });

    [Then($"the report shows the period over the first {Number} reversals as {Quoted}")]
    public void PlotPeriod(int count, string title)
    {
        var shown = PeriodErrors(bench.Trial).Take(count).Index().Where(edge => edge.Index % (1 + (count / MostPlotted)) == 0)
            .ToList();
        bench.Record.Plot(new Plot(title, "Reversal", "Error of the period (%)",
        [
            new($"speed {100 * bench.Trial.Noted<Playback>().Speed:+0.#;-0.#} %", SeriesStyle.Line,
                [.. shown.Select(edge => (float)edge.Index)], [.. shown.Select(edge => (float)edge.Item)]),
        ]));
    }

    [Then($"the data field starts {Bounds} cells from its place on the disc")]
    public void Start(Limit limit) => bench.MeasureWorst("error of the start", "cells", limit, trial =>
    {
        var (due, recorded) = Places(trial);
        return (recorded[0] - due[0], null);
    });

    [Then($"its length on the disc is off by {Bounds} %")]
    public void Length(Limit limit) => bench.MeasureWorst("error of the length", "%", limit, trial =>
    {
        var (due, recorded) = Places(trial);
        return (100 * (((recorded[^1] - recorded[0]) / (due[^1] - due[0])) - 1), null);
    });

    [Then("the reference reads that payload back, and finds the other sectors as they were")]
    public void ReadBack() => bench.MeasureWorst("differences in the sectors read back", "", Limit.AtMost(0), trial =>
    {
        var (track, playback, added) = (trial.Noted<Track>(), trial.Noted<Playback>(), trial.Noted<Sector>());
        double[] places = [.. playback.Places(track.Cells, track.Format, trial.Random).Concat(Places(trial).Recorded).Order()];
        var signal = new RealStream(playback.Play(places, track.Cells.Length, track.Format.Pair, trial.Random));
        var read = (MessageStream)bench.ReferenceReads(bench.Function("disc-recording/read").With(signal));
        var expected = DiscRecordingModem.ToJson(
            track.Sectors.Select(sector => sector.Address == added.Address ? added : sector));
        return MessageDifferences.Count(expected, read.Json, "sectors");
    });

    // In per cent of the true period. A few edges may be lost while the loop takes up a splice.
    private IEnumerable<double> PeriodErrors(Trial trial)
    {
        int reversals = trial.Noted<Track>().Cells.AsSpan().Count((byte)1);
        double[] periods = trial.Answer["period"].Numbers();
        bench.Record.RequireLength(periods.Length, Limit.Within(reversals, Math.Ceiling(0.01 * reversals)), "period", trial);
        return periods.Select(period => 100 * ((period * (1 + trial.Noted<Playback>().Speed)) - 1));
    }

    // The reversals of the appended field, on the disc's own scale.
    private (double[] Due, double[] Recorded) Places(Trial trial)
    {
        var (format, added) = (trial.Noted<Track>().Format, trial.Noted<Sector>());
        int start = format.DataField(added.Address).Start.Value;
        double[] due = Array.ConvertAll(LineCode.Reversals(format.WriteData(added.Payload!)), cell => start + cell + 0.5);
        bench.Record.RequireLength(trial.Output.Length, Limit.Exactly(due.Length), "reversal", trial);
        return (due, Array.ConvertAll(trial.OutputReal, time => time * (1 + trial.Noted<Playback>().Speed)));
    }
}
