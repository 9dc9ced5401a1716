using System.Runtime.CompilerServices;
using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.CdmaSectors;

/// <summary>How the matrix is set. Attenuations are in dB, for each sector and each beam.</summary>
/// <param name="From">The setting that a change starts from.</param>
/// <param name="Delays">In samples; null for the standard ones.</param>
internal sealed record MatrixSetting(int[][] Attenuation, int[][] From, int[]? Delays, double[] PhasesDegrees)
{
    public int Beams => PhasesDegrees.Length;

    public static MatrixSetting Read(FunctionCall call)
    {
        var target = call.Setting("attenuation");
        int beams = target[0].Items().Length is (6 or 9) and var count ? count
            : throw target[0].Mismatch("a list of 6 or 9 attenuations");
        Message PerBeam(Message list) =>
            list.Items().Length == beams ? list : throw list.Mismatch($"a list of {beams}, one for each beam");
        int[][] Table(Message rows) => rows.Items().Length == SwitchMatrix.Sectors
            ? Array.ConvertAll(rows.Items(), row => PerBeam(row).Integers(0, SwitchMatrix.OffDb))
            : throw rows.Mismatch("a list of 3 sectors");
        Message? Given(string name) => call.Setting(name).Items().Length > 0 ? call.Setting(name) : null;

        return new MatrixSetting(
            Table(target),
            Table(Given("from") ?? target),
            Given("delays") is { } delays ? PerBeam(delays).Integers(0, 1000) : null,
            Given("phases") is { } phases ? PerBeam(phases).Numbers() : new double[beams]);
    }
}

/// <summary>
/// Figs 2, 3 and 6: an attenuator between each sector and each beam, and a delay and a phase equaliser in each beam.
/// </summary>
internal sealed record SwitchMatrix
{
    public const int Sectors = 3;
    public const int OffDb = 30;

    /// <summary>Attenuators move together, by 1 dB in each 5 ms.</summary>
    public const int StepSamples = 24_576;

    /// <summary>Of a beam, counted from 1. Beam 9 is the neighbour of beams 8 and 1, so it needs a third value.</summary>
    public Func<int, int> StandardDelay { get; init; } = beam => beam == 9 ? 10 : beam % 2 == 0 ? 5 : 0;

    public Func<double, double> Amplitude { get; init; } = attenuationDb => Decibels.ToAmplitude(-attenuationDb);

    /// <summary>Fig. 12: the phases that bring each beam into line with the one before it, and so with the first.</summary>
    public static double[] Calibrate(Complex32[] ports, int beams)
    {
        var signals = Ports.Split(ports, beams);
        double radians = 0;
        return [0, .. signals.Zip(signals.Skip(1),
            (earlier, own) => double.RadiansToDegrees(Phase.Wrap(radians += Correlation.Dot(earlier, own).Phase)))];
    }

    /// <summary>Sectors to beams, or on the way up beams to sectors. Ports are interleaved, and the length stays.</summary>
    public Complex32[] Run(Complex32[] input, MatrixSetting setting, bool transmit)
    {
        var (inputs, outputs) = transmit ? (Sectors, setting.Beams) : (setting.Beams, Sectors);
        int length = Ports.Length(input, inputs);
        var output = new Complex32[length * outputs];
        for (int step = 0; step * StepSamples < length; step++)
        {
            for (int path = 0; path < Sectors * setting.Beams; path++)
            {
                var (sector, beam) = Math.DivRem(path, setting.Beams);
                int old = setting.From[sector][beam], delay = setting.Delays?[beam] ?? StandardDelay(beam + 1);
                var gain = Phase.Phasor(double.DegreesToRadians(setting.PhasesDegrees[beam]))
                    * (float)Amplitude(old + Math.Clamp(setting.Attenuation[sector][beam] - old, -step, step));

                // The attenuator comes before the delay on the way out, and after it on the way in.
                var (from, to, start) =
                    transmit ? (sector, beam, (step * StepSamples) + delay) : (beam, sector, step * StepSamples);
                int first = Math.Max(start, delay), count = Math.Min(length, start + StepSamples) - first;
                if (count > 0)
                {
                    Add(input.AsSpan(((first - delay) * inputs) + from), inputs, gain, output.AsSpan((first * outputs) + to),
                        outputs, count);
                }
            }
        }

        return output;
    }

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
