using TestBench.Drivers.Instruments.Consoles;
using TestBench.Drivers.Instruments.Radio;
using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.StepDefinitions.Equipment.Blocks;

namespace TestBench.StepDefinitions.Equipment;

/// <summary>What the generator sends to the device. The Given steps only state it; a later step puts it on the air.</summary>
[Binding]
internal sealed class GeneratorSteps(Bench bench)
{
    private const string Plays = "switches the generator on, plays its signal or counts packets";
    private const string Sends = $"the generator sends the recording {Quoted}";
    private const string Pattern = $"the pattern {Quoted} as (FSK|GFSK) at {Number} kBd with a deviation of {Number} kHz";
    private const string Away = $"an interferer {Number} kHz from the carrier";
    private const string Level = $"the level at the device is {Number} dBm";
    private const string Steady = $"the generator sends a carrier at {Number} dBm";
    private const string SwitchesOn = "the generator is switched on";
    private const string SwitchesOff = "the generator is switched off";
    private const int LeastSamplesPerBit = 8;
    private const int BitsOfPn9 = 511;

    [Given(Sends)]
    [When(Sends)]
    public void Recording(string name) => bench.State(Recorded(name), Plays);

    /// <summary>The pattern is PN9, or hexadecimal bytes whose highest bit goes first. GFSK has BT = 0.5.</summary>
    [Given($"the generator sends {Pattern}")]
    public void Bytes(string pattern, string modulation, double rate, double deviation) =>
        bench.State(Keyed(pattern, modulation, rate, deviation), Plays);

    /// <summary>For any signal that Given steps can make, such as with the reference's modulators.</summary>
    [Given("the generator sends the stimulus")]
    public void Stimulus()
    {
        bench.Observe((trial, _) => new Loaded(trial.Stimulus.SignalAs<IqStream>()), Role.Call);
        bench.State(new Waveform("the scenario's stimulus", trial => trial.Observations.Get<Loaded>().Signal), Plays);
    }

    [Given(Level)]
    [When(Level)]
    public void SetLevel(double level) => bench.State(new SignalLevel(level), Plays);

    [Given($"the signal is {Number} kHz off the carrier")]
    public void Offset(double offset) => bench.State(new SignalOffset(1e3 * offset), Plays);

    [Given($"packets are sent with gaps of {Number} s")]
    public void Gap(double time) => bench.State(new PacketGap(BenchWork.Duration(time).TotalSeconds), "plays or counts packets");

    [Given(Away)]
    public void SearchedInterferer(double offset) => bench.State(new Interferer(Waveform.Carrier, 1e3 * offset, null), Plays);

    [Given($"{Away} at {Number} dBm")]
    public void AddInterferer(double offset, double level) =>
        bench.State(new Interferer(Waveform.Carrier, 1e3 * offset, level), Plays);

    [Given($"the interferer is the recording {Quoted}")]
    public void InterferingRecording(string name) => Modulate(Recorded(name));

    [Given($"the interferer is {Pattern}")]
    public void InterferingPattern(string pattern, string modulation, double rate, double deviation) =>
        Modulate(Keyed(pattern, modulation, rate, deviation));

    [Given($"the generator adds noise in {Number} kHz")]
    public void SearchedNoise(double bandwidth) => AddNoise(bandwidth, null);

    [Given($"the generator adds noise in {Number} kHz at {Number} dBm")]
    public void Noise(double bandwidth, double level) => AddNoise(bandwidth, level);

    [Given(Steady)]
    [When(Steady)]
    public void Carrier(double level)
    {
        bench.State(Waveform.Carrier with { }, Plays);
        SetLevel(level);
        SwitchOn();
    }

    [Given(SwitchesOn)]
    [When(SwitchesOn)]
    public void SwitchOn()
    {
        var air = AirConditions.TakeUp(bench);
        air.RequireLevels();
        bench.Act((trial, scope) =>
        {
            var player = new SignalPlayer(scope, trial, air);
            player.Start(air);
            player.Record(air);
        });
    }

    [Given(SwitchesOff)]
    [When(SwitchesOff)]
    [Then(SwitchesOff)]
    public void SwitchOff() => bench.Act((trial, scope) =>
    {
        foreach (var generator in scope.Equipment.Workbench.All<ISteadySource>())
        {
            generator.Use((source, _) => source.Stop(), trial.Cancellation);
        }
    });

    [When($"the generator plays it {Number} times?")]
    public void Play(int count)
    {
        Guard.Positive(count, "number of times");
        var air = AirConditions.TakeUp(bench);
        var gap = bench.TakeUp<PacketGap>();
        air.RequireLevels();
        bench.Act((trial, scope) =>
        {
            var player = new SignalPlayer(scope, trial, air) { Gap = gap };
            player.Play(air, count);
            player.Record(air);
            scope.Condition("played", Wording.Count(count, "time"));
        });
    }

    private static Waveform Keyed(string pattern, string modulation, double rateKilobaud, double deviationKhz)
    {
        Guard.That(rateKilobaud > 0 && deviationKhz > 0, "the rate and the deviation must be above 0");
        byte[] bits = pattern == "PN9" ? new Lfsr(0x1FF, 5, 9).Next(BitsOfPn9) : Bits.FromBytes(Command.OfHex(pattern).Bytes);
        double samplesNeeded = Math.Max(LeastSamplesPerBit, Math.Ceiling(4 * (deviationKhz + rateKilobaud) / rateKilobaud));
        InputLimits.CheckElements(samplesNeeded * bits.Length);
        int samplesPerBit = (int)samplesNeeded;
        float[] levels = [.. bits.SelectMany(bit => Enumerable.Repeat((2f * bit) - 1, samplesPerBit))];
        if (modulation == "GFSK")
        {
            levels = new Fir(Pulses.Gaussian(samplesPerBit, span: 2, bandwidthTime: 0.5)).Centred(levels);
        }

        double rateHz = 1e3 * rateKilobaud * samplesPerBit;
        var signal = new IqStream(FmModulator.Modulate(levels, Math.Tau * 1e3 * deviationKhz / rateHz), rateHz);
        return new Waveform($"{Wording.Start(pattern)} as {modulation} at {rateKilobaud} kBd, ±{deviationKhz} kHz", _ => signal);
    }

    private Waveform Recorded(string name)
    {
        var capture = Recordings.Open(bench, name);
        var signal = (IqStream)capture.ReadAll();
        InputLimits.CheckElements(signal.Length);
        return new Waveform(Recordings.Describe(name, capture), _ => signal);
    }

    private void Modulate(Waveform waveform)
    {
        var interferer = bench.TakeUp<Interferer>() ?? throw new InputException(Interferer.WhenMissing);
        bench.State(interferer with { Waveform = waveform }, Plays);
    }

    private void AddNoise(double bandwidthKhz, double? levelDbm)
    {
        Guard.Positive(bandwidthKhz, "bandwidth");
        bench.State(new AddedNoise(1e3 * bandwidthKhz, levelDbm), Plays);
    }

    private sealed record Loaded(IqStream Signal) : IFact
    {
        public static string WhenMissing => "no Given step has made a stimulus for the generator";
    }
}
