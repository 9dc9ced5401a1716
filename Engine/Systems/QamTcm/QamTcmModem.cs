using MathNet.Numerics;
using TestBench.Engine.Coding;
using TestBench.Engine.Functions;
using static TestBench.Engine.Systems.QamTcm.LetterConstellation;

namespace TestBench.Engine.Systems.QamTcm;

/// <summary>The reference codec of US 5,848,102, wired from its blocks. The properties are those blocks.</summary>
internal sealed class QamTcmModem : IModem
{
    private const int CodedBits = PuncturedTrellis.StepsPerSymbol;
    private const int UncodedBits = BitsPerSymbol - CodedBits;

    public PuncturedTrellis Trellis { get; init; } = new(PuncturedTrellis.DefaultCode);

    public Converter<int, Complex32> Mapper { get; init; } = label => Points[label];

    public AxisMetrics Metrics { get; init; } = new();

    public SectorMap Sectors { get; init; } = new();

    /// <summary>Lines the stored sectors up with the decoder's output. With a whole stream in memory, they already are.</summary>
    public Func<int[], int[]> SectorDelay { get; init; } = sectors => sectors;

    /// <summary>A sector and the re-encoded letter to the group.</summary>
    public Func<int, int, int> Decision { get; init; } = SectorMap.Decide;

    public DataStream Run(FunctionCall call) => call.Function.ShortName switch
    {
        "encode" => new SymbolStream(Encode(call.Bits)),
        "map" => Map(call.SymbolsBelow(Groups * Letters), call.Arguments.Flag("passband")),
        "metrics" => new RealStream(MetricsOf(call.Iq, call.Arguments.Integer("metricBits"))),
        "sector" => new SymbolStream(Array.ConvertAll(call.Iq, Sectors.SectorOf)),
        "decide" => new SymbolStream(Decide(call.Symbols)),
        "decode" => new BitStream(Decode(
            call.Arguments.Flag("passband") ? Passband.Demodulate(call.Real) : call.Iq, call.Arguments.Integer("metricBits"))),
        _ => throw call.Unknown(),
    };

    private int[] Encode(byte[] bits)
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

    private DataStream Map(int[] labels, bool passband) =>
        Array.ConvertAll(labels, Mapper) is var points && passband
            ? new RealStream(Passband.Modulate(points))
            : new IqStream(points);

    private float[] MetricsOf(Complex32[] samples, int metricBits)
    {
        float[] metrics = new float[AxisMetrics.PerSample * samples.Length];
        for (int k = 0; k < samples.Length; k++)
        {
            Metrics.Compute(samples[k], metricBits, metrics.AsSpan(AxisMetrics.PerSample * k, AxisMetrics.PerSample));
        }

        return metrics;
    }

    private int[] Decide(int[] pairs)
    {
        int[] groups = pairs.Length % 2 == 0
            ? new int[pairs.Length / 2]
            : throw new InputException($"{pairs.Length} symbols are not a whole number of pairs of a sector and a letter");
        for (int k = 0; k < groups.Length; k++)
        {
            var (sector, letter) = (pairs[2 * k], pairs[(2 * k) + 1]);
            groups[k] = sector is >= 1 and <= SectorMap.Count && letter is >= 0 and < Letters
                ? Decision(sector, letter)
                : throw new InputException(
                    $"pair {k} is ({sector}, {letter}), but sectors run from 1 to 105 and letters from 0 to 15");
        }

        return groups;
    }

    private byte[] Decode(Complex32[] samples, int metricBits)
    {
        byte[] decoded = Trellis.Decode(samples, Metrics, metricBits), letters = Trellis.Encode(decoded);
        int[] sectors = SectorDelay(Array.ConvertAll(samples, Sectors.SectorOf));
        byte[] bits = new byte[BitsPerSymbol * samples.Length];
        for (int k = 0; k < samples.Length; k++)
        {
            var symbol = bits.AsSpan(BitsPerSymbol * k, BitsPerSymbol);
            Bits.Write(symbol[..UncodedBits], Decision(sectors[k], letters[k]));
            decoded.AsSpan(CodedBits * k, CodedBits).CopyTo(symbol[UncodedBits..]);
        }

        return bits;
    }
}
