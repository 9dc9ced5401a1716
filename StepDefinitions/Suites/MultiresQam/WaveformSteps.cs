using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using static TestBench.Engine.Systems.MultiresQam.MultiCarrier;

namespace TestBench.StepDefinitions.Suites.MultiresQam;

/// <summary>The spectrum of the device's VSB, and the symbols of its OFDM.</summary>
[Binding]
[Scope(Tag = "multires-qam")]
internal sealed class WaveformSteps(Bench bench)
{
    private const int SpectrumSegment = 512;
    private const double PlotFloorDb = -120;

    [Then($"the share of the power within ±{Number} of the symbol rate is {Bounds} %")]
    public void PowerInBand(double edge, Limit limit)
    {
        bench.Judge.Worst("power in band", "%", limit, trial =>
            Reading.Of(trial.Answer.Derived(SpectrumOf).Measure(part => 100 * part.BandPower(-edge, edge) / part.TotalPower)));
        bench.Report.Plot(trial =>
        {
            var spectrum = trial.Answer.Derived(SpectrumOf);
            float LevelDb(int bin) => (float)Math.Max(PlotFloorDb, Decibels.FromPower(spectrum.Level(bin) / spectrum.TotalPower));
            var bins = Enumerable.Range(0, SpectrumSegment);
            float[] axis = [.. bins.Select(bin => (float)spectrum.FrequencyHz(bin))];
            var device = new Series("device", SeriesStyle.Line, axis, [.. bins.Select(LevelDb)]);
            return new Plot("The VSB spectrum", "Frequency (symbol rates)", "Power (dB of total)", [device]);
        });
    }

    [Then($"each OFDM prefix equals its symbol's tail within {Number}")]
    public void Prefixes(double tolerance)
    {
        var limit = Limit.AtMost(tolerance);
        bench.Judge.Worst("largest difference of prefix and tail", "", limit, trial =>
            Reading.WorstAmong([.. OfdmSymbols(trial.Answer).SelectMany(PrefixErrors)], limit));
    }

    [Then($"each unused OFDM bin holds {Bounds} dB of a carrier's mean power")]
    public void UnusedBins(Limit limit) => bench.Judge.Worst("strongest unused bin", "dB", limit, trial =>
    {
        var symbols = OfdmSymbols(trial.Answer);
        double carrierPower = symbols.Average(symbol => Samples.MeanPower(Ofdm.Demodulate(symbol, start: 0)));

        // MathF.Max and Math.Max hand a NaN on.
        double strongest = symbols.SelectMany(UnusedPowers).Aggregate(MathF.Max);
        return Reading.Exact(Decibels.FromPower(Math.Max(strongest / carrierPower, Decibels.LeastPower)));
    });

    // The signal has one sample a symbol, so its frequencies are in symbol rates.
    private static Spectrum SpectrumOf(Answer answer)
    {
        var samples = answer.RequireDigitalRoute().Iq;

        // The samples after the last whole segment do not show in the spectrum.
        if (!Array.TrueForAll(samples, sample => float.IsFinite(sample.MagnitudeSquared)))
        {
            throw new Drivers.WrongAnswerException("a sample of the answer is not a finite number");
        }

        return Spectrum.Of(samples, sampleRateHz: 1, SpectrumSegment);
    }

    private static Complex32[][] OfdmSymbols(Answer answer)
    {
        var samples = answer.RequireDigitalRoute().Iq;
        Require.Length(samples.Length, Limit.AtLeast(Ofdm.SymbolLength), "sample");
        return [.. samples.Chunk(Ofdm.SymbolLength).Where(symbol => symbol.Length == Ofdm.SymbolLength)];
    }

    private static IEnumerable<double> PrefixErrors(Complex32[] symbol) =>
        symbol.Zip(symbol[Ofdm.FftSize..], (copy, tail) => Math.Sqrt((copy - tail).MagnitudeSquared));

    private static IEnumerable<float> UnusedPowers(Complex32[] symbol)
    {
        var bins = Ofdm.Bins(symbol, start: 0);
        var unused = Enumerable.Range(-Ofdm.FftSize / 2, Ofdm.FftSize).Except(Ofdm.Carriers.ToArray());
        return unused.Select(carrier => bins[(carrier + Ofdm.FftSize) % Ofdm.FftSize].MagnitudeSquared);
    }
}
