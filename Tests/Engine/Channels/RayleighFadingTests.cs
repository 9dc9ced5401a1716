using MathNet.Numerics;
using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;
using TestBench.Engine.Statistics;

namespace TestBench.Tests.Engine.Channels;

internal sealed class RayleighFadingTests
{
    [Test]
    public void The_gain_is_Rayleigh_and_its_autocorrelation_is_the_Bessel_function()
    {
        const double Doppler = 1.0 / 256;
        var random = new SeededRandom(1);
        var carrier = Oscillator.Tone(4096, frequency: 0);
        Complex32[][] gains = [.. Enumerable.Range(0, 60).Select(_ => RayleighFading.Apply(carrier, [0], Doppler, random))];
        Assert.That(gains.SelectMany(gain => gain).Average(gain => gain.MagnitudeSquared < 0.1 ? 1 : 0),
            Is.EqualTo(1 - Math.Exp(-0.1)).Within(0.015));
        foreach (int lag in new[] { 0, 50, 98, 156 })
        {
            double measured = gains.Average(gain => Correlation.Dot(gain.AsSpan(lag), gain).Real / (gain.Length - lag));
            Assert.That(measured, Is.EqualTo(SpecialFunctions.BesselJ(0, Math.Tau * Doppler * lag)).Within(0.08), $"lag {lag}");
        }
    }
}
