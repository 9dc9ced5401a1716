using System.Numerics.Tensors;
using TestBench.Engine.Dsp;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.Dtmf;

namespace TestBench.StepDefinitions.Suites.Dtmf;

/// <summary>Speech enough to tempt a receiver: a gliding pitch through three resonances, two of them near the tones.</summary>
internal static class Vowels
{
    private const double Peak = 0.5;
    private const double RateHz = DtmfSystem.SampleRateHz;

    public static float[] Speak(int length, SeededRandom random)
    {
        List<float> speech = [];
        while (speech.Count < length)
        {
            speech.AddRange(Syllable(random));
        }

        return [.. speech.Take(length)];
    }

    private static float[] Syllable(SeededRandom random)
    {
        float[] samples = new float[DtmfSystem.SamplesIn(random.NextDouble(120, 300))];
        double startHz = random.NextDouble(85, 150);
        double glideHz = startHz * random.NextDouble(-0.2, 0.2);
        double turns = 0;
        for (int n = 0; n < samples.Length; n++)
        {
            // A sawtooth has the falling spectrum of the voice.
            turns += (startHz + (glideHz * n / samples.Length)) / RateHz;
            samples[n] = (float)((turns % 1) - 0.5);
        }

        Resonate(samples, random.NextDouble(400, 900), widthHz: 130);
        Resonate(samples, random.NextDouble(1100, 1900), widthHz: 150);
        Resonate(samples, random.NextDouble(2400, 3000), widthHz: 200);
        for (int n = 0; n < samples.Length; n++)
        {
            samples[n] *= MathF.Sin(MathF.PI * n / samples.Length);
        }

        return Samples.Scaled(samples, Peak / Math.Abs(TensorPrimitives.MaxMagnitude<float>(samples)));
    }

    private static void Resonate(float[] samples, double centreHz, double widthHz)
    {
        double radius = Math.Exp(-Math.PI * widthHz / RateHz);
        double pull = 2 * radius * Math.Cos(Math.Tau * centreHz / RateHz);
        for (int n = 2; n < samples.Length; n++)
        {
            samples[n] += (float)((pull * samples[n - 1]) - (radius * radius * samples[n - 2]));
        }
    }
}
