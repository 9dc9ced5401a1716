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
    public static Keying Bpsk { get; } =
        new("bpsk", Code: 0, Service: null, Constellation.Psk(2), RollOff: 0.5, PeakAmplitude: 0.7, LeastFactor: 1);

    public static Keying Qpsk { get; } =
        new("qpsk", Code: 1, "audio", Map(2, QpskPoint), RollOff: 0.5, PeakAmplitude: 0.7, LeastFactor: 1);

    public static Keying Qam16 { get; } =
        new("16qam", Code: 2, "image", Map(4, Qam16Point), RollOff: 0.3, PeakAmplitude: 0.9, LeastFactor: 4);

    public static IReadOnlyList<Keying> All { get; } = [Bpsk, Qpsk, Qam16];

    /// <summary>Null for an unknown name.</summary>
    public static Keying? Named(string name) => All.FirstOrDefault(keying => keying.Name == name);

    private static Complex32 QpskPoint(int[] signs) => new Complex32(signs[0], signs[1]) / MathF.Sqrt(2);

    private static Complex32 Qam16Point(int[] signs) =>
        new Complex32(signs[0] * (2 - signs[2]), signs[1] * (2 - signs[3])) / MathF.Sqrt(10);

    // A point is given by its label's bits as signs, +1 for a zero.
    private static Constellation Map(int bits, Func<int[], Complex32> pointOf)
    {
        int[] SignsOf(int label) => Array.ConvertAll(Bits.FromWords([label], bits), bit => 1 - (2 * bit));

        return Constellation.FromPoints([.. Enumerable.Range(0, 1 << bits).Select(SignsOf).Select(pointOf)]);
    }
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

    /// <summary>[0042]: what the local oscillator needs.</summary>
    public const int LeastSamplesPerCycle = 4;

    // Half the band of a signal with the wider roll-off, in symbol rates.
    private const double HalfWidth = 0.75;

    public static IReadOnlyList<int> SymbolRatesHz { get; } = [8000, 16_000, 32_000];

    public static Complex32[] Pilots { get; } = Constellation.Psk(2).MapBits(Bits.FromHex("EB90"));

    public int SamplesPerSymbol => (int)SampleRateHz / SymbolRateHz;

    public int DataSymbols => (Length / SamplesPerSymbol) - Pilots.Length - 2;

    public int DataBits => DataSymbols * Keying.Points.BitsPerSymbol;

    /// <summary>n.</summary>
    public int Factor => Math.Max(Keying.LeastFactor, (int)Math.Ceiling(LeastSamplesPerCycle * CarrierHz / SampleRateHz));

    /// <summary>M.</summary>
    public int SmoothingLength => SamplesPerSymbol / BlocksPerSymbol;

    /// <summary>Reads a modulation or a service, B and f. Null, with the reason, for what the detector cannot receive.</summary>
    public static Mode? TryRead(Message entry, out string? refusal)
    {
        var keying = entry["service"].IsNull
            ? Keying.Named(entry["modulation"].Text())
            : Keying.All.FirstOrDefault(each => each.Service == entry["service"].Text());
        return TryCreate(keying, entry["B"].Number(), entry["f"].Number(), out refusal);
    }

    /// <summary>Null, with the reason, for what the detector cannot receive.</summary>
    public static Mode? TryCreate(Keying? keying, double symbolRateHz, double carrierHz, out string? refusal)
    {
        if (keying is null)
        {
            refusal = "the modulation is bpsk, qpsk or 16qam, and the service audio or image";
            return null;
        }

        if (!SymbolRatesHz.Any(known => known == symbolRateHz))
        {
            refusal = "B is 8000, 16000 or 32000";
            return null;
        }

        double halfWidthHz = HalfWidth * symbolRateHz;
        if (carrierHz <= halfWidthHz || carrierHz >= (SampleRateHz / 2) - halfWidthHz)
        {
            refusal = "f must keep the signal between 0 and 256000 Hz";
            return null;
        }

        refusal = null;
        return new Mode(keying, (int)symbolRateHz, carrierHz);
    }

    public JsonObject ToJson() => new() { ["modulation"] = Keying.Name, ["B"] = SymbolRateHz, ["f"] = CarrierHz };
}
