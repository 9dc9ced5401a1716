using System.Numerics.Tensors;
using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using TestBench.Engine.Systems.DectMultimod;
using TestBench.StepDefinitions.Shared;
using static TestBench.Engine.Systems.DectMultimod.FrameFormat;

namespace TestBench.StepDefinitions.Suites.DectMultimod;

/// <summary>Adjacent-channel power: the mean energy spectrum of all trials' bursts, in DECT's 1 MHz filters.</summary>
[Binding]
[Scope(Tag = "dect-multimod")]
internal sealed class EmissionSteps(Bench bench, FrameSteps frames)
{
    private const double SpacingHz = 1.728e6;
    private const double FilterHz = 1e6;
    private const int FarthestChannel = 4;

    private int _fadedSymbols;

    private Spectrum[] Device => field ??= [.. bench.Trials.Select(trial => Of(trial.OutputIq))];

    private Spectrum[] PriorArt => field ??= [.. bench.Trials.Select(trial => Of(
        new Transmitter { Computer = PhaseComputer.PriorArt }.SplitFilters(
            trial.Data, frames.Format, trial.LastCall.Arguments.Real("h"))))];

    /// <summary>An SDR's capture is cut where the power falls, and that cut would count as the device's splatter.</summary>
    [Given($"the analyser fades the first and last {Number} symbols of the burst")]
    public void Fade(int count) => _fadedSymbols = count;

    [Then($"the power in adjacent channels? ([-\\d, and]+) is at most ([-\\d., and]+) dB of the total")]
    public void Channels(string channels, string limits) => Judge(ParseIntegerList(channels), ParseList(limits));

    [Then($"the power in each adjacent channel is within the golden table {Quoted}")]
    public void Mask(string name)
    {
        var table = bench.Golden(name).Table();
        Judge([.. table.Rows.Select(row => (int)row.Integer("channel_offset"))], table.Numbers("max_dbc_in_1mhz"));
    }

    [Then($"adjacent channel {Number} is {Bounds} dB cleaner than with the prior art on the same data")]
    public void BetterThanPriorArt(int channel, Limit limit)
    {
        Estimate ours = Share(Device, channel), theirs = Share(PriorArt, channel);
        double ratio = theirs.Value / ours.Value;
        bench.Record.Compare($"power of the prior art in channel {channel}", Decibels.FromPower(theirs.Value), "dB");
        bench.MeasurePowerRatio($"gain over the prior art in channel {channel}", limit,
            new Estimate(1, ours.Uncertainty / ours.Value).Widened(theirs.Uncertainty / theirs.Value) * ratio);
    }

    [Then($"the report shows the burst's spectrum as {Quoted}(, beside the prior art's)?")]
    public void Show(string title, string beside)
    {
        bench.Record.Plot(SignalPlots.Spectrum(title, "device", Mean(Device)));
        if (beside.Length > 0)
        {
            bench.Record.Plot(SignalPlots.Spectrum(title, "prior art", Mean(PriorArt)));
        }
    }

    private static Spectrum Mean(Spectrum[] spectra)
    {
        float[] sum = new float[spectra[0].BinPowers.Length];
        foreach (var spectrum in spectra.Where(spectrum => spectrum.BinPowers.Length == sum.Length))
        {
            TensorPrimitives.Add(sum, spectrum.BinPowers, sum);
        }

        return new Spectrum(sum, SampleRateHz, spectra[0].ResolutionHz);
    }

    // The worse side.
    private Estimate Share(Spectrum[] spectra, int channel)
    {
        Estimate At(double centreHz) => bench.Average(trial => spectra[trial.Number - 1] is var spectrum
            ? [(float)(spectrum.BandPower(centreHz - (FilterHz / 2), centreHz + (FilterHz / 2)) / spectrum.TotalPower)]
            : []);
        return channel is >= 1 and <= FarthestChannel
            ? new[] { At(-channel * SpacingHz), At(channel * SpacingHz) }.MaxBy(side => side.Value)
            : throw new InputException($"only adjacent channels 1 to {FarthestChannel} lie within the sampled band");
    }

    private void Judge(int[] channels, double[] limitsDb)
    {
        if (_fadedSymbols == 0)
        {
            bench.RequireDigitalRoute();
        }

        foreach (var (channel, limitDb) in channels.Length == limitsDb.Length
            ? channels.Zip(limitsDb)
            : throw new InputException("give one limit for each channel"))
        {
            bench.MeasurePowerRatio($"power in adjacent channel {channel}", Limit.AtMost(limitDb), Share(Device, channel));
        }
    }

    private Spectrum Of(Complex32[] burst)
    {
        var bins = Padding.Slice<Complex32>(burst, 0, Fft.SizeFor(burst.Length));
        int faded = Math.Min(_fadedSymbols * SamplesPerSymbol, burst.Length / 2);
        for (int n = 0; n < faded; n++)
        {
            float weight = MathF.Pow(float.SinPi(0.5f * n / faded), 2);
            bins[n] *= weight;
            bins[burst.Length - 1 - n] *= weight;
        }

        Fft.Forward(bins);
        float[] energies = Samples.Powers(bins);
        return new Spectrum(
            [.. energies[(bins.Length / 2)..], .. energies[..(bins.Length / 2)]], SampleRateHz, SampleRateHz / bins.Length);
    }
}
