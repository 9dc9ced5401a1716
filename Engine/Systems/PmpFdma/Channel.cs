using System.Text.Json.Nodes;
using MathNet.Numerics;
using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;
using TestBench.Engine.Modulation;

namespace TestBench.Engine.Systems.PmpFdma;

/// <summary>What a subscriber asks for.</summary>
internal sealed record Request(int Id, double RateKbps, string Modulation, double Km)
{
    public static Request Read(Message entry) =>
        new(entry["id"].Integer(), entry["rate"].Number(), entry["modulation"].Text(), entry["km"].Number());

    public JsonObject ToJson() => new() { ["id"] = Id, ["rate"] = RateKbps, ["modulation"] = Modulation, ["km"] = Km };
}

/// <summary>One subscriber's carrier. Frequencies are in kHz from the middle of the band.</summary>
internal sealed record Channel(
    int Id, string Modulation, double SymbolRateKbd, double WidthKhz, double GainDb, double CentreKhz = 0)
{
    public const double SampleRateHz = 16.384e6;
    public const double RollOff = 0.25;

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
    public double Power => SymbolRateKbd / 1000 * Decibels.ToPower(GainDb);

    /// <summary>A channel as the modulator and demodulator take it; they need no id and no slot.</summary>
    public static Channel Read(Message entry)
    {
        double rate = entry["Rs"].Number() is >= 8 and <= 8192 and var kbd ? kbd : throw entry["Rs"].Mismatch("8 to 8192 kBd");
        double gain = entry["G"].IsNull ? 0 : entry["G"].Number();
        return Math.Abs(entry["f"].Number()) + ((1 + RollOff) * rate / 2) <= SampleRateHz / 2000
            ? new Channel(0, entry["modulation"].OneOf([.. Modulations.Keys]), rate, 0, gain, entry["f"].Number())
            : throw entry["f"].Mismatch("a frequency in kHz that keeps the carrier within the sampled band");
    }

    public int SymbolsFor(int bitCount) => Preamble.Length + ((bitCount + Points.BitsPerSymbol - 1) / Points.BitsPerSymbol);

    /// <summary>The preamble, then the payload with zeros to fill its last symbol.</summary>
    public Complex32[] Symbols(byte[] bits, Constellation? points = null) =>
    [
        .. Preamble,
        .. (points ?? Points)
            .MapBits(Padding.Slice<byte>(bits, 0, (SymbolsFor(bits.Length) - Preamble.Length) * Points.BitsPerSymbol)),
    ];

    public JsonObject ToJson() =>
        new()
        {
            ["id"] = Id,
            ["f"] = CentreKhz,
            ["W"] = WidthKhz,
            ["Rs"] = SymbolRateKbd,
            ["G"] = GainDb,
            ["modulation"] = Modulation
        };
}
