using TestBench.Engine.Coding;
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
        MakeTrack(trial => [.. Enumerable.Range(0, count).Select(address => new Sector(address, PayloadOf(kind, trial)))]);
    }

    /// <summary>A payload is "random", "blank", or bytes in hexadecimal that are repeated to fill it.</summary>
    [Given("a track of these sectors:")]
    public void MakeTrackOf(Table table)
    {
        Guard.That(table.RowCount > 0, "the table of sectors has no rows");
        Sector SectorOf(TableRow row, Trial trial)
        {
            double address = row.Number("address");
            Guard.That(double.IsInteger(address) && address is >= 0 and <= ushort.MaxValue, $"{address} is no 16-bit address");
            return new Sector((int)address, PayloadOf(row.Cell("payload"), trial));
        }

        MakeTrack(trial => [.. table.Rows.Select(row => SectorOf(row, trial))]);
    }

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

    [Given($"the first {Number} samples of the playback are missed")]
    public void StartLate(int count) => bench.Impair((stimulus, _) =>
    {
        Guard.That(count < stimulus.Real.Length, $"the playback has only {stimulus.Real.Length} samples");
        return stimulus.WithSamples(stimulus.Real[count..]);
    });

    [When("the device writes the track")]
    public void Writes()
    {
        var writer = bench.Bind(Write);
        bench.Call((trial, device) =>
        {
            Guard.That(
                trial.Stimulus.Signal is MessageStream,
                "the device writes a track from its list of sectors, so damage and playback never reach it");
            return device.Run(writer.On(trial.Stimulus.Signal));
        });
    }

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
    public void Reports(string list) =>
        JudgeSectors(answer => answer.Fact<Track>().Sectors.IntersectBy(ParseIntegerList(list), sector => sector.Address));

    [Then("it reports every sector in the order of the track, with null for a blank or damaged payload")]
    public void ReportsAll() => JudgeSectors(answer => answer.Fact<Track>().Sectors);

    [Then("it reports no sector")]
    public void ReportsNone() => JudgeSectors(_ => []);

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

    private static byte[]? PayloadOf(string kind, Trial trial)
    {
        if (kind is "blank" or "written" or "random")
        {
            return kind == "blank" ? null : trial.Random.Bytes(SectorFormat.PayloadBytes);
        }

        byte[] pattern = Bits.ToBytes(Bits.FromHex(kind));
        Guard.That(pattern.Length > 0, "a payload is random, blank, or bytes in hexadecimal");
        return [.. Enumerable.Range(0, SectorFormat.PayloadBytes).Select(n => pattern[n % pattern.Length])];
    }

    private static double SpeedError(double percent)
    {
        Guard.That(
            Math.Abs(percent) <= MostSpeedErrorPercent,
            $"a speed lies within {MostSpeedErrorPercent} % of the nominal one");
        return percent / 100;
    }

    private void MakeTrack(Func<Trial, Sector[]> sectorsOf)
    {
        var format = FormatOf(bench.Bind(Write));
        bench.Stimulate(trial =>
        {
            var sectors = sectorsOf(trial);
            var track = new Track(format, sectors, format.WriteTrack(sectors));
            return new Stimulus(new MessageStream(Sector.ToJson(sectors))).With(track);
        });
    }

    private void JudgeSectors(Func<Answer, IEnumerable<Sector>> expectedOf) =>
        bench.Judge.Worst("differences in the sectors", "", Limit.AtMost(0), trial =>
        {
            // Read and written anew, since hexadecimal may come in either case.
            var reported = Sector.ListIn(trial.Answer.Message);
            return MessageDifferences.Count(Sector.ToJson(expectedOf(trial.Answer)), Sector.ToJson(reported), "sectors");
        });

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
        var played = stimulus.With(new Played(playback))
            .Noting(DiscRecordingContracts.Speed, Math.Round(100 * playback.Speed, 6))
            .Noting(DiscRecordingContracts.Jitter, playback.JitterCells);
        return played with { Signal = new RealStream(pickUp) };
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
