namespace TestBench.Engine.Systems.Dtmf;

/// <summary>Sends each digit as two tones and a pause.</summary>
internal sealed class Sender
{
    public double ToneMs { get; init; } = 70;

    public double PauseMs { get; init; } = 70;

    public double LowDbm0 { get; init; } = -11;

    public double HighDbm0 { get; init; } = -9;

    /// <summary>Its frequencies over the nominal ones.</summary>
    public double Tuning { get; init; } = 1;

    public float[] Send(string digits)
    {
        int toneSamples = DtmfSystem.SamplesIn(ToneMs);
        int period = toneSamples + DtmfSystem.SamplesIn(PauseMs);
        InputLimits.CheckElements((double)digits.Length * period);
        float[] samples = new float[digits.Length * period];
        foreach (var (index, digit) in digits.Index())
        {
            var burst = samples.AsSpan(index * period, toneSamples);
            Keypad.AddTone(burst, Tuning * Keypad.LowHzOf(digit), LowDbm0);
            Keypad.AddTone(burst, Tuning * Keypad.HighHzOf(digit), HighDbm0);
        }

        return samples;
    }
}
