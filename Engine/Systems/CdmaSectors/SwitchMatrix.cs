using System.Runtime.CompilerServices;
using MathNet.Numerics;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Systems.CdmaSectors;

/// <summary>
/// Figs 2, 3 and 6: an attenuator between each sector and each beam, and a delay and a phase equaliser in each beam.
/// </summary>
internal class SwitchMatrix
{
    public const int Sectors = 3;
    public const int OffDb = 30;

    /// <summary>Attenuators move together, by 1 dB in each 5 ms.</summary>
    public const int StepSamples = 24_576;

    // All paths work on one block while it is in the cache.
    private const int BlockSamples = StepSamples / 24;

    /// <summary>In samples. Beam 9 is the neighbour of beams 8 and 1, so it needs a third value.</summary>
    public int[] StandardDelays { get; init; } = [0, 5, 0, 5, 0, 5, 0, 5, 10];

    /// <summary>Fig. 12: the phases that bring each beam into line with the one before it, and so with the first.</summary>
    public virtual double[] Calibrate(Complex32[] ports, int beams)
    {
        var signals = Ports.Split(ports, beams);
        double[] degrees = new double[beams];
        double radians = 0;
        for (int beam = 1; beam < beams; beam++)
        {
            radians += Correlation.Dot(signals[beam - 1], signals[beam]).Phase;
            degrees[beam] = double.RadiansToDegrees(Phase.Wrap(radians));
        }

        return degrees;
    }

    /// <summary>Sectors to beams, or on the way up beams to sectors. Ports are interleaved, and the length stays.</summary>
    public Complex32[] Run(Complex32[] input, MatrixSetting setting)
    {
        bool transmits = setting.Direction == MatrixDirection.Tx;
        int[] delays = setting.Delays.Length > 0 ? setting.Delays : StandardDelays;
        int length = Ports.Length(input, setting.InputPorts);
        var output = new Complex32[length * setting.OutputPorts];

        void AddPath(int sector, int beam, int block)
        {
            // The attenuator comes before the delay on the way out, and after it on the way in.
            int start = (block * BlockSamples) + (transmits ? delays[beam] : 0);
            int first = Math.Max(start, delays[beam]);
            int count = Math.Min(length, start + BlockSamples) - first;
            if (count <= 0)
            {
                return;
            }

            int step = block / (StepSamples / BlockSamples);
            var gain = Gain(setting.AttenuationDb(sector, beam, step), setting.PhasesDegrees.ElementAtOrDefault(beam));
            var from = input.AsSpan(((first - delays[beam]) * setting.InputPorts) + (transmits ? sector : beam));
            var to = output.AsSpan((first * setting.OutputPorts) + (transmits ? beam : sector));
            Add(from, setting.InputPorts, gain, to, setting.OutputPorts, count);
        }

        for (int block = 0; block * BlockSamples < length; block++)
        {
            for (int path = 0; path < Sectors * setting.Beams; path++)
            {
                AddPath(sector: path / setting.Beams, beam: path % setting.Beams, block);
            }
        }

        return output;
    }

    /// <summary>Of an attenuator and a phase equaliser together.</summary>
    protected virtual Complex32 Gain(int attenuationDb, double phaseDegrees) =>
        Phase.Phasor(double.DegreesToRadians(phaseDegrees)) * (float)Decibels.ToAmplitude(-attenuationDb);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add(
        ReadOnlySpan<Complex32> from, int fromStride, Complex32 gain, Span<Complex32> to, int toStride, int count)
    {
        for (int n = 0; n < count; n++)
        {
            to[n * toStride] += from[n * fromStride] * gain;
        }
    }
}
