using MathNet.Numerics;
using TestBench.Engine.Channels;
using TestBench.Engine.Functions;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.SteppedQam;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.Systems;

/// <summary>Checks of the reference alone, which therefore count towards no device's verdict.</summary>
internal sealed class SteppedQamTests
{
    [Test]
    public void The_points_are_all_those_within_a_circle()
    {
        var odd = Enumerable.Range(-10, 20).Select(n => (2 * n) + 1f).ToList();
        Assert.That(
            SteppedSquare.Stepped.Points.Points.ToArray(),
            Is.EquivalentTo(odd.SelectMany(_ => odd, (i, q) => new Complex32(i, q)).Where(point =>
                point.MagnitudeSquared <= 314)));
    }

    [TestCase("ss", 0.32, 3.719)]
    [TestCase("square", 0.383, 3.75)]
    public void The_error_rate_is_that_of_theory(string mode, double sigma, double neighbours)
    {
        var (sent, noisy) = Transmit(262_144, sigma, mode);
        double rate = (double)Differences.Between<byte>(sent, Demap(noisy, mode)).Length / sent.Length;
        Assert.That(rate, Is.EqualTo(neighbours * ErrorRateTheory.Q(1 / sigma)).Within(15).Percent);
    }

    // liquid-dsp does not quantise, so it may differ in the cells of the empty corners.
    [Test]
    public void Liquid_dsp_makes_the_same_decisions()
    {
        var (_, noisy) = Transmit(50_000, 0.32, "ss");
        using var peer = new Liquid(SteppedSquare.Stepped.Points.Points);
        byte[] theirs = Array.ConvertAll(noisy, sample => (byte)peer.Slice(sample / MathF.Sqrt(162.75f)));
        Assert.That(Differences.Between<byte>(theirs, Demap(noisy, "ss")), Has.Length.AtMost(25));
    }

    [Test]
    public void The_loop_locks_falsely_from_too_large_an_error()
    {
        var received = new RailErrors(1.05, 0.6, 1, 0).Apply(Transmit(262_144, 0.25, "ss").Noisy);
        var report = ((MessageStream)Reference.Run("stepped-qam/track", new IqStream(received))).Json!;
        Assert.That(1.05 * report["gI"]!.AsArray().TakeLast(128).Average(gain => (double)gain!), Is.EqualTo(1.055).Within(0.005));
    }

    [Test]
    public void An_unfinished_block_is_decoded_without_an_update()
    {
        var (sent, clean) = Transmit(700, 0, "ss");
        var report = ((MessageStream)Reference.Run("stepped-qam/track", new IqStream(clean))).Json!;
        Assert.That(Convert.FromHexString((string)report["bytes"]!), Is.EqualTo(sent));
        Assert.That(report["gI"]!.AsArray(), Has.Count.EqualTo(1));
    }

    private static (byte[] Sent, Complex32[] Noisy) Transmit(int count, double sigma, string mode)
    {
        var random = new SeededRandom(1);
        byte[] sent = random.Bytes(count);
        var points = (IqStream)Reference.Run("stepped-qam/map", new ByteStream(sent), $"mode={mode}");
        return (sent, Awgn.Apply(points.Samples, 2 * sigma * sigma, random));
    }

    private static byte[] Demap(Complex32[] samples, string mode) =>
        ((ByteStream)Reference.Run("stepped-qam/demap", new IqStream(samples), $"mode={mode}")).Bytes;
}
