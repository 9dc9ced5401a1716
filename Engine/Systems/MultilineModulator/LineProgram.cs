namespace TestBench.Engine.Systems.MultilineModulator;

/// <summary>The two words of memory that each line owns. The datapath itself keeps nothing from one line to the next.</summary>
internal sealed class Registers
{
    /// <summary>θ, or θ1 in multifrequency mode.</summary>
    public int Phase { get; set; }

    /// <summary>τ, or θ2 in multifrequency mode.</summary>
    public int Second { get; set; }
}

/// <summary>What the datapath does for one line from an LCW write on, until its data runs out.</summary>
internal abstract class LineProgram(int symbols, int samplesPerSymbol)
{
    private const int MostSamples = 200_000_000;

    public int SamplesPerSymbol => samplesPerSymbol;

    public int Length { get; } = LengthOf(symbols, samplesPerSymbol);

    /// <summary>Updates the registers, then gives the output. A line without data gives 0.</summary>
    public float Step(Registers registers, int sample) =>
        sample < Length ? Update(registers, sample / samplesPerSymbol, sample % samplesPerSymbol) / PhaseRom.FullScale : 0;

    /// <summary>The whole signal of a line that has the datapath to itself.</summary>
    public float[] Run()
    {
        var registers = new Registers();
        float[] samples = new float[Length];
        for (int n = 0; n < samples.Length; n++)
        {
            samples[n] = Step(registers, n);
        }

        return samples;
    }

    /// <returns>The sum of the sine words.</returns>
    protected abstract int Update(Registers registers, int symbol, int sampleOfSymbol);

    private static int LengthOf(int symbols, int samplesPerSymbol)
    {
        if ((long)symbols * samplesPerSymbol > MostSamples)
        {
            throw new InputException($"{symbols} symbols of {samplesPerSymbol} samples are more than one stream can hold");
        }

        return symbols * samplesPerSymbol;
    }
}
