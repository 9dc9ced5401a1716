using System.Runtime.InteropServices;
using TestBench.Engine;
using TestBench.Engine.Functions;
using TestBench.Engine.SignalFiles;

namespace TestBench.Drivers.Instruments.Link;

/// <summary>Streams as Link carries them: as their files, except that firmware gets bits and symbols in binary.</summary>
internal static class LinkStreams
{
    public static byte[] Encode(DataStream stream) => stream switch
    {
        BitStream s => s.Bits,
        SymbolStream s => MemoryMarshal.AsBytes(s.Symbols.AsSpan()).ToArray(),
        _ => StreamFile.Encode(stream),
    };

    public static DataStream Decode(ReadOnlySpan<byte> bytes, StreamKind kind, string name) => kind switch
    {
        StreamKind.Bits => bytes.IndexOfAnyExceptInRange((byte)0, (byte)1) is >= 0 and var at
            ? throw new InputException($"{name}: bit {at} has the value {bytes[at]}")
            : new BitStream(bytes.ToArray()),
        StreamKind.Symbols => bytes.Length % sizeof(int) == 0
            ? new SymbolStream(MemoryMarshal.Cast<byte, int>(bytes).ToArray())
            : throw new InputException($"{name}: {bytes.Length} bytes are not a whole number of 4-byte symbols"),
        _ => StreamFile.Decode(bytes, kind, name),
    };
}
