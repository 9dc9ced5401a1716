using System.Text.Json.Nodes;
using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using TestBench.Engine.SignalFiles;
using TestBench.Engine.Systems.C4fmCqpsk;
using TestBench.Engine.Text;
using static TestBench.Engine.Systems.C4fmCqpsk.AirInterface;
using static TestBench.Engine.Systems.C4fmCqpsk.C4fmCqpskSystem;

namespace TestBench.StepDefinitions.Suites.C4fmCqpsk;

/// <summary>The P25 test patterns, and a radio technician's checks of a transmitter that sends them.</summary>
[Binding]
[Scope(Tag = "c4fm-cqpsk")]
internal sealed class TransmitterSteps(Bench bench)
{
    // The patterns "rate" and "low" repeat every four symbols.
    private const int TonePeriodSamples = 4 * SamplesPerSymbol;

    // Leaves out the rise and fall of the transmit filters.
    private const int SkippedSamples = 50 * SamplesPerSymbol;
    private const int FewestSamples = 4 * SkippedSamples;

    // dsdccx takes a discriminator's output as 16-bit audio, here with five counts to the hertz.
    private const double PeerRateHz = 48_000;
    private const double PeerFullScaleHz = 32768 / 5.0;

    [Given($"{Number} (s|bits) of the test pattern {Quoted}")]
    public void Pattern(double amount, string unit, string name)
    {
        double count = unit == "s" ? BitsPerSymbol * Math.Round(amount * SymbolRateHz) : amount;
        Guard.That(count is >= 2 and <= TestPatterns.MostBits, $"a pattern is 2 to {TestPatterns.MostBits} bits long");
        byte[] bits = TestPatterns.Generate(name, (int)count);
        bench.Stimulate(_ => Stimulus.OfBits(bits));
    }

    [When("the device transmits it as (C4FM|CQPSK)")]
    public void Transmit(string mode) => TransmitWith(Mode.Is(Words.Parse<TransmitMode>(mode)));

    [When($"the device transmits it as (C4FM|CQPSK) with a roll-off of {Number}")]
    public void TransmitWithRollOff(string mode, double rollOff) =>
        TransmitWith(Mode.Is(Words.Parse<TransmitMode>(mode)), RollOff.Is(rollOff));

    [When($"the device generates {Number} bits of the test pattern {Quoted}")]
    public void Generate(int count, string name)
    {
        var generator = bench.Bind(TestPattern);
        MessageStream Request() => new(new JsonObject { ["name"] = name, ["length"] = count });
        bench.Query((_, device) => device.Run(generator.On(Request())));
    }

    [Then($"the output repeats the golden vector {Quoted}")]
    public void RepeatsGolden(string name)
    {
        byte[] period = GoldenBits(name);
        bench.Judge.Agreement(trial =>
        {
            int length = trial.Answer.Call.Message["length"].Integer();
            return new BitStream([.. Enumerable.Range(0, length).Select(n => period[n % period.Length])]);
        });
    }

    [Then($"the output differs from the golden vector {Quoted} in {Bounds} bits")]
    public void DiffersFromGolden(string name, Limit limit)
    {
        byte[] other = GoldenBits(name);
        bench.Judge.Worst("differing bits", "bits", limit, trial =>
            StreamDifferences.Count(other, trial.Answer.RequireLength(other.Length).Bits, "bit"));
    }

    /// <summary>Every period of the pattern has its own peak, and all of them must conform.</summary>
    [Then($"the peak deviation is {Bounds} Hz")]
    public void PeakDeviation(Limit limit) => bench.Judge.Worst("peak deviation", "Hz", limit, trial =>
    {
        double[] peaksHz = PeriodicDeviation.Peaks(trial.Answer.Derived(FrequencyHz), TonePeriodSamples);
        var spread = new Uncertainty(peaksHz.Min(), peaksHz.Max(), $"lowest to highest of {peaksHz.Length} periods");
        return new Reading(peaksHz.Average(), spread);
    });

    [Then($"the symbol rate error is {Bounds} ppm")]
    public void SymbolRateError(Limit limit) => bench.Judge.Worst("symbol rate error", "ppm", limit, trial =>
    {
        var errorPpm = PeriodicDeviation.RateError(trial.Answer.Derived(FrequencyHz), TonePeriodSamples) * 1e6;
        return Reading.Of(errorPpm.Widened(trial.Answer.Route.ReferenceUncertaintyPpm));
    });

    /// <summary>dsdccx reports a sync of the opposite polarity as -P25p1.</summary>
    [Then($"dsdccx finds {Bounds} P25 frame syncs of the right polarity")]
    public void PeerFindsSyncs(Limit limit) => bench.Judge.Worst("frame syncs found by dsdccx", "", limit, trial =>
    {
        string[] arguments = ["-fa", "-n", "-i", "-", "-o", "/dev/null", "-L", "/dev/stdout"];
        string log = new PeerProgram("dsdccx", "dsdcc").Run(trial, DiscriminatorAudio(trial.Answer.Iq), arguments);
        return Reading.Exact(log.AsSpan().Count("+P25p1"));
    });

    [Then("for comparison, the report shows the 99 % bandwidth of the prior art's 4-level FM")]
    public void ComparePriorArt()
    {
        var analysis = SpectrumAnalysis.For(bench);
        bench.Report.Compare("99 % bandwidth of the prior art", "kHz", trial =>
        {
            var signal = Transmitter.PriorArt.C4fm(trial.Stimulus.RequireData(), UsualRollOff);
            return analysis.Of(new IqStream(signal, SampleRateHz)).OccupiedBandwidthHz() / 1000;
        });
    }

    private static byte[] DiscriminatorAudio(Complex32[] signal)
    {
        float[] radiansPerSymbol = IntegrateAndDump.Box.Convolve(FmDiscriminator.Demodulate(signal));
        float[] audio = Samples.Scaled(radiansPerSymbol, SymbolRateHz / Math.Tau / PeerFullScaleHz);
        return SampleFormat.Parse("s16")!.Encode(Resampler.Resample(audio, PeerRateHz / SampleRateHz));
    }

    // The middle of the answer, however long the device's carrier runs before and after the data.
    private static float[] FrequencyHz(Answer answer)
    {
        var signal = answer.Iq;
        int sentSamples = answer.Stimulus.RequireData().Length / BitsPerSymbol * SamplesPerSymbol;
        Guard.That(sentSamples >= FewestSamples, $"this step needs at least {FewestSamples / SamplesPerSymbol} symbols");
        Require.Length(signal.Length, Limit.AtLeast(sentSamples - SkippedSamples), "sample");

        int count = Math.Min(sentSamples, signal.Length) - (2 * SkippedSamples);
        int start = (signal.Length - count) / 2;
        float[] radiansPerSample = FmDiscriminator.Demodulate(signal)[start..(start + count)];
        return Samples.Scaled(radiansPerSample, SampleRateHz / Math.Tau);
    }

    // The delay is free, so silence at either end is no part of the envelope or of the spectrum.
    private static Answer WithoutSilence(Answer answer)
    {
        var signal = answer.OutputAs<IqStream>();
        var sent = signal.Samples.AsSpan().Trim(Complex32.Zero);
        return sent.IsEmpty ? answer : answer.WithOutput(signal with { Samples = sent.ToArray() });
    }

    private void TransmitWith(params Setting[] settings)
    {
        var transmitter = bench.Bind(Tx, settings);
        bench.Call((trial, device) =>
        {
            var answer = device.Run(transmitter.On(trial.Stimulus.Signal));
            float[] levels = Levels(trial.Stimulus.RequireData());
            return WithoutSilence(answer)
                .With(new SentLevels(Array.ConvertAll(levels, level => level / OuterLevel), SymbolRateHz, OuterDeviationHz))
                .With(new SentPoints(Phasors(levels), SymbolRateHz));
        });
    }

    private byte[] GoldenBits(string name) => ((BitStream)bench.Golden(name).Stream(StreamKind.Bits)).Bits;
}
