using System.Runtime.InteropServices;
using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.MultilevelCoding;

/// <summary>The device functions of multilevel-coding: unequal protection of the bits of numeric words.</summary>
internal static class MultilevelCodingSystem
{
    public static readonly Parameter<Scheme> AnyScheme = Parameter.Choice<Scheme>("scheme");

    private static readonly Parameter<Scheme> RealScheme =
        Parameter.Choice("scheme", Array.FindAll(Enum.GetValues<Scheme>(), IsReal));

    public static readonly DeviceFunction<MultilevelCodingModem> Encode = new(
        "multilevel-coding/encode", "Words to one real or IQ value a symbol")
    {
        Input = StreamType.Symbols,
        Output = StreamType.Real(),
        OutputFor = SymbolType,
        Parameters = [AnyScheme],
        Contract = MultilevelCodingContracts.OfEncode,
        Handler = (modem, call) =>
        {
            var scheme = modem.Schemes.Create(call.Get(AnyScheme));
            float[] slots = scheme.Encode(call.SymbolsBelow(scheme.WordCount));
            return scheme.IsIq
                ? new IqStream(MemoryMarshal.Cast<float, Complex32>(slots.AsSpan()).ToArray())
                : new RealStream(slots);
        },
    };

    public static readonly DeviceFunction<MultilevelCodingModem> Decode = new(
        "multilevel-coding/decode", "One real or IQ value a symbol to words")
    {
        Input = StreamType.Real(),
        InputFor = SymbolType,
        Output = StreamType.Symbols,
        Parameters = [AnyScheme],
        Contract = MultilevelCodingContracts.OfDecode,
        Handler = (modem, call) =>
        {
            var scheme = modem.Schemes.Create(call.Get(AnyScheme));
            return new SymbolStream(scheme.Decode(scheme.IsIq ? Samples.Interleaved(call.Iq) : call.Real));
        },
    };

    public static readonly DeviceFunction<MultilevelCodingModem> Modulate = new(
        "multilevel-coding/modulate", "Words to rectangular pulses, 300 samples a clock interval")
    {
        Input = StreamType.Symbols,
        Output = StreamType.Real(),
        Parameters = [RealScheme],
        Contract = MultilevelCodingContracts.OfModulate,
        Handler = (modem, call) =>
        {
            var scheme = modem.Schemes.Create(call.Get(RealScheme));
            float[] symbols = scheme.Encode(call.SymbolsBelow(scheme.WordCount));
            return new RealStream(modem.Pulses.Shape(symbols, scheme));
        },
    };

    public static readonly DeviceFunction<MultilevelCodingModem> Demodulate = new(
        "multilevel-coding/demodulate", "That waveform to words")
    {
        Input = StreamType.Real(),
        Output = StreamType.Symbols,
        Parameters = [RealScheme],
        Contract = MultilevelCodingContracts.OfDemodulate,
        Handler = (modem, call) =>
        {
            var scheme = modem.Schemes.Create(call.Get(RealScheme));
            return new SymbolStream(scheme.Decode(modem.Pulses.Integrate(call.Real, scheme)));
        },
    };

    public static ModemSystem Definition { get; } = new(
        "multilevel-coding",
        [Encode, Decode, Modulate, Demodulate],
        () => new MultilevelCodingModem(),
        MultilevelCodingFaults.All);

    private static bool IsReal(Scheme scheme) => scheme <= Scheme.B8;

    private static StreamType SymbolType(Arguments arguments) =>
        IsReal(arguments.Get(AnyScheme)) ? StreamType.Real() : StreamType.Iq();
}
