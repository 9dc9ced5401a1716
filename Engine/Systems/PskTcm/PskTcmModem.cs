using System.Text.Json.Nodes;
using MathNet.Numerics;
using TestBench.Engine.Coding;
using TestBench.Engine.Functions;
using TestBench.Engine.Modulation;

namespace TestBench.Engine.Systems.PskTcm;

/// <summary>The reference codec of US 5,233,630, wired from its blocks. The properties are those blocks.</summary>
internal sealed class PskTcmModem : IModem
{
    public ConvolutionalCode Code { get; init; } = ConvolutionalCode.K7;

    public Func<PskTcmFormat, int, MultiplexedDifferentialCoder> PointCoder { get; init; } =
        (format, paths) => new(format.PointsPerCoset, paths);

    public Func<PskTcmFormat, int, Complex32> Mapper { get; init; } = (format, label) => format.Map(label);

    public PhaseFrontEnd FrontEnd { get; init; } = new();

    public double GrowthThreshold { get; init; } = SynchronisingDecoder.DefaultThreshold;

    public DataStream Run(FunctionCall call)
    {
        var format = new PskTcmFormat(call.Arguments.Whole("M"));
        return call.Function.ShortName switch
        {
            "encode" => new SymbolStream(Encode(call.Bits, format, call.Arguments)),
            "map" => new IqStream(Map(call.SymbolsBelow(format.Order), format)),
            "sector" => new SymbolStream(SectorLabels(call.Iq, format)),
            "resolve" => new BitStream(Resolve(call.SymbolsBelow(2 * format.PointsPerCoset), format)),
            "decode" => new BitStream(Decode(call.Iq, format, call.Arguments)),
            "sync" => new MessageStream(SyncReport(call.Iq, format, call.Arguments)),
            _ => throw call.Unknown(),
        };
    }

    private static bool UsesBlockCode(Arguments arguments) => arguments.Text("code") == "block";

    private int[] Encode(byte[] bits, PskTcmFormat format, Arguments arguments)
    {
        var (uncoded, toBeCoded) = format.Split(bits);
        byte[] pairs = CodedPairs(DifferentialCode.Encode(toBeCoded), UsesBlockCode(arguments));
        byte[] positions = PointCoder(format, arguments.Whole("paths")).Encode(uncoded, pairs);
        int[] labels = new int[pairs.Length];
        for (int n = 0; n < labels.Length; n++)
        {
            labels[n] = (PskTcmFormat.Cosets * Constellation.Gray(positions[n])) + pairs[n];
        }

        return labels;
    }

    private Complex32[] Map(int[] labels, PskTcmFormat format)
    {
        Complex32[] points = [.. Enumerable.Range(0, format.Order).Select(label => Mapper(format, label))];
        return Array.ConvertAll(labels, label => points[label]);
    }

    private int[] SectorLabels(Complex32[] samples, PskTcmFormat format) => Array.ConvertAll(
        PhaseFrontEnd.Quantise(samples, format), phase => PskTcmFormat.LabelOf(FrontEnd.Sector(phase, steps: 0) % format.Order));

    // The back end alone, fed 2·g(m) + d as an outside trellis decoder would deliver it.
    private byte[] Resolve(int[] symbols, PskTcmFormat format)
    {
        byte[] decoded = Array.ConvertAll(symbols, symbol => (byte)(symbol & 1));
        byte[] positions = Array.ConvertAll(symbols, symbol => (byte)Constellation.Gray(symbol >> 1));
        return format.Join(
            PointCoder(format, 2).Decode(positions, Code.EncodeToWords(decoded)), DifferentialCode.Decode(decoded));
    }

    private byte[] Decode(Complex32[] samples, PskTcmFormat format, Arguments arguments)
    {
        short[] phases = PhaseFrontEnd.Quantise(samples, format);
        var (decoded, stepsInWindow) = DecodeCosets(phases, arguments);

        // Re-encoding gives the coset far more reliably than the nearest point does. The sector then picks m within it.
        byte[] pairs = CodedPairs(decoded, UsesBlockCode(arguments));
        byte[] positions = new byte[phases.Length];
        bool selectsByNearestPoint = arguments.Text("select") == "raw";
        for (int n = 0; n < phases.Length; n++)
        {
            int steps = stepsInWindow[n / SynchronisingDecoder.WindowSymbols];
            int coset = Constellation.Gray(pairs[n]);
            positions[n] = (byte)(((FrontEnd.Sector(phases[n], steps) - coset + 2) >> 2) & (format.PointsPerCoset - 1));
            if (selectsByNearestPoint)
            {
                pairs[n] = (byte)Constellation.Gray(PhaseFrontEnd.NearestPoint(phases[n], steps) % PskTcmFormat.Cosets);
            }
        }

        return format.Join(
            PointCoder(format, arguments.Whole("paths")).Decode(positions, pairs), DifferentialCode.Decode(decoded));
    }

    private (byte[] Decoded, int[] StepsInWindow) DecodeCosets(short[] phases, Arguments arguments)
    {
        if (UsesBlockCode(arguments))
        {
            ushort[] metrics = new ushort[PskTcmFormat.Cosets * phases.Length];
            FrontEnd.Metrics(phases, steps: 0, metrics);
            return (CosetBlockCode.Decode(metrics), new int[1 + (phases.Length / SynchronisingDecoder.WindowSymbols)]);
        }

        var decoder = Synchronise(phases, arguments);
        return (decoder.DecodedBits(arguments.Whole("depth")), [.. decoder.StepsInWindow]);
    }

    private JsonObject SyncReport(Complex32[] samples, PskTcmFormat format, Arguments arguments)
    {
        var decoder = Synchronise(PhaseFrontEnd.Quantise(samples, format), arguments);
        return new JsonObject
        {
            ["growth"] = Message.List(decoder.Growth.Select(growth => Math.Round(growth, 6))),
            ["steps"] = Message.List(decoder.FirstSymbolsAfterSteps),
        };
    }

    private SynchronisingDecoder Synchronise(short[] phases, Arguments arguments) =>
        new(Code, FrontEnd, phases, arguments.Flag("auto") ? GrowthThreshold : double.PositiveInfinity);

    private byte[] CodedPairs(byte[] bits, bool blockCode) => blockCode ? CosetBlockCode.Encode(bits) : Code.EncodeToWords(bits);
}
