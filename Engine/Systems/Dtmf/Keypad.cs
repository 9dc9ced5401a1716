using TestBench.Engine.Dsp;

namespace TestBench.Engine.Systems.Dtmf;

/// <summary>The sixteen keys and their tones (Q.23, section 6), and the scale of levels.</summary>
internal static class Keypad
{
    /// <summary>Row by row.</summary>
    public const string Keys = "123A456B789C*0#D";

    /// <summary>The level of a sine whose peak is 1, as in G.711 A-law.</summary>
    public const double FullScaleDbm0 = 3.14;

    public static IReadOnlyList<double> LowHz { get; } = [697, 770, 852, 941];

    public static IReadOnlyList<double> HighHz { get; } = [1209, 1336, 1477, 1633];

    public static double LowHzOf(char key) => LowHz[IndexOf(key) / HighHz.Count];

    public static double HighHzOf(char key) => HighHz[IndexOf(key) % HighHz.Count];

    public static char KeyAt(int row, int column) => Keys[(row * HighHz.Count) + column];

    public static double AmplitudeOf(double levelDbm0) => Decibels.ToAmplitude(levelDbm0 - FullScaleDbm0);

    public static double LevelDbm0Of(double amplitude) => Decibels.FromAmplitude(amplitude) + FullScaleDbm0;

    /// <summary>Adds a sine wave to some samples.</summary>
    public static void AddTone(Span<float> samples, double frequencyHz, double levelDbm0, double phaseRadians = 0)
    {
        var tone = Oscillator.Tone(samples.Length, frequencyHz / DtmfSystem.SampleRateHz, phaseRadians);
        float amplitude = (float)AmplitudeOf(levelDbm0);
        for (int n = 0; n < samples.Length; n++)
        {
            samples[n] += amplitude * tone[n].Imaginary;
        }
    }

    private static int IndexOf(char key) => Keys.Contains(key, StringComparison.Ordinal)
        ? Keys.IndexOf(key, StringComparison.Ordinal)
        : throw new InputException($"'{key}' is no DTMF digit; those are {Keys}");
}
