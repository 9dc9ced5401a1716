using System.Runtime.InteropServices;
using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.MultilevelCoding;

/// <summary>The reference coder of EP 0 584 865, wired from its blocks. The properties are those blocks.</summary>
internal sealed class MultilevelCodingModem : IModem
{
    /// <summary>Enough to make every stated duration a whole number of samples.</summary>
    public const int SamplesPerInterval = 300;

    public SchemeTable Schemes { get; init; } = new();

    /// <summary>A duration in clock intervals to samples.</summary>
    public Converter<double, int> SymbolTimer { get; init; } = duration => (int)Math.Round(SamplesPerInterval * duration);

    /// <summary>The waveform and the lengths of a word's symbols to one value a symbol.</summary>
    public Func<float[], int[], float[]> Integrator { get; init; } =
        (waveform, lengths) => new RectangularPulses(lengths).Average(waveform);

    public DataStream Run(FunctionCall call)
    {
        var scheme = Schemes.Create(call.Arguments.Text("scheme"));
        int[] lengths = Array.ConvertAll(scheme.Durations, SymbolTimer);
        float[] Encode() => scheme.Encode(call.SymbolsBelow(scheme.WordCount));
        return call.Function.ShortName switch
        {
            "encode" when scheme.IsIq => new IqStream(MemoryMarshal.Cast<float, Complex32>(Encode().AsSpan()).ToArray()),
            "encode" => new RealStream(Encode()),
            "decode" => new SymbolStream(scheme.Decode(scheme.IsIq ? Samples.Interleaved(call.Iq) : call.Real)),
            "modulate" => new RealStream(new RectangularPulses(lengths).Shape(Encode())),
            "demodulate" => new SymbolStream(scheme.Decode(Integrator(call.Real, lengths))),
            _ => throw call.Unknown(),
        };
    }
}
