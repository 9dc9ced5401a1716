using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using TestBench.Engine.Systems.QamTcm;
using static TestBench.Engine.Systems.QamTcm.LetterConstellation;
using static TestBench.Engine.Systems.QamTcm.QamTcmSystem;

namespace TestBench.StepDefinitions.Suites.QamTcm;

/// <summary>Coded signals of qam-tcm, from data bits to data bits.</summary>
[Binding]
[Scope(Tag = "qam-tcm")]
internal sealed class CodecSteps(Bench bench)
{
    // Twice the length of the pulse, over which the errors of symbols depend on each other.
    private const int EvmBatchSymbols = 32;

    private Complex32[] PointsInUse => bench.FindSetUp<DeclaredPoints>()?.ByLabel ?? Points.Points.ToArray();

    /// <summary>For a device that numbers its groups in another way than the reference.</summary>
    [Given($"the constellation of the golden table {Quoted}")]
    public void DeclarePoints(string name)
    {
        var points = bench.Golden(name).Points();
        bool hasEachLabel = points.Length == Groups * Letters;
        Guard.That(hasEachLabel, $"\"{name}\" must hold one point for each label from 0 to 127, in that order");
        bench.SetUp(new DeclaredPoints(points));
    }

    [Given($"{Number} symbols of random data")]
    public void RandomData(int count) => bench.Stimulate(trial =>
        Stimulus.OfBits(trial.Random.Bits(checked(count * BitsPerSymbol))) with { BitsPerSymbol = BitsPerSymbol });

    [Given($"{Number} symbols of random data, encoded and mapped")]
    public void RandomSignal(int count)
    {
        RandomData(count);
        EncodeAndMap();
    }

    [Given("the data are encoded and mapped")]
    public void EncodeAndMap()
    {
        var table = PointsInUse;
        bool isAtPassband = bench.Bind(Decode).Get(AtPassband);
        double samplesPerSymbol = isAtPassband ? Passband.SamplesPerSymbol : 1;
        bench.ReferenceRuns(Encode);
        bench.Refine((labels, _) => labels with
        {
            Signal = SignalOf(labels.Symbols, table, isAtPassband),
            BitsPerSymbol = BitsPerSymbol,
            BitsPerSample = BitsPerSymbol / samplesPerSymbol,
            Power = MeanEnergy / samplesPerSymbol,
        });
    }

    /// <summary>Unlike the channel's own scaling, this leaves later noise at the level of the full signal.</summary>
    [Given($"the signal falls to {Number} of its level, but the noise does not")]
    public void Fade(double gain) => bench.Impair((stimulus, _) => stimulus.WithSamples(Samples.Scaled(stimulus.Iq, gain)));

    [When("the device encodes the data")]
    public void DeviceEncodes() => bench.DeviceRuns(Encode);

    [When($"the device maps the labels{WithSettings}")]
    public void DeviceMaps(string settings) => bench.DeviceRuns(Map, Setting.ParseList(settings));

    [When($"the device decodes the signal{WithSettings}")]
    public void DeviceDecodes(string settings) => bench.DeviceRuns(Decode, Setting.ParseList(settings));

    /// <summary>The code has no tail, so the last symbols are less well protected.</summary>
    [Then($"without the last {Number} symbols, the error rate of (all bits|a1 to a3) is at most {Rate}")]
    public void ErrorRate(int count, string which, string rate)
    {
        var comparison = BitComparison.For(bench);
        bool isOfAllBits = which == "all bits";
        int judgedPerSymbol = isOfAllBits ? BitsPerSymbol : UncodedBits;

        TrialErrors ErrorsIn(Trial trial)
        {
            int symbols = (trial.Stimulus.RequireData().Length / BitsPerSymbol) - count;
            bool IsJudged(int bit) => bit / BitsPerSymbol < symbols && bit % BitsPerSymbol < judgedPerSymbol;
            return new TrialErrors([.. comparison.ErrorsIn(trial).Positions.Where(IsJudged)], symbols * judgedPerSymbol);
        }

        bench.Judge.Rate("bit", Limit.AtMost(ParseRate(rate)), ErrorsIn, isOfAllBits ? null : $"error rate of {which}");
    }

    /// <summary>No gain, phase or delay is taken out, since the code cannot bear any.</summary>
    [Then($"the reference demodulator finds the points with an rms EVM of {Bounds} %")]
    public void PassbandError(Limit limit)
    {
        var table = PointsInUse;

        float[] ErrorPowers(Trial trial)
        {
            var received = trial.Answer.Derived(Demodulated);
            return ErrorVectors.Powers(received, Array.ConvertAll(trial.Answer.Call.Symbols, label => table[label]));
        }

        bench.Judge.Mean(
            "rms EVM", "%", limit, ErrorPowers, power => Reading.Of(ErrorVectors.EvmPercent(power, MeanEnergy)), EvmBatchSymbols);
        bench.Report.Plot(trial =>
            ConstellationPlot.Of("The passband signal, demodulated", "device", trial.Answer.Derived(Demodulated)));
    }

    [Then($"the waveform differs from that of those points by at most {Number} % rms and {Number} % peak")]
    public void Waveform(double rms, double peak)
    {
        var table = PointsInUse;
        bench.Judge.WorstOfEach(trial =>
        {
            var call = trial.Answer.Call;
            return WaveformErrors.RmsAndPeak(trial.Answer, SignalOf(call.Symbols, table, call.Get(AtPassband)), rms, peak);
        });
    }

    private static DataStream SignalOf(int[] labels, Complex32[] pointsByLabel, bool isAtPassband)
    {
        var points = Array.ConvertAll(labels, label => pointsByLabel[label]);
        return isAtPassband ? new RealStream(Passband.Modulate(points)) : new IqStream(points);
    }

    private static Complex32[] Demodulated(Answer answer)
    {
        answer.RequireDigitalRoute().RequireLength(Passband.SampleCount(answer.Call.Input.Length));
        return Passband.Demodulate(answer.Real);
    }

    private sealed record DeclaredPoints(Complex32[] ByLabel) : IFact
    {
        public static string WhenMissing => "no Given step has named the constellation";
    }
}
