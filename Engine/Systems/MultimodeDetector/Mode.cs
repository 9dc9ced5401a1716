using System.Text.Json.Nodes;
using MathNet.Numerics;
using TestBench.Engine.Coding;
using TestBench.Engine.Functions;
using TestBench.Engine.Modulation;

namespace TestBench.Engine.Systems.MultimodeDetector;

/// <summary>The variables that the controller holds for one modulation.</summary>
/// <param name="Code">Its number in an in-band header.</param>
/// <param name="PeakAmplitude">amax: what the AGC brings a signal's peak to, of the converter's full scale.</param>
internal sealed record Keying(
    string Name, int Code, string? Service, Constellation Points, double RollOff, double PeakAmplitude, int LeastFactor)
{
    public static IReadOnlyList<Keying> All { get; } =
    [
        new("bpsk", 0, null, Constellation.Psk(2), 0.5, 0.7, 1),
        new("qpsk", 1, "audio", Map(2, s => new Complex32(s[0], s[1]) / MathF.Sqrt(2)), 0.5, 0.7, 1),
        new("16qam", 2, "image", Map(4, s => new Complex32(s[0] * (2 - s[2]), s[1] * (2 - s[3])) / MathF.Sqrt(10)), 0.3, 0.9, 4),
    ];

    // s[i] = 1 − 2·bit i.
    private static Constellation Map(int bits, Func<int[], Complex32> point) => Constellation.FromPoints(
        [.. Enumerable.Range(0, 1 << bits)
            .Select(label => point(Array.ConvertAll(Bits.FromWords([label], bits), bit => 1 - (2 * bit))))]);
}

/// <summary>One segment's modulation, symbol rate and carrier. A segment is a zero, 16 pilots, data and a zero.</summary>
internal sealed record Mode(Keying Keying, int SymbolRateHz, double CarrierHz, int Length = Mode.SegmentSamples)
{
    public const double SampleRateHz = 512_000;
    public const int SegmentSamples = 2048;
    public const int IdleSamples = 1024;
    public const int PulseSpan = 8;

    /// <summary>What the smoother leaves.</summary>
    public const int BlocksPerSymbol = 8;

    public static IReadOnlyList<int> SymbolRatesHz { get; } = [8000, 16_000, 32_000];

    public static Complex32[] Pilots { get; } = Constellation.Psk(2).MapBits(Bits.FromHex("EB90"));

    public int SamplesPerSymbol => (int)SampleRateHz / SymbolRateHz;

    public int DataSymbols => (Length / SamplesPerSymbol) - Pilots.Length - 2;

    public int DataBits => DataSymbols * Keying.Points.BitsPerSymbol;

    /// <summary>n. [0042]: the local oscillator needs four samples a cycle.</summary>
    public int Factor => Math.Max(Keying.LeastFactor, (int)Math.Ceiling(4 * CarrierHz / SampleRateHz));

    /// <summary>M.</summary>
    public int SmoothingLength => SamplesPerSymbol / BlocksPerSymbol;

    /// <summary>Reads a modulation or a service, B and f. Null, with the reason, for what the detector cannot receive.</summary>
    public static Mode? TryRead(Message entry, out string? refusal)
    {
        var keying = Keying.All.FirstOrDefault(each =>
            entry["service"].IsNull ? each.Name == entry["modulation"].Text() : each.Service == entry["service"].Text());
        double rate = entry["B"].Number(), carrier = entry["f"].Number();
        refusal = keying is null ? "the modulation is bpsk, qpsk or 16qam, and the service audio or image"
            : !SymbolRatesHz.Any(known => known == rate) ? "B is 8000, 16000 or 32000"
            : carrier <= 0.75 * rate || carrier >= (SampleRateHz / 2) - (0.75 * rate)
                ? "f must keep the signal between 0 and 256000 Hz"
            : null;
        return refusal is null ? new Mode(keying!, (int)rate, carrier) : null;
    }

    public JsonObject ToJson() => new() { ["modulation"] = Keying.Name, ["B"] = SymbolRateHz, ["f"] = CarrierHz };
}
