using TestBench.Engine.Systems.DiscRecording;
using static TestBench.Engine.Systems.DiscRecording.DiscRecordingSystem;

namespace TestBench.StepDefinitions.Suites.DiscRecording;

/// <summary>The device's clock: its period while it reads, and the times at which it records behind an address.</summary>
[Binding]
[Scope(Tag = "disc-recording")]
internal sealed class ClockSteps(Bench bench)
{
    private const int MostPlotted = 600;

    // A few edges may be lost while the loop takes up a splice.
    private const double MostEdgesLostShare = 0.01;

    [When("the device recovers the clock")]
    public void Recovers() => bench.DeviceRuns(Clock);

    [When($"the device appends a random payload to address {Number}")]
    public void Appends(int address) => AppendPayload(address, trial => trial.Random.Bytes(SectorFormat.PayloadBytes));

    [When($"the device appends a payload of all (zeros|ones) to address {Number}")]
    public void AppendsConstant(string kind, int address)
    {
        byte filler = kind == "ones" ? byte.MaxValue : byte.MinValue;
        AppendPayload(address, _ => [.. Enumerable.Repeat(filler, SectorFormat.PayloadBytes)]);
    }

    [Then($"after the first sector, the error of its period is {Bounds} % (rms|peak)")]
    public void PeriodError(Limit limit, string kind) => bench.Judge.Worst($"{kind} error of the period", "%", limit, trial =>
    {
        var track = trial.Answer.Fact<Track>();
        Guard.That(track.Sectors.Length > 1, "the track ends with its first sector");
        int secondSectorStart = track.Format.AddressField(1).Start.Value;
        int inFirstSector = LineCode.Reversals(track.Cells.AsSpan(0, secondSectorStart)).Length;
        double[] errors = [.. PeriodErrorsPercent(trial.Answer).Skip(inFirstSector)];
        if (errors.Length == 0)
        {
            return Reading.Missing("the answer has no period after the first sector");
        }

        return Reading.Exact(kind == "rms" ? Math.Sqrt(errors.Average(error => error * error)) : errors.Max(Math.Abs));
    });

    [Then("the cells that it recovers hold every address")]
    public void HoldsAddresses() => bench.Judge.Worst("addresses lost", "", Limit.AtMost(0), trial =>
    {
        var track = trial.Answer.Fact<Track>();
        byte[] cells = trial.Answer.Message["cells"].Bits();
        var found = new SectorReader().Addresses(cells, track.Format).Select(field => field.Address);
        return Reading.Exact(track.Sectors.Select(sector => sector.Address).Except(found).Count());
    });

    [Then("the cells that it recovers hold every address and every payload")]
    public void HoldsSectors() => bench.Judge.Worst("sectors lost", "", Limit.AtMost(0), trial =>
    {
        var track = trial.Answer.Fact<Track>();
        var found = new SectorReader().Read(trial.Answer.Message["cells"].Bits(), track.Format);
        return MessageDifferences.Count(Sector.ToJson(track.Sectors), Sector.ToJson(found), "sectors");
    });

    [Then("it recovers every cell from the first reversal to the last, and one period for each reversal")]
    public void EveryCell() => bench.Judge.Worst("wrong cells", "cells", Limit.AtMost(0), trial =>
    {
        byte[] due = trial.Answer.Fact<Track>().Cells.AsSpan().Trim((byte)0).ToArray();
        Require.Length(trial.Answer.Message["period"].Items().Length, due.AsSpan().Count((byte)1), "period");

        // Blank cells may follow the last reversal.
        byte[] cells = trial.Answer.Message["cells"].Bits().AsSpan().TrimEnd((byte)0).ToArray();
        Require.Length(cells.Length, due.Length, "cell");
        return StreamDifferences.Count(due, cells, "cell");
    });

    [Then($"the report shows the period over the first {Number} reversals as {Quoted}")]
    public void PlotPeriod(int count, string title) => bench.Report.Plot(trial =>
    {
        int stride = 1 + (count / MostPlotted);
        var shown = PeriodErrorsPercent(trial.Answer).Take(count).Index().Where(edge => edge.Index % stride == 0).ToList();
        float[] reversals = [.. shown.Select(edge => (float)edge.Index)];
        float[] errors = [.. shown.Select(edge => (float)edge.Item)];
        string curve = $"speed {100 * trial.Answer.Fact<Played>().Playback.Speed:+0.#;-0.#} %";
        return new Plot(title, "Reversal", "Error of the period (%)", [new(curve, SeriesStyle.Line, reversals, errors)]);
    });

    [Then($"the data field starts {Bounds} cells from its place on the disc")]
    public void Start(Limit limit) => bench.Judge.Worst("error of the start", "cells", limit, trial =>
    {
        var field = FieldOnDisc(trial.Answer);
        return Reading.Exact(field.Recorded[0] - field.Due[0]);
    });

    [Then($"its length on the disc is off by {Bounds} %")]
    public void Length(Limit limit) => bench.Judge.Worst("error of the length", "%", limit, trial =>
    {
        var field = FieldOnDisc(trial.Answer);
        double recordedCells = field.Recorded[^1] - field.Recorded[0];
        double dueCells = field.Due[^1] - field.Due[0];
        return Reading.Exact(100 * ((recordedCells / dueCells) - 1));
    });

    /// <summary>That clock is the one that fits the first and the last reversal.</summary>
    [Then($"every reversal lies within {Number} cell of its place on one steady clock")]
    public void Steady(double tolerance)
    {
        var limit = Limit.Within(0, tolerance);
        bench.Judge.Worst("error of a reversal", "cells", limit, trial =>
        {
            var (due, recorded) = FieldOnDisc(trial.Answer);
            double stretch = (recorded[^1] - recorded[0]) / (due[^1] - due[0]);
            double[] errors = [.. recorded.Zip(due, (own, place) => own - recorded[0] - ((place - due[0]) * stretch))];
            return Reading.WorstAmong(errors, limit, worst => $"reversal {worst}");
        });
    }

    [Then("the reference reads that payload back, and finds the other sectors as they were")]
    public void ReadBack()
    {
        var reader = bench.Bind(Read);
        bench.Judge.Worst("differences in the sectors read back", "", Limit.AtMost(0), trial =>
        {
            var track = trial.Answer.Fact<Track>();
            double noiseRms = trial.Answer.FindFact<NoiseLevel>()?.Rms ?? 0;
            var playback = trial.Answer.Fact<Played>().Playback with { NoiseRms = noiseRms };
            double[] earlierPlaces = playback.Places(track.Cells, track.Format, trial.Random);
            double[] places = [.. earlierPlaces.Concat(FieldOnDisc(trial.Answer).Recorded).Order()];
            var pickUp = new RealStream(playback.Play(places, track.Cells.Length, track.Format.Pair, trial.Random));
            var read = (MessageStream)trial.ReferenceReads(reader.On(pickUp));

            var added = trial.Answer.Fact<Appended>();
            var expected = track.Sectors.Select(sector => sector.Address == added.Address ? added.Sector : sector);
            return MessageDifferences.Count(Sector.ToJson(expected), read.Json, "sectors");
        });
    }

    // Of the true period. A message holds only finite numbers, so none of these is a NaN.
    private static double[] PeriodErrorsPercent(Answer answer)
    {
        int reversals = answer.Fact<Track>().Cells.AsSpan().Count((byte)1);
        double[] periods = answer.Message["period"].Numbers();
        Require.Length(periods.Length, Limit.Within(reversals, Math.Ceiling(MostEdgesLostShare * reversals)), "period");

        double relativeSpeed = RelativeSpeed(answer);
        return Array.ConvertAll(periods, period => 100 * ((period * relativeSpeed) - 1));
    }

    private static double RelativeSpeed(Answer answer) => 1 + answer.Fact<Played>().Playback.Speed;

    private static ReversalPlaces FieldOnDisc(Answer answer)
    {
        var track = answer.Fact<Track>();
        var format = track.Format;
        var added = answer.Fact<Appended>();
        int startCell = format.DataField(track.PlaceOf(added.Address)).Start.Value;
        double[] due = Array.ConvertAll(LineCode.Reversals(format.WriteData(added.Payload)), cell => startCell + cell + 0.5);
        Require.Length(answer.Output.Length, due.Length, "reversal");

        double relativeSpeed = RelativeSpeed(answer);
        return new ReversalPlaces(due, Array.ConvertAll(answer.Real, time => time * relativeSpeed));
    }

    private void AppendPayload(int address, Func<Trial, byte[]> payloadOf)
    {
        var append = bench.Bind(Append, Address.Is(address));
        bench.Call((trial, device) =>
        {
            byte[] payload = payloadOf(trial);
            var call = append.On(trial.Stimulus.Signal, Payload.Is(Convert.ToHexString(payload)));
            return device.Run(call).With(new Appended(address, payload));
        });
    }

    /// <summary>The reversals of the appended field, in cells on the disc's own scale.</summary>
    private sealed record ReversalPlaces(double[] Due, double[] Recorded);

    private sealed record Appended(int Address, byte[] Payload) : IFact
    {
        public static string WhenMissing => "no When step has had the device append a payload";

        public Sector Sector => new(Address, Payload);
    }
}
