using MathNet.Numerics;
using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using TestBench.Engine.Modulation;

namespace TestBench.Engine.Systems.PmpFdma;

/// <summary>Receives one carrier: timing, gain, phase and frequency from the preamble, then decision-directed tracking.</summary>
internal class Demodulator
{
    private const int LatestSymbols = 8;
    private const double WidestOffsetCycles = 2e-3;

    /// <summary>Bn·T of the carrier loop.</summary>
    public double LoopBandwidth { get; init; } = 0.003;

    public byte[] Receive(Complex32[] composite, FdmaChannel channel, Constellation points, int bitCount)
    {
        var preamble = FdmaChannel.Preamble;
        int count = channel.SymbolsFor(bitCount);
        var tuned = new TunedCarrier(channel.Carrier, composite, count, LatestSymbols);
        var received = tuned.Sample(tuned.FindDelay(preamble, 0), count);
        Complex32[] bareCarrier = [.. preamble.Zip(received, (known, got) => got * known)];
        var carrier = Tone.Strongest(bareCarrier, -WidestOffsetCycles, WidestOffsetCycles);

        double radiansPerSymbol = Math.Tau * carrier.Frequency;
        var loop = StartLoop(carrier.Amplitude.Phase + (radiansPerSymbol * preamble.Length), radiansPerSymbol);
        float gain = carrier.Amplitude.Magnitude > 0 ? (float)(1 / carrier.Amplitude.Magnitude) : 0;
        int[] labels = new int[count - preamble.Length];
        for (int k = 0; k < labels.Length; k++)
        {
            var sample = loop.Derotate(received[preamble.Length + k]) * gain;
            labels[k] = points.Slice(sample);
            var ideal = points[labels[k]];
            var error = (sample - ideal) * ideal.Conjugate();
            loop.Advance(error.Imaginary);
            gain *= 1 - (float)(LoopBandwidth * Math.Clamp(error.Real, -1, 1));
        }

        return Bits.FromWords(labels, points.BitsPerSymbol)[..bitCount];
    }

    /// <summary>The carrier loop, preset to the phase and frequency with which the preamble ends.</summary>
    protected virtual PhaseLockedLoop StartLoop(double phaseRadians, double radiansPerSymbol)
    {
        var filter = LoopFilter.ForBandwidth(LoopBandwidth);
        filter.Integral = radiansPerSymbol;
        return new PhaseLockedLoop(filter) { PhaseRadians = phaseRadians };
    }
}
