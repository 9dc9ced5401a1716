using TestBench.Engine.Systems.DiscRecording;
using static TestBench.Engine.Systems.DiscRecording.DiscRecordingSystem;

namespace TestBench.StepDefinitions.Suites.DiscRecording;

/// <summary>Tracks, their playback, and the sectors that the device reads from them.</summary>
[Binding]
[Scope(Tag = "disc-recording")]
internal sealed class TrackSteps(Bench bench)
{
    private const string Jitter = $"with a jitter of {Number} cell rms";
    private const double MostSpeedErrorPercent = 50;

    [Given($"a track of {Number} (written|blank) sectors?")]
    public void MakeTrack(int count, string kind)
    {
        Guard.That(count is > 0 and <= ushort.MaxValue, $"a track holds 1 to {ushort.MaxValue} sectors");
        var format = FormatOf(bench.Bind(Write));
        bench.Stimulate(trial =>
        {
            byte[]? DrawPayload() => kind == "blank" ? null : trial.Random.Bytes(SectorFormat.PayloadBytes);
            Sector[] sectors = [.. Enumerable.Range(0, count).Select(address => new Sector(address, DrawPayload()))];
            var track = new Track(format, sectors, format.WriteTrack(sectors));
            return new Stimulus(new MessageStream(Sector.ToJson(sectors))).With(track);
        });
    }

    [Given($"two adjacent reversals are missing from the CRC of address {Number}")]
    public void Damage(int address) => bench.Impair((stimulus, _) =>
    {
        var track = stimulus.Fact<Track>();
        Guard.That(address < track.Sectors.Length, $"the track has no address {address}");

        // The CRC and one closing bit end the field.
        var code = track.Format.AddressCode;
        int crcStart = track.Format.AddressField(address).End.Value - code.CellsFor(SectorFormat.Check.Width + 1);

        // One of the two must carry data: FM decodes as before without two clock reversals.
        byte[] cells = [.. track.Cells];
        var fromFirstData = LineCode.Reversals(cells.AsSpan(crcStart)).SkipWhile(cell => cell % code.CellsPerWord == 0);
        foreach (int cell in fromFirstData.Take(2))
        {
            cells[crcStart + cell] = 0;
        }

        return stimulus.With(track with { Cells = cells });
    });

    [Given("it is played back with no impairment")]
    public void PlayCleanly() => PlayWithoutNoise(_ => new Playback(Speed: 0, JitterCells: 0) { SpliceCells = 0, NoiseRms = 0 });

    [Given($"it is played back {Number} % (fast|slow|fast and slow in turn), {Jitter}")]
    public void PlayOffSpeed(double percent, string way, double jitter)
    {
        double speed = SpeedError(percent);
        bool IsFast(Trial trial) => way switch
        {
            "fast" => true,
            "slow" => false,
            _ => int.IsOddInteger(trial.Number),
        };

        Play(trial => new Playback(IsFast(trial) ? speed : -speed, jitter));
    }

    [Given($"it is played back at a speed that wobbles by ±{Number} % every {Number} cells, {Jitter}")]
    public void PlayWobbling(double percent, int period, double jitter)
    {
        var playback = new Playback(Speed: 0, jitter) { Wobble = SpeedError(percent), WobblePeriodCells = Math.Max(1, period) };
        Play(_ => playback);
    }

    [When("the device writes the track")]
    public void Writes() => bench.DeviceRuns(Write);

    [When("the device reads the track")]
    public void Reads() => bench.DeviceRuns(Read);

    [Then($"{Bounds} sectors in all have the right address and payload, and none is invented")]
    public void GoodSectors(Limit limit)
    {
        bench.Judge.Pooled(
            () => new SectorCount(),
            (count, trial) => count.Add(trial),
            count => [new Figure("good sectors", "sectors", limit, Reading.Exact(count.Good, $"of {count.OnTracks}"))],
            count => count.PoorestTrial);
        bench.Judge.Total("sectors that are not on the track", "sectors", Limit.AtMost(0), trial =>
            Reading.Exact(trial.Answer.Fact<Track>().CountInvented(Sector.ListIn(trial.Answer.Message))));
    }

    [Then(@"it reports the sectors ([\d, and]+), and no other")]
    public void Reports(string list) => bench.Judge.Worst("differences in the sectors", "", Limit.AtMost(0), trial =>
    {
        var expected = trial.Answer.Fact<Track>().Sectors.IntersectBy(ParseIntegerList(list), sector => sector.Address);

        // Read and written anew, since hexadecimal may come in either case.
        var reported = Sector.ListIn(trial.Answer.Message);
        return MessageDifferences.Count(Sector.ToJson(expected), Sector.ToJson(reported), "sectors");
    });

    [Then("for comparison, the report shows how many a loop reads that restarts after each gap")]
    public void CompareRestart() => bench.CompareTotal("good sectors with a loop that restarts", "sectors", trial =>
    {
        var track = trial.Stimulus.Fact<Track>();
        var priorArt = new DiscRecordingModem { Separator = new RestartingSeparator() };
        return track.CountGood(priorArt.Read(trial.Stimulus.Real, track.Format));
    });

    [Then($"for comparison, the report shows how many the prior art reads with two clocks and P={Number}")]
    public void CompareTwoClocks(int preamble)
    {
        var format = FormatOf(bench.Bind(Write, Pair.Is(CodePair.A), PreambleReversals.Is(preamble)));
        bench.CompareTotal($"good sectors with two clocks and P={preamble}", "sectors", trial =>
        {
            var sectors = trial.Stimulus.Fact<Track>().Sectors;
            var playback = trial.Stimulus.Fact<Played>().Playback;
            return TwoClocks.Payloads(sectors, format, playback, trial.Random).Count(payload => payload is not null);
        });
    }

    private static SectorFormat FormatOf(BoundFunction writer) =>
        new DiscRecordingModem().Format(writer.Get(Pair), writer.Get(PreambleReversals));

    private static double SpeedError(double percent)
    {
        Guard.That(
            Math.Abs(percent) <= MostSpeedErrorPercent,
            $"a speed lies within {MostSpeedErrorPercent} % of the nominal one");
        return percent / 100;
    }

    private void Play(Func<Trial, Playback> playbackOf)
    {
        PlayWithoutNoise(playbackOf);
        bench.AddNoise(NoiseLevel.OfRms(Playback.UsualNoiseRms));
    }

    private void PlayWithoutNoise(Func<Trial, Playback> playbackOf) => bench.Impair((stimulus, trial) =>
    {
        var track = stimulus.Fact<Track>();
        var playback = playbackOf(trial);
        double[] places = playback.Places(track.Cells, track.Format, trial.Random);
        float[] pickUp = playback.PlayWithoutNoise(places, track.Cells.Length, track.Format.Pair, trial.Random);
        return stimulus.With(new Played(playback)) with { Signal = new RealStream(pickUp) };
    });

    private sealed class SectorCount
    {
        private int _fewestGood = int.MaxValue;

        public int Good { get; private set; }

        public int OnTracks { get; private set; }

        public TrialLog? PoorestTrial { get; private set; }

        public void Add(Trial trial)
        {
            var track = trial.Answer.Fact<Track>();
            int good = track.CountGood(Sector.ListIn(trial.Answer.Message));
            Good += good;
            OnTracks += track.Sectors.Length;
            if (good < _fewestGood)
            {
                _fewestGood = good;
                PoorestTrial = trial.Log;
            }
        }
    }
}
