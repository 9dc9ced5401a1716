using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.MultimodeDetector;
using static TestBench.Engine.Systems.MultimodeDetector.MultimodeDetectorSystem;

namespace TestBench.StepDefinitions.Suites.MultimodeDetector;

/// <summary>Signals for the whole detector: segments whose modulation, rate and carrier change.</summary>
[Binding]
[Scope(Tag = "multimode-detector")]
internal sealed class SegmentSteps(Bench bench)
{
    private const string Modes = @"([a-z0-9, ]+) at ([\d, ]+) kBd on ([\d., ]+) kHz";
    private const int HertzDecimals = 3;

    // The real IF has half the power of its envelope.
    private const double SignalPower = 0.5;

    [Given($"{Number} segments of 4 ms that cycle through {Modes}")]
    public void Cycling(int count, string names, string rates, string carriers)
    {
        var modes = Combinations(names, rates, carriers);
        bench.Stimulate(trial => Scheduled(modes, count, trial.Random));
    }

    [Given($"{Number} segments of 4 ms whose data is all (0|1), which cycle through {Modes}")]
    public void Constant(int count, int bit, string names, string rates, string carriers)
    {
        var modes = Combinations(names, rates, carriers);
        Segment Steady(Mode mode) => new(mode, [.. Enumerable.Repeat((byte)bit, mode.DataBits)]);
        bench.Stimulate(_ => Scheduled(modes, count, Steady));
    }

    [Given($"a segment of 4 ms for each combination of {Modes}, in random order")]
    public void Shuffled(string names, string rates, string carriers)
    {
        var modes = Combinations(names, rates, carriers);
        bench.Stimulate(trial =>
        {
            Mode[] shuffled = [.. modes.OrderBy(_ => trial.Random.NextDouble())];
            return Scheduled(shuffled, shuffled.Length, trial.Random);
        });
    }

    [Given($"{Number} frames whose headers announce random choices of {Modes}, one of them with a wrong parity bit")]
    public void InBand(int count, string names, string rates, string carriers) =>
        SendFrames(count, Combinations(names, rates, carriers), (headers, random) =>
        {
            int spoilt = random.Next(count);
            int parityBitFromEnd = 1 + random.Next(Header.ParityBits);
            headers[spoilt][^parityBitFromEnd] ^= 1;
            return [spoilt];
        });

    /// <summary>The last six bits are two for the modulation, two for the rate, and the parity of each pair.</summary>
    [Given($"{Number} frames whose headers announce random choices of {Modes}, but that of frame {Number} ends in the bits "
        + "([01]{2} [01]{2} [01]{2})")]
    public void InBandWithBadHeader(int count, string names, string rates, string carriers, int frame, string bits)
    {
        Guard.That(frame >= 1 && frame <= count, $"the frames are 1 to {count}");
        byte[] ending = Bits.Parse(bits);
        SendFrames(count, Combinations(names, rates, carriers), (headers, _) =>
        {
            ending.CopyTo(headers[frame - 1].AsSpan(^ending.Length..));
            return [frame - 1];
        });
    }

    [Given($"{Number} frames whose headers announce random choices of {Modes}, but those of frames {Number} to {Number} have "
        + "a wrong parity bit")]
    public void InBandWithBadRun(int count, string names, string rates, string carriers, int first, int last)
    {
        Guard.That(first >= 1 && first <= last && last <= count, $"the frames are 1 to {count}");
        int[] spoilt = [.. Enumerable.Range(first - 1, last - first + 1)];
        SendFrames(count, Combinations(names, rates, carriers), (headers, _) =>
        {
            Array.ForEach(spoilt, frame => headers[frame][^1] ^= 1);
            return spoilt;
        });
    }

    [Given($"a neighbour sends (\\w+) at {Number} kBd on {Number} kHz, {Number} dB stronger")]
    public void Neighbour(string name, double rate, double carrier, double excess)
    {
        var mode = ModeOf(name, rate, carrier);
        double gain = Decibels.ToAmplitude(excess);
        bench.Impair((stimulus, trial) =>
        {
            int count = stimulus.Real.Length / Mode.SegmentSamples;
            float[] neighbour = Source.Send([.. Enumerable.Range(0, count).Select(_ => Filled(mode, trial.Random))]);
            float[] both = [.. stimulus.Real.Zip(neighbour, (own, foreign) => own + (float)(gain * foreign))];
            return stimulus.WithSamples(both);
        });
    }

    private static Mode ModeOf(string modulation, double rateKbd, double carrierKhz)
    {
        double carrierHz = Math.Round(1000 * carrierKhz, HertzDecimals);
        return Mode.TryCreate(Keying.Named(modulation), 1000 * rateKbd, carrierHz, out string? refusal)
            ?? throw new InputException(refusal!);
    }

    private static Mode[] Combinations(string names, string rates, string carriers) =>
    [
        .. from carrierKhz in ParseList(carriers)
           from rateKbd in ParseList(rates)
           from name in names.Split(", ")
           select ModeOf(name, rateKbd, carrierKhz),
    ];

    private static Segment Filled(Mode mode, SeededRandom random) => new(mode, random.Bits(mode.DataBits));

    private static Stimulus Scheduled(Mode[] schedule, int count, SeededRandom random) =>
        Scheduled(schedule, count, mode => Filled(mode, random));

    private static Stimulus Scheduled(Mode[] schedule, int count, Func<Mode, Segment> fill)
    {
        Segment[] segments = [.. Enumerable.Range(0, count).Select(index => fill(schedule[index % schedule.Length]))];
        Setting[] settings = [Schedule.Is(Message.List(schedule.Select(mode => mode.ToJson()))), FrameCount.Is(count)];

        // Eb/N0 is that of the first segment's data.
        int bitsPerSymbol = schedule[0].Keying.Points.BitsPerSymbol;
        return new SentSegments(segments, settings).CarriedBy(Source.Send(segments)) with
        {
            Power = SignalPower,
            BitsPerSymbol = bitsPerSymbol,
            BitsPerSample = (double)bitsPerSymbol / schedule[0].SamplesPerSymbol,
        };
    }

    /// <param name="spoil">Spoils some of the headers, and gives their indices.</param>
    private void SendFrames(int count, Mode[] modes, Func<byte[][], SeededRandom, int[]> spoil)
    {
        var headerMode = Header.ModeAt(modes[0].CarrierHz);
        Setting[] settings = [CarrierHz.Is(headerMode.CarrierHz), FrameCount.Is(count)];
        bench.Stimulate(trial =>
        {
            var random = trial.Random;
            Segment[] segments = [.. Enumerable.Range(0, count).Select(_ => Filled(modes[random.Next(modes.Length)], random))];
            byte[][] headers = Array.ConvertAll(segments, segment => Header.Write(random.Next(Header.Stations), segment.Mode));
            int[] spoilt = spoil(headers, random);
            var frames = segments.SelectMany((segment, frame) => new[] { new Segment(headerMode, headers[frame]), segment });
            Segment[] deliverable = [.. segments.Where((_, frame) => !spoilt.Contains(frame))];
            return new SentSegments(deliverable, settings, spoilt).CarriedBy(Source.Send([.. frames]));
        });
    }
}
