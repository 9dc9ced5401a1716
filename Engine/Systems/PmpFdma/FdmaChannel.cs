using System.Text.Json.Nodes;
using MathNet.Numerics;
using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;
using TestBench.Engine.Modulation;

namespace TestBench.Engine.Systems.PmpFdma;

/// <summary>One subscriber's carrier. Frequencies are in kHz from the middle of the band.</summary>
internal sealed record FdmaChannel(
    int Id, string Modulation, double SymbolRateKbd, double WidthKhz, double GainDb, double CentreKhz = 0)
{
    public const double SampleRateHz = 16.384e6;
    public const double RollOff = 0.25;

    /// <summary>With no gain, a carrier at this symbol rate has a power of 1.</summary>
    public const double UnitPowerSymbolRateHz = 1e6;

    private const double LeastSymbolRateKbd = 8;
    private const double MostSymbolRateKbd = 8192;

    public static IReadOnlyDictionary<string, Constellation> Modulations { get; } = new Dictionary<string, Constellation>(
    [
        .. Enumerable.Range(1, 3).Select(bits => KeyValuePair.Create($"psk{1 << bits}", Constellation.Psk(1 << bits))),
        .. Enumerable.Range(2, 7).Select(bits => KeyValuePair.Create($"qam{1 << bits}", Constellation.Qam(1 << bits))),
    ]);

    /// <summary>Nine ones, then b[n] = b[n − 9] xor b[n − 5], as BPSK.</summary>
    public static Complex32[] Preamble { get; } =
        Constellation.Psk(2).MapBits([.. Bits.Parse("111111111"), .. Lfsr.Dab().Next(119)]);

    public Constellation Points => Modulations[Modulation];

    public ShapedCarrier Carrier => new(SampleRateHz, 1000 * SymbolRateKbd, 1000 * CentreKhz, RollOff);

    /// <summary>In proportion to the symbol rate, so that a symbol's energy depends on the gain alone.</summary>
    public double Power => 1000 * SymbolRateKbd / UnitPowerSymbolRateHz * Decibels.ToPower(GainDb);

    /// <summary>A channel as the modulator and demodulator take it; they need no id and no slot.</summary>
    public static FdmaChannel Read(Message entry)
    {
        double symbolRateKbd = entry["Rs"].Number();
        if (symbolRateKbd is < LeastSymbolRateKbd or > MostSymbolRateKbd)
        {
            throw entry["Rs"].Mismatch($"{LeastSymbolRateKbd} to {MostSymbolRateKbd} kBd");
        }

        double centreKhz = entry["f"].Number();
        double outerEdgeKhz = Math.Abs(centreKhz) + ((1 + RollOff) * symbolRateKbd / 2);
        if (1000 * outerEdgeKhz > SampleRateHz / 2)
        {
            throw entry["f"].Mismatch("a frequency in kHz that keeps the carrier within the sampled band");
        }

        double gainDb = entry["G"].IsNull ? 0 : entry["G"].Number();
        string modulation = entry["modulation"].OneOf([.. Modulations.Keys]);
        return new FdmaChannel(Id: 0, modulation, symbolRateKbd, WidthKhz: 0, gainDb, centreKhz);
    }

    public int SymbolsFor(int bitCount) => Preamble.Length + ((bitCount + Points.BitsPerSymbol - 1) / Points.BitsPerSymbol);

    /// <summary>The preamble, then the payload with zeros to fill its last symbol.</summary>
    public Complex32[] Symbols(byte[] bits, Constellation points)
    {
        int dataSymbols = SymbolsFor(bits.Length) - Preamble.Length;
        byte[] filled = Padding.Slice<byte>(bits, 0, dataSymbols * points.BitsPerSymbol);
        return [.. Preamble, .. points.MapBits(filled)];
    }

    public JsonObject ToJson() => new()
    {
        ["id"] = Id,
        ["f"] = CentreKhz,
        ["W"] = WidthKhz,
        ["Rs"] = SymbolRateKbd,
        ["G"] = GainDb,
        ["modulation"] = Modulation,
    };
}
