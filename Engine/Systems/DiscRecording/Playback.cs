using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;
using TestBench.Engine.Statistics;

namespace TestBench.Engine.Systems.DiscRecording;

/// <summary>The bench's disc and pick-up. Times are in nominal cells.</summary>
/// <param name="Speed">How much faster than nominal the disc turns: 0.01 for 1 %.</param>
/// <param name="JitterCells">The standard deviation of each reversal's place.</param>
internal sealed record Playback(double Speed, double JitterCells)
{
    public const double UsualNoiseRms = 0.03;

    private const int SamplesPerCell = DataSeparator.SamplesPerCell;

    /// <summary>The peak of a sinusoidal change of speed.</summary>
    public double Wobble { get; init; }

    public double WobblePeriodCells { get; init; } = 1;

    /// <summary>A data field was recorded later than its address, up to this far to either side of its place.</summary>
    public double SpliceCells { get; init; } = 0.5;

    public double NoiseRms { get; init; } = UsualNoiseRms;

    /// <summary>Where the reversals of a track lie on the disc.</summary>
    public double[] Places(byte[] cells, SectorFormat format, SeededRandom random)
    {
        double[] shifts = new double[cells.Length];
        for (int place = 0; format.DataField(place).End.Value <= cells.Length; place++)
        {
            shifts.AsSpan(format.DataField(place)).Fill(random.NextDouble(-SpliceCells, SpliceCells));
        }

        return Array.ConvertAll(LineCode.Reversals(cells), cell => cell + 0.5 + shifts[cell]);
    }

    /// <summary>When a place passes the pick-up. The wobble is taken to first order.</summary>
    public double TimeOf(double place)
    {
        double wobbleRadians = Math.Tau * place / WobblePeriodCells;
        double gainedCells = Wobble * WobblePeriodCells / Math.Tau * (1 - Math.Cos(wobbleRadians));
        return (place - gainedCells) / (1 + Speed);
    }

    /// <summary>The pick-up's signal with its noise.</summary>
    public float[] Play(double[] places, double lengthCells, CodePair pair, SeededRandom random) =>
        Awgn.Apply(PlayWithoutNoise(places, lengthCells, pair, random), NoiseRms * NoiseRms, random);

    /// <summary>The pick-up's signal: ±1, from −1, with jitter, and blurred by the spot.</summary>
    /// <param name="places">In rising order.</param>
    public float[] PlayWithoutNoise(double[] places, double lengthCells, CodePair pair, SeededRandom random)
    {
        float[] jitter = Awgn.Apply(new float[places.Length], JitterCells * JitterCells, random);
        float[] wave = new float[(int)Math.Ceiling(TimeOf(lengthCells) * SamplesPerCell)];

        // Each reversal is a step, shared between two samples by area so that its time is not rounded.
        for (int i = 0; i < places.Length; i++)
        {
            double position = TimeOf(places[i] + jitter[i]) * SamplesPerCell;
            if (position >= 0 && position < wave.Length - 1)
            {
                float step = i % 2 == 0 ? 2 : -2;
                float late = (float)(position % 1);
                wave[(int)position] += step * (1 - late);
                wave[(int)position + 1] += step * late;
            }
        }

        double level = -1;
        for (int k = 0; k < wave.Length; k++)
        {
            level += wave[k];
            wave[k] = (float)level;
        }

        // The cells of pair B are a third the length of those of pair A under the same spot.
        double spotCells = pair == CodePair.A ? 0.25 : 0.75;
        float[] spot = Pulses.Sample(t => Math.Exp(-t * t / (2 * spotCells * spotCells)), SamplesPerCell, (int)(4 * spotCells));
        return new Fir(FirDesign.UnitGain(spot)).Centred(wave);
    }
}
