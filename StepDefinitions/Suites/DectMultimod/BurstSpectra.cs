using System.Numerics.Tensors;
using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using static TestBench.Engine.Systems.DectMultimod.FrameFormat;

namespace TestBench.StepDefinitions.Suites.DectMultimod;

/// <summary>How a scenario takes the energy spectrum of a whole burst.</summary>
/// <param name="fadedSymbols">At each end.</param>
internal sealed class BurstSpectra(int fadedSymbols) : IFact
{
    private static readonly BurstSpectra Unfaded = new(fadedSymbols: 0);

    public static string WhenMissing => "no Given step has said how the analyser fades the burst";

    public static BurstSpectra For(Bench bench) => bench.FindSetUp<BurstSpectra>() ?? Unfaded;

    public Spectrum Shown(Answer answer) => answer.Derived(OfOutput);

    /// <summary>Without a fade, only a digital route gives a burst that can be judged.</summary>
    public Spectrum Judged(Answer answer) => Shown(fadedSymbols == 0 ? answer.RequireDigitalRoute() : answer);

    /// <summary>What the prior art makes of the same data.</summary>
    public Spectrum PriorArt(Answer answer) => answer.Derived(OfPriorArt);

    private Spectrum OfOutput(Answer answer) => Of(answer.Iq);

    private Spectrum OfPriorArt(Answer answer) => Of(SentBurst.Of(answer).ByPriorArt());

    private Spectrum Of(Complex32[] burst)
    {
        var bins = Padding.Slice<Complex32>(burst, 0, Fft.SizeFor(burst.Length));
        int fadedSamples = (int)Math.Min((long)fadedSymbols * SamplesPerSymbol, burst.Length / 2);
        for (int n = 0; n < fadedSamples; n++)
        {
            float weight = MathF.Pow(float.SinPi(0.5f * n / fadedSamples), 2);
            bins[n] *= weight;
            bins[burst.Length - 1 - n] *= weight;
        }

        Fft.Forward(bins);
        float[] energies = Samples.Powers(bins);
        int half = energies.Length / 2;
        return new Spectrum([.. energies[half..], .. energies[..half]], SampleRateHz, SampleRateHz / bins.Length);
    }
}

/// <summary>The share of the power in an adjacent channel, in DECT's 1 MHz filter, as a mean over all trials.</summary>
internal sealed class AdjacentChannel(int number, Judge judge)
{
    public const int Farthest = 4;

    private const double SpacingHz = 1.728e6;
    private const double FilterHz = 1e6;

    private readonly BatchMean _below = judge.NewMean();
    private readonly BatchMean _above = judge.NewMean();

    public void Add(Spectrum spectrum)
    {
        _below.Add([ShareAt(spectrum, -number * SpacingHz)]);
        _above.Add([ShareAt(spectrum, number * SpacingHz)]);
    }

    public Estimate WorseSide()
    {
        var below = _below.Estimate();
        var above = _above.Estimate();
        return above.Value > below.Value || double.IsNaN(above.Value) ? above : below;
    }

    private static float ShareAt(Spectrum spectrum, double centreHz) =>
        (float)(spectrum.BandPower(centreHz - (FilterHz / 2), centreHz + (FilterHz / 2)) / spectrum.TotalPower);
}

/// <summary>Plots the spectrum of all trials' bursts together, since that of one burst is too ragged to read.</summary>
internal sealed class MeanSpectrumPlot(string title, string name, Func<Answer, Spectrum> spectrumOf) : ITally
{
    private float[]? _energies;

    public void Add(Trial trial)
    {
        var energies = spectrumOf(trial.Answer).BinPowers;
        _energies ??= new float[energies.Length];

        // Captures from the air may differ in length, and so in their bins.
        if (energies.Length == _energies.Length)
        {
            TensorPrimitives.Add(_energies, energies, _energies);
        }
    }

    public void Conclude(Conclusion conclusion)
    {
        if (_energies is not null)
        {
            var spectrum = new Spectrum(_energies, SampleRateHz, SampleRateHz / _energies.Length);
            conclusion.Recorder.Plot([SignalPlots.Spectrum(title, name, spectrum)]);
        }
    }
}
