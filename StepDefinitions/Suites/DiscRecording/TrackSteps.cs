using TestBench.Engine.Systems.DiscRecording;
using TestBench.StepDefinitions.Shared;

namespace TestBench.StepDefinitions.Suites.DiscRecording;

/// <summary>What the bench has put on the disc. A sector's address is its place on the track.</summary>
internal sealed record Track(SectorFormat Format, Sector[] Sectors, byte[] Cells);

/// <summary>Tracks, their playback, and the sectors that the device reads from them.</summary>
[Binding]
[Scope(Tag = "disc-recording")]
internal sealed class TrackSteps(Bench bench)
{
    private const string Jitter = $"with a jitter of {Number} cell rms";

    [Given($"a track of {Number} (written|blank) sectors?")]
    public void MakeTrack(int count, string kind)
    {
        var format = new DiscRecordingModem().Format(bench.Function("disc-recording/write").Arguments);
        bench.Do(trial =>
        {
            Sector[] sectors = count is > 0 and <= ushort.MaxValue
                ? [.. Enumerable.Range(0, count)
                    .Select(n => new Sector(n, kind == "blank" ? null : trial.Random.Bytes(SectorFormat.PayloadBytes)))]
                : throw new InputException($"a track holds 1 to {ushort.MaxValue} sectors");
            trial.Note(new Track(format, sectors, format.WriteTrack(sectors)));
            trial.Signal = new MessageStream(DiscRecordingModem.ToJson(sectors));
        });
    }

    // One of the two must carry data: FM decodes as before without two clock reversals.
    [Given($"two adjacent reversals are missing from the CRC of address {Number}")]
    public void Damage(int address) => bench.Do(trial =>
    {
        var track = trial.Noted<Track>();
        var code = track.Format.AddressCode;
        int crcStart = address < track.Sectors.Length
            ? track.Format.AddressField(address).End.Value - code.CellsFor(SectorFormat.Check.Width + 1)
            : throw new InputException($"the track has no address {address}");
        byte[] cells = [.. track.Cells];
        foreach (int cell in LineCode.Reversals(cells.AsSpan(crcStart)).SkipWhile(cell => cell % code.CellsPerWord == 0).Take(2))
        {
            cells[crcStart + cell] = 0;
        }

        trial.Note(track with { Cells = cells });
    });

    [Given("it is played back with no impairment")]
    public void PlayCleanly() => Play(_ => new Playback(0, 0) { SpliceCells = 0, NoiseRms = 0 });

    [Given($"it is played back {Number} % (fast|slow|fast and slow in turn), {Jitter}")]
    public void PlayOffSpeed(double percent, string way, double jitter) => Play(trial =>
        new Playback(Fraction(percent) * (way == "fast" || (way != "slow" && trial.Number % 2 == 1) ? 1 : -1), jitter));

    [Given($"it is played back at a speed that wobbles by ±{Number} % every {Number} cells, {Jitter}")]
    public void PlayWobbling(double percent, int period, double jitter) =>
        Play(_ => new Playback(0, jitter) { Wobble = Fraction(percent), WobblePeriodCells = Math.Max(1, period) });

    [When("the device writes the track")]
    public void Writes() => bench.DeviceRuns("disc-recording/write");

    [When("the device reads the track")]
    public void Reads() => bench.DeviceRuns("disc-recording/read");

    [Then($"{Bounds} sectors in all have the right address and payload, and none is invented")]
    public void GoodSectors(Limit limit)
    {
        var counts = bench.Trials.Select(trial => (Trial: trial, Count: Count(trial, DiscRecordingModem.SectorsIn(trial.Answer))))
            .ToList();
        bench.Record.Measure("good sectors", counts.Sum(each => each.Count.Good), "sectors", limit,
            detail: $"of {bench.Trials.Sum(trial => trial.Noted<Track>().Sectors.Length)}",
            trial: counts.MinBy(each => each.Count.Good).Trial);
        bench.Record.Measure(
            "sectors that are not on the track", counts.Sum(each => each.Count.Invented), "sectors", Limit.AtMost(0),
            trial: counts.MaxBy(each => each.Count.Invented).Trial);
    }

    [Then(@"it reports the sectors ([\d, and]+), and no other")]
    public void Reports(string list) =>
        bench.MeasureWorst("differences in the sectors", "", Limit.AtMost(0), trial => MessageDifferences.Count(
            DiscRecordingModem.ToJson(trial.Noted<Track>().Sectors.IntersectBy(ParseIntegerList(list), sector => sector.Address)),
            DiscRecordingModem.ToJson(DiscRecordingModem.SectorsIn(trial.Answer)), // hexadecimal may come in either case
            "sectors"));

    [Then("for comparison, the report shows how many a loop reads that restarts after each gap")]
    public void CompareRestart() => bench.Record.Compare("good sectors with a loop that restarts", bench.Trials.Sum(trial =>
    {
        byte[] cells = new RestartingSeparator().Recover(trial.LastCall.Real).Cells;
        return Count(trial, new SectorReader(trial.Noted<Track>().Format).Read(cells)).Good;
    }), "sectors");

    [Then($"for comparison, the report shows how many the prior art reads with two clocks and P={Number}")]
    public void CompareTwoClocks(int preamble)
    {
        var format = new DiscRecordingModem().Format(bench.Function("disc-recording/write", $"pair=A, P={preamble}").Arguments);
        bench.Record.Compare($"good sectors with two clocks and P={preamble}", bench.Trials.Sum(trial =>
            TwoClocks.Payloads(trial.Noted<Track>().Sectors, format, trial.Noted<Playback>(), trial.Random)
                .Count(payload => payload is not null)), "sectors");
    }

    private static double Fraction(double percent) =>
        Math.Abs(percent) <= 50 ? percent / 100 : throw new InputException("a speed lies within 50 % of the nominal one");

    // An address whose payload could not be read is neither good nor invented.
    private static (int Good, int Invented) Count(Trial trial, IReadOnlyList<Sector> read)
    {
        var written = trial.Noted<Track>().Sectors;
        var known = read.Where(sector => sector.Address < written.Length).DistinctBy(sector => sector.Address).ToList();
        int good = known.Count(
            sector => sector.Payload is not null && sector.Payload.AsSpan().SequenceEqual(written[sector.Address].Payload));
        return (good, read.Count - good - known.Count(sector => sector.Payload is null));
    }

    private void Play(Func<Trial, Playback> choose) => bench.Do(trial =>
    {
        var (track, playback) = (trial.Noted<Track>(), choose(trial));
        trial.Note(playback);
        double[] places = playback.Places(track.Cells, track.Format, trial.Random);
        trial.Signal = new RealStream(playback.Play(places, track.Cells.Length, track.Format.Pair, trial.Random));
    });
}
