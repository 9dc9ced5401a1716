using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;
using TestBench.Engine.Measurements;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.C4fmCqpsk;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.Systems;

internal sealed class C4fmCqpskTests
{
    private static readonly BitStream Data = new(new SeededRandom(1).Bits(4000));

    [TestCase("c4fm", 388)]
    [TestCase("cqpsk", 256)]
    public void Convolutions_are_full_length(string mode, int tail) =>
        Assert.That(Reference.Run("c4fm-cqpsk/tx", Data, $"mode={mode}").Length, Is.EqualTo((8 * 2000) + tail));

    [TestCase("v52", "FF83DF1732094ED1")]
    [TestCase("tone", "5575F5FF77FF2935")]
    [TestCase("cal", "5575E5FF76FF2925")]
    public void Each_pattern_starts_as_published(string name, string hex) =>
        Assert.That(TestPatterns.Generate(name, 64), Is.EqualTo(Bits.FromHex(hex)));

    // Table 2 gives 0.0012 dB and 100 dB; the running text's 80 dB is wrong.
    [Test]
    public void The_first_if_stage_is_as_table_2_says()
    {
        var filter = new Fir(IfTaps.Fir1);
        double[] Gains(int fromHz, int toHz) =>
            [.. Enumerable.Range(fromHz / 10, ((toHz - fromHz) / 10) + 1)
                .Select(n => Decibels.FromAmplitude(filter.Response(n / 3840.0).Magnitude))];
        Assert.That(Gains(0, 3000).Max() - Gains(0, 3000).Min(), Is.EqualTo(0.0012).Within(0.00005));
        Assert.That(Gains(4680, 19_200).Max(), Is.EqualTo(-100).Within(0.3));
    }

    [TestCase("box", 0, 0.02)]
    [TestCase("si", 5, 6)]
    public void The_band_limited_integrator_is_not_exact_for_cqpsk(string integrator, double leastPercent, double mostPercent)
    {
        var signal = Reference.Run("c4fm-cqpsk/tx", Data, "mode=cqpsk");
        float[] soft = ((RealStream)Reference.Run("c4fm-cqpsk/rx", signal, $"IF=wide, soft=true, integrator={integrator}"))
            .Samples[300..^100];
        double error = Math.Sqrt(soft.Average(value => Math.Pow(AirInterface.Dibits.Distance(value), 2)));
        Assert.That(100 * error / 3, Is.InRange(leastPercent, mostPercent));
    }

    [TestCase(1000, 12)]
    [TestCase(-1000, -12)]
    public void The_analyser_reads_an_injected_carrier_and_clock_error(double offsetHz, double clockPpm)
    {
        float[] Impaired(string pattern) => FmDiscriminator.Demodulate(Oscillator.Shift(
            Resampler.Resample(new Transmitter().C4fm(TestPatterns.Generate(pattern, 9600), 0.2), 1 / (1 + (clockPpm * 1e-6))),
                offsetHz / 38_400));
        float[] levels = [.. AirInterface.Levels(TestPatterns.Generate("v52", 9600)).Select(level => level / 3)];
        var fit = KnownSymbols.FitFsk(IntegrateAndDump.Box.Centred(Impaired("v52")), 8, levels, skipped: 50)!;
        Assert.That(fit.Figures.Offset.Value * 4800 / Math.Tau, Is.EqualTo(offsetHz).Within(0.1));
        Assert.That(fit.Figures.RmsError.Value / fit.Figures.Deviation.Value, Is.LessThan(0.003));
        Assert.That(PeriodicDeviation.RateError(Impaired("rate")[400..^400], 32).Value * 1e6, Is.EqualTo(clockPpm).Within(0.01));
    }
}
