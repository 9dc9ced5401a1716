using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Statistics;
using TestBench.Engine.Synchronisation;

namespace TestBench.Tests.Engine.Synchronisation;

internal sealed class MthPowerCarrierTests
{
    [Test]
    public void The_phase_is_found_through_any_data([Values(2, 4, 16)] int order, [Values] bool isHalfStepOff)
    {
        var carrier = new MthPowerCarrier(order, isHalfStepOff);
        var received = Oscillator.Shift(Symbols(order, isHalfStepOff), 0, 0.1);
        Assert.That(carrier.Radians(carrier.LineOf(received)), Is.EqualTo(0.1).Within(1e-5));
    }

    [Test]
    public void A_carrier_offset_is_followed_over_many_turns_with_no_slip()
    {
        var carrier = MthPowerCarrier.OfDiagonals;
        var lines = Array.ConvertAll(Oscillator.Shift(Symbols(4, isHalfStepOff: true), 0.05, 0.2), carrier.Strip);
        Assert.That(carrier.Track(lines)[^1], Is.EqualTo(0.2 + (199 * Math.Tau * 0.05)).Within(1e-4));
        Assert.That(carrier.Trend(lines).AtZero, Is.EqualTo(0.2).Within(1e-4));
        Assert.That(carrier.Trend(lines).Slope.Value, Is.EqualTo(Math.Tau * 0.05).Within(1e-6));
    }

    [Test]
    public void The_ambiguity_is_a_quarter_turn_for_QAM() =>
        Assert.That(MthPowerCarrier.OfDiagonals.NearestRotation(-1.2), Is.EqualTo(-Math.PI / 2));

    private static Complex32[] Symbols(int order, bool isHalfStepOff) => Array.ConvertAll(
        new SeededRandom(1).Symbols(200, order), step => Phase.Phasor(Math.Tau * (step + (isHalfStepOff ? 0.5 : 0)) / order));
}
