using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.MultilevelCoding;

/// <summary>The device functions of multilevel-coding: unequal protection of the bits of numeric words.</summary>
internal static class MultilevelCodingSystem
{
    private static readonly Parameter AnyScheme = Parameter.Choice("scheme", [.. SchemeTable.RealNames, .. SchemeTable.IqNames]);
    private static readonly Parameter RealScheme = Parameter.Choice("scheme", SchemeTable.RealNames);

    public static ModemSystem Definition { get; } = new(
        "multilevel-coding",
        [
            new("multilevel-coding/encode", "Words to one real or IQ value a symbol",
                StreamType.Symbols, StreamType.Real(), AnyScheme) { OutputFor = SymbolType },
            new("multilevel-coding/decode", "One real or IQ value a symbol to words",
                StreamType.Real(), StreamType.Symbols, AnyScheme) { InputFor = SymbolType },
            new("multilevel-coding/modulate", "Words to rectangular pulses, 300 samples a clock interval",
                StreamType.Symbols, StreamType.Real(), RealScheme),
            new("multilevel-coding/demodulate", "That waveform to words", StreamType.Real(), StreamType.Symbols, RealScheme),
        ],
        () => new MultilevelCodingModem(),
        MultilevelCodingFaults.All);

    private static StreamType SymbolType(Arguments arguments) =>
        SchemeTable.RealNames.Contains(arguments.Text("scheme")) ? StreamType.Real() : StreamType.Iq();
}
