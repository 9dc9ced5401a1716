using MathNet.Numerics;
using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using TestBench.Engine.Modulation;

namespace TestBench.Engine.Systems.PmpFdma;

/// <summary>Receives one carrier: timing, gain, phase and frequency from the preamble, then decision-directed tracking.</summary>
internal sealed record Demodulator
{
    private const int LatestSymbols = 8;
    private const double WidestOffsetCycles = 2e-3;

    /// <summary>Bn·T of the carrier loop.</summary>
    public double LoopBandwidth { get; init; } = 0.003;

    /// <summary>The turn per symbol that the loop starts with, given the preamble's estimate.</summary>
    public Func<double, double> StartingRate { get; init; } = radians => radians;

    public byte[] Receive(Complex32[] composite, Channel channel, Constellation points, int bitCount)
    {
        var preamble = Channel.Preamble;
        int count = channel.SymbolsFor(bitCount);
        var tuned = new TunedCarrier(channel.Carrier, composite, count, LatestSymbols);
        var received = tuned.Sample(tuned.FindDelay(preamble, 0), count);
        var carrier = Tone.Strongest(
            [.. preamble.Zip(received, (known, got) => got * known)], -WidestOffsetCycles, WidestOffsetCycles);

        var filter = LoopFilter.ForBandwidth(LoopBandwidth);
        filter.Integral = StartingRate(Math.Tau * carrier.Frequency);
        var loop = new PhaseLockedLoop(
            filter)
        { PhaseRadians = carrier.Amplitude.Phase + (Math.Tau * carrier.Frequency * preamble.Length) };
        float gain = carrier.Amplitude.Magnitude > 0 ? (float)(1 / carrier.Amplitude.Magnitude) : 0;
        int[] labels = new int[count - preamble.Length];
        for (int k = 0; k < labels.Length; k++)
        {
            var sample = loop.Derotate(received[preamble.Length + k]) * gain;
            var ideal = points[labels[k] = points.Slice(sample)];
            var error = (sample - ideal) * ideal.Conjugate();
            loop.Advance(error.Imaginary);
            gain *= 1 - (float)(LoopBandwidth * Math.Clamp(error.Real, -1, 1));
        }

        return Bits.FromWords(labels, points.BitsPerSymbol)[..bitCount];
    }
}
