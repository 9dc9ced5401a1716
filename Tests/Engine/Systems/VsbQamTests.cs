using MathNet.Numerics;
using TestBench.Engine;
using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.VsbQam;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.Systems;

/// <summary>Checks of the reference alone, which therefore count towards no device's verdict.</summary>
internal sealed class VsbQamTests
{
    [Test]
    public void The_preamble_arrives_at_the_peak_level_on_both_rails() => Assert.That(
        Samples.Interleaved(BurstFormat.ReceivedLevels(new BurstFormat(16).Header(0)))
            .ToArray()[2..^2].Select(Math.Abs), Is.All.EqualTo(6));

    [Test]
    public void The_training_bits_are_fifteen_ones_and_then_their_recurrence()
    {
        var format = new BurstFormat(4);
        var training = format.Header(24)[BurstFormat.PreambleSymbols..];
        Assert.That(training, Is.EqualTo(format.Map(Bits.Parse("111111111111111 000000000000001 000000000000011 000"))));
    }

    [Test]
    public void The_waveform_is_the_sum_of_its_pulses()
    {
        static Complex32 Pulse(double t) => Math.Abs(t) > 8
            ? 0
            : Phase.Phasor(-Math.PI * t / 2) * (float)(Pulses.Sinc(t) + (Pulses.Sinc(t - 1) / 2) + (Pulses.Sinc(t + 1) / 2));

        var symbols = TestSignals.Noise(21);
        Complex32[] expected = [.. Enumerable.Range(0, 4 * 37).Select(n =>
            symbols.Select((x, m) => x * Pulse((n / 4.0) - 8 - m)).Aggregate((a, b) => a + b))];
        Assert.That(TestSignals.Distance(new SidebandFilters().Shape(symbols, 4), expected), Is.LessThan(1e-4));
    }

    [Test]
    public void The_receiver_takes_a_burst_up_to_half_a_symbol_off(
        [Values(16, 4)] int order, [Values(-2, -0.7, 0, 1.3, 2)] double delay)
    {
        byte[] payload = new SeededRandom(1).Bits(4000);
        var burst = (IqStream)Reference.Run("vsb-qam/modulate", new BitStream(payload), $"M={order}, train=256");
        var received =
            (BitStream)Reference.Run("vsb-qam/receive", new IqStream(Interpolation.Delay(burst.Samples, delay)), $"M={order}");
        Assert.That(Differences.Between<byte>(payload, received.Bits), Is.Empty);
        Assert.That(received.Bits, Has.Length.EqualTo(payload.Length));
    }

    [TestCase("state=[1,1,2,1]", "state[2] must be odd")]
    [TestCase("state=[1,1]", "a list of four")]
    [TestCase("M=4, state=[3,1,1,1]", "from -1 to 1")]
    public void A_state_that_no_symbols_give_is_refused(string settings, string complaint) => Assert.That(
        () => Reference.Run("vsb-qam/decode", new IqStream(new Complex32[2]), settings),
        Throws.TypeOf<InputException>().With.Message.Contains(complaint));
}
