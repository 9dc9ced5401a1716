using MathNet.Numerics;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Bluetooth;

/// <summary>A stretch of a capture in which something is sent, in samples.</summary>
/// <param name="IsAtEdge">It touches an end of the capture, which may have cut it.</param>
internal sealed record Burst(int Start, int Length, bool IsAtEdge);

/// <summary>Where a capture of test packets has power, and how far that lies above the gaps.</summary>
internal sealed class BurstMap
{
    private const int BitsPerBlock = 4;

    // A burst that is shorter than an access address is a click.
    private const int FewestBlocks = 8;
    private const double LowestThreshold = 0.01;

    // Packets take from 30 to 90 % of the time, so these ranks fall into a gap and into a packet.
    private const double RankOfGap = 0.04;
    private const double RankOfPacket = 0.95;

    private readonly double[] _powers;
    private readonly double[] _sorted;
    private readonly int _blockLength;

    public BurstMap(Complex32[] samples, int samplesPerBit)
    {
        _blockLength = BitsPerBlock * samplesPerBit;
        _powers = new double[Math.Max(1, samples.Length / _blockLength)];
        for (int block = 0; block < samples.Length / _blockLength; block++)
        {
            _powers[block] = Samples.MeanPower(samples.AsSpan(block * _blockLength, _blockLength));
        }

        _sorted = [.. _powers];
        Array.Sort(_sorted);
    }

    /// <summary>The power of the packets over that of the gaps. Noise alone gives about 5 dB.</summary>
    public double ContrastDb => Decibels.FromPower(Ranked(RankOfPacket) / Math.Max(Ranked(RankOfGap), Decibels.LeastPower));

    /// <summary>The median power of the gaps over that of the packets.</summary>
    public double NoiseToSignal
    {
        get
        {
            double threshold = Threshold;
            int quiet = Math.Max(0, Array.FindIndex(_sorted, power => power > threshold));
            return _sorted[quiet / 2] / _sorted[(quiet + _sorted.Length) / 2];
        }
    }

    private double Threshold => Math.Max(Math.Sqrt(Ranked(RankOfGap) * _sorted[^1]), LowestThreshold * _sorted[^1]);

    public IEnumerable<Burst> Bursts()
    {
        double threshold = Threshold;
        int first = 0;
        for (int block = 0; block <= _powers.Length; block++)
        {
            if (block < _powers.Length && _powers[block] > threshold)
            {
                continue;
            }

            if (block - first >= FewestBlocks)
            {
                bool isAtEdge = first == 0 || block == _powers.Length;
                yield return new Burst(first * _blockLength, (block - first) * _blockLength, isAtEdge);
            }

            first = block + 1;
        }
    }

    private double Ranked(double rank) => _sorted[(int)(rank * _sorted.Length)];
}
