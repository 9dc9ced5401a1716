using System.Text.Json.Nodes;
using MathNet.Numerics;
using TestBench.Engine.Coding;
using TestBench.Engine.Functions;
using TestBench.Engine.Modulation;

namespace TestBench.Engine.Systems.PskTcm;

/// <param name="Paths">The number of differential decoders.</param>
/// <param name="Depth">The Viterbi decoder's path memory, in symbols.</param>
/// <param name="Rotates">Whether the detector may step the rotator.</param>
internal sealed record DecoderOptions(CosetCode Code, int Paths, SelectSource Select, int Depth, bool Rotates);

/// <summary>The reference codec of US 5,233,630, wired from its parts. The properties are those parts.</summary>
internal sealed class PskTcmModem : ReferenceModem
{
    private const int GrowthDecimals = 6;

    public ConvolutionalCode Code { get; init; } = ConvolutionalCode.K7;

    /// <summary>How many differential coders there are, of which a call may use fewer.</summary>
    public int Accumulators { get; init; } = 2;

    /// <summary>Which bit of the coded pair 2b + c selects the differential coder: 1 for b.</summary>
    public int SelectBit { get; init; } = 1;

    public PointMapper Mapper { get; init; } = new();

    public PhaseFrontEnd FrontEnd { get; init; } = new();

    public double GrowthThreshold { get; init; } = SynchronisingDecoder.DefaultThreshold;

    public int[] Encode(byte[] bits, PskTcmFormat format, CosetCode code, int paths)
    {
        var (uncoded, toBeCoded) = format.Split(bits);
        byte[] pairs = CodedPairs(DifferentialCode.Encode(toBeCoded), code);
        byte[] positions = PointCoder(format, paths).Encode(uncoded, pairs);
        int[] labels = new int[pairs.Length];
        for (int n = 0; n < labels.Length; n++)
        {
            labels[n] = (PskTcmFormat.Cosets * Constellation.Gray(positions[n])) + pairs[n];
        }

        return labels;
    }

    public int[] SectorLabels(Complex32[] samples, PskTcmFormat format)
    {
        short[] phases = PhaseFrontEnd.Quantise(samples, format);
        return Array.ConvertAll(phases, phase => PskTcmFormat.LabelOf(FrontEnd.Sector(phase, steps: 0) % format.Order));
    }

    /// <summary>The back end alone, fed 2·g(m) + d as an outside trellis decoder would deliver it.</summary>
    public byte[] Resolve(int[] symbols, PskTcmFormat format)
    {
        byte[] decoded = Array.ConvertAll(symbols, symbol => (byte)(symbol & 1));
        byte[] positions = Array.ConvertAll(symbols, symbol => (byte)Constellation.FromGray(symbol >> 1));
        byte[] uncoded = PointCoder(format, Accumulators).Decode(positions, Code.EncodeToWords(decoded));
        return format.Join(uncoded, DifferentialCode.Decode(decoded));
    }

    public byte[] Decode(Complex32[] samples, PskTcmFormat format, DecoderOptions options)
    {
        short[] phases = PhaseFrontEnd.Quantise(samples, format);
        var (decoded, stepsInWindow) = DecodeCosets(phases, options);

        // Re-encoding gives the coset far more reliably than the nearest point does. The sector then picks m within it.
        byte[] pairs = CodedPairs(decoded, options.Code);
        byte[] positions = new byte[phases.Length];
        for (int n = 0; n < phases.Length; n++)
        {
            int steps = stepsInWindow[n / SynchronisingDecoder.WindowSymbols];
            int coset = Constellation.FromGray(pairs[n]);
            int sectorsFromCoset = FrontEnd.Sector(phases[n], steps) - coset;
            positions[n] = (byte)(((sectorsFromCoset + 2) >> 2) & (format.PointsPerCoset - 1));
            if (options.Select == SelectSource.Raw)
            {
                pairs[n] = (byte)Constellation.Gray(PhaseFrontEnd.NearestPoint(phases[n], steps) % PskTcmFormat.Cosets);
            }
        }

        byte[] uncoded = PointCoder(format, options.Paths).Decode(positions, pairs);
        return format.Join(uncoded, DifferentialCode.Decode(decoded));
    }

    public JsonObject SyncReport(Complex32[] samples, PskTcmFormat format, bool rotates)
    {
        var decoder = Synchronise(PhaseFrontEnd.Quantise(samples, format), rotates);
        return new JsonObject
        {
            ["growth"] = Message.List(decoder.Growth.Select(growth => Math.Round(growth, GrowthDecimals))),
            ["steps"] = Message.List(decoder.FirstSymbolsAfterSteps),
        };
    }

    private (byte[] Decoded, int[] StepsInWindow) DecodeCosets(short[] phases, DecoderOptions options)
    {
        if (options.Code == CosetCode.Block)
        {
            ushort[] metrics = new ushort[PskTcmFormat.Cosets * phases.Length];
            FrontEnd.Metrics(phases, steps: 0, metrics);
            int windows = 1 + (phases.Length / SynchronisingDecoder.WindowSymbols);
            return (CosetBlockCode.Decode(metrics), new int[windows]);
        }

        var decoder = Synchronise(phases, options.Rotates);
        return (decoder.DecodedBits(options.Depth), [.. decoder.StepsInWindow]);
    }

    private SynchronisingDecoder Synchronise(short[] phases, bool rotates) =>
        new(Code, FrontEnd, phases, rotates ? GrowthThreshold : double.PositiveInfinity);

    private MultiplexedDifferentialCoder PointCoder(PskTcmFormat format, int paths) =>
        new(format.PointsPerCoset, Math.Min(paths, Accumulators), SelectBit);

    private byte[] CodedPairs(byte[] bits, CosetCode code) =>
        code == CosetCode.Block ? CosetBlockCode.Encode(bits) : Code.EncodeToWords(bits);
}
