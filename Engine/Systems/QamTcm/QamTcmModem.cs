using MathNet.Numerics;
using TestBench.Engine.Coding;
using TestBench.Engine.Functions;
using TestBench.Engine.Modulation;
using static TestBench.Engine.Systems.QamTcm.LetterConstellation;

namespace TestBench.Engine.Systems.QamTcm;

/// <summary>The reference codec of US 5,848,102, wired from its blocks. The properties are those blocks.</summary>
internal sealed class QamTcmModem : ReferenceModem
{
    private const int CodedBits = PuncturedTrellis.StepsPerSymbol;

    public PuncturedTrellis Trellis { get; init; } = new(PuncturedTrellis.DefaultCode);

    /// <summary>The transmitter's table.</summary>
    public Constellation MapperPoints { get; init; } = Points;

    public AxisMetrics Metrics { get; init; } = new();

    public SectorMap Sectors { get; init; } = new();

    /// <summary>The group for each pair of a sector and a letter.</summary>
    public static int[] Decide(int[] pairs)
    {
        if (pairs.Length % 2 != 0)
        {
            throw new InputException($"{pairs.Length} symbols are not a whole number of pairs of a sector and a letter");
        }

        int[] groups = new int[pairs.Length / 2];
        for (int k = 0; k < groups.Length; k++)
        {
            int sector = pairs[2 * k];
            int letter = pairs[(2 * k) + 1];
            if (sector is < 1 or > SectorMap.Count || letter is < 0 or >= Letters)
            {
                throw new InputException(
                    $"pair {k} is ({sector}, {letter}), but sectors run from 1 to 105 and letters from 0 to 15");
            }

            groups[k] = SectorMap.Decide(sector, letter);
        }

        return groups;
    }

    public int[] Encode(byte[] bits)
    {
        Bits.RequireMultiple(bits.Length, BitsPerSymbol, "symbol");
        int[] labels = new int[bits.Length / BitsPerSymbol];
        byte[] toBeCoded = new byte[CodedBits * labels.Length];
        for (int k = 0; k < labels.Length; k++)
        {
            bits.AsSpan((BitsPerSymbol * k) + UncodedBits, CodedBits).CopyTo(toBeCoded.AsSpan(CodedBits * k));
        }

        byte[] letters = Trellis.Encode(toBeCoded);
        for (int k = 0; k < labels.Length; k++)
        {
            labels[k] = (Letters * (int)Bits.Read(bits.AsSpan(BitsPerSymbol * k, UncodedBits))) + letters[k];
        }

        return labels;
    }

    public float[] MetricsOf(Complex32[] samples, int metricBits)
    {
        float[] metrics = new float[AxisMetrics.PerSample * samples.Length];
        for (int k = 0; k < samples.Length; k++)
        {
            Metrics.Compute(samples[k], metricBits, metrics.AsSpan(AxisMetrics.PerSample * k, AxisMetrics.PerSample));
        }

        return metrics;
    }

    public byte[] Decode(Complex32[] samples, int metricBits)
    {
        byte[] decoded = Trellis.Decode(samples, Metrics, metricBits);
        int[] groups = Sectors.DecideAll(Array.ConvertAll(samples, Sectors.SectorOf), Trellis.Encode(decoded));
        byte[] bits = new byte[BitsPerSymbol * samples.Length];
        for (int k = 0; k < samples.Length; k++)
        {
            var symbol = bits.AsSpan(BitsPerSymbol * k, BitsPerSymbol);
            Bits.Write(symbol[..UncodedBits], groups[k]);
            decoded.AsSpan(CodedBits * k, CodedBits).CopyTo(symbol[UncodedBits..]);
        }

        return bits;
    }
}
