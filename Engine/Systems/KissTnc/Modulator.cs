using System.Runtime.CompilerServices;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Systems.KissTnc;

/// <summary>Turns the bits of one transmission into audio: Bell 202 tones at 1200 bit/s, and shaped baseband at 9600.</summary>
internal class Modulator
{
    public const double NominalMarkHz = 1200;
    public const double NominalSpaceHz = 2200;
    public const float Amplitude = 0.25f;

    private const int G3ruhSamplesPerBit = KissTncSystem.SampleRateHz / LineCode.G3ruhBaud;
    private const int AfskSamplesPerBit = KissTncSystem.SampleRateHz / LineCode.AfskBaud;

    public double MarkHz { get; init; } = NominalMarkHz;

    public double SpaceHz { get; init; } = NominalSpaceHz;

    /// <summary>The pulse at 9600 bit/s, five samples a bit.</summary>
    public float[] Pulse { get; init; } = Pulses.Sample(t => Pulses.RaisedCosineAt(t, rollOff: 0.5), G3ruhSamplesPerBit, span: 4);

    public float[] Modulate(byte[] bits, int baud)
    {
        byte[] levels = LineCode.Encode(bits, baud);
        return baud == LineCode.AfskBaud ? Tones(levels) : Baseband(levels);
    }

    /// <summary>The phase, in turns, with which a bit begins, given that with which the last one ended.</summary>
    protected virtual double StartOfBit(double turns) => turns % 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float[] Tones(byte[] levels)
    {
        float[] samples = new float[levels.Length * AfskSamplesPerBit];
        double[] turnsPerSample = [SpaceHz / KissTncSystem.SampleRateHz, MarkHz / KissTncSystem.SampleRateHz];
        var tones = Array.ConvertAll(turnsPerSample, frequency => Oscillator.Tone(AfskSamplesPerBit, frequency));
        double turns = 0;
        for (int bit = 0; bit < levels.Length; bit++)
        {
            turns = StartOfBit(turns);
            var start = Amplitude * Phase.Phasor(Math.Tau * turns);
            var tone = tones[levels[bit]];
            for (int n = 0; n < AfskSamplesPerBit; n++)
            {
                samples[(bit * AfskSamplesPerBit) + n] = (start.Imaginary * tone[n].Real) + (start.Real * tone[n].Imaginary);
            }

            turns += AfskSamplesPerBit * turnsPerSample[levels[bit]];
        }

        return samples;
    }

    private float[] Baseband(byte[] levels)
    {
        float[] impulses = new float[levels.Length * G3ruhSamplesPerBit];
        for (int bit = 0; bit < levels.Length; bit++)
        {
            impulses[bit * G3ruhSamplesPerBit] = levels[bit] == 1 ? Amplitude : -Amplitude;
        }

        return new Fir(Pulse).Convolve(impulses);
    }
}
