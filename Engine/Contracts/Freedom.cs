using System.Text.Json.Nodes;
using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Contracts;

internal enum FreedomKind
{
    Latency,
    Padding,
    Gain,
    Phase,
    WordLength,
    Order,
    Other,
}

/// <summary>A device that uses a freedom to the full. It must pass every scenario.</summary>
/// <param name="Use">Makes its answer of the reference's.</param>
internal sealed record SoundVariant(string Name, Func<FunctionCall, DataStream, DataStream> Use);

/// <summary>A way in which a device's answer may differ from the reference's.</summary>
/// <param name="Most">How far: in elements, or for gain in dB.</param>
/// <param name="Words">For the suite's page.</param>
internal sealed record Freedom(FreedomKind Kind, double Most, string Words, SoundVariant[] Variants)
{
    // An unbounded freedom is tried this far.
    private const int UsualElements = 37;
    private const double UsualGainDb = 12;

    /// <summary>Narrows the freedom to the calls with one setting.</summary>
    public Setting? Only { get; private init; }

    /// <summary>For <see cref="FreedomKind.Order"/>, the list.</summary>
    public string? Path { get; private init; }

    /// <summary>Zeros may come before the answer.</summary>
    public static Freedom Latency(int most = int.MaxValue)
    {
        SoundVariant Late(string name, int count) => new(name, (_, good) => good.Slice(-count, good.Length + count));
        SoundVariant[] variants = [Late("late-by-1", 1), Late("late", Tried(most))];
        return new(FreedomKind.Latency, most, $"{UpTo(most)} may come before the answer", variants);
    }

    /// <summary>Zeros may come after the answer.</summary>
    public static Freedom Padding(int most = int.MaxValue) => new(
        FreedomKind.Padding, most, $"{UpTo(most)} may come after the answer",
        [new("padded", (_, good) => good.Slice(0, good.Length + Tried(most)))]);

    /// <summary>Give a little less than the scenarios' limit, which must also leave room for the other freedoms.</summary>
    public static Freedom Gain(double mostDb = double.PositiveInfinity)
    {
        SoundVariant Scaled(string name, double db) =>
            new(name, (_, good) => good.Mapped((sample, _) => sample * (float)Decibels.ToAmplitude(db)));

        double triedDb = Math.Min(mostDb, UsualGainDb);
        string words = double.IsFinite(mostDb) ? $"the level may be off by {mostDb} dB" : "the level is free";
        return new(FreedomKind.Gain, mostDb, words, [Scaled("louder", triedDb), Scaled("quieter", -triedDb)]);
    }

    public static Freedom Phase() => new(
        FreedomKind.Phase, 0, "the carrier's phase is free",
        [new("turned", (_, good) => good.Mapped((sample, _) => sample * Dsp.Phase.Phasor(2.0)))]);

    /// <summary>The samples may come from fixed-point words, of 16 bits and of <paramref name="fewestBits"/>.</summary>
    public static Freedom WordLength(double fullScale, int fewestBits = 12)
    {
        SoundVariant Rounded(int bits)
        {
            double step = fullScale / (1 << (bits - 1));
            float Round(float value) => (float)(step * Math.Round(value / step));
            Complex32 RoundRails(Complex32 sample, int _) => new(Round(sample.Real), Round(sample.Imaginary));
            return new($"{bits}-bit", (_, good) => good.Mapped(RoundRails));
        }

        string words = $"samples may be rounded to {fewestBits} bits or more, at a full scale of ±{fullScale}";
        return new(FreedomKind.WordLength, fewestBits, words, [.. new[] { fewestBits, 16 }.Distinct().Select(Rounded)]);
    }

    /// <summary>The entries of a list in the answer may come in any order.</summary>
    public static Freedom Order(string path)
    {
        static void Reverse(JsonNode[] lists)
        {
            foreach (var list in lists.OfType<JsonArray>())
            {
                JsonNode?[] items = [.. list.Reverse()];
                list.Clear();
                Array.ForEach(items, list.Add);
            }
        }

        SoundVariant reversed = new("reordered", (_, good) => MessagePaths.Changed(good, path, Reverse));
        return new(FreedomKind.Order, 0, $"the entries of `{path}` may come in any order", [reversed]) { Path = path };
    }

    /// <summary>Any other freedom, such as that of decoding better than the reference.</summary>
    public static Freedom Of(string name, string words, Func<FunctionCall, DataStream, DataStream> use) =>
        new(FreedomKind.Other, 0, words, [new(name, use)]);

    public Freedom With(Setting setting) => this with { Only = setting, Words = $"with `{setting}`, {Words}" };

    public bool HoldsIn(FunctionCall call)
    {
        var output = call.OutputType.Kind;
        bool fitsOutput = Kind switch
        {
            FreedomKind.Latency or FreedomKind.Padding => output != StreamKind.Message,
            FreedomKind.Gain or FreedomKind.WordLength => output.IsSamples(),
            FreedomKind.Phase => output == StreamKind.Iq,
            _ => true,
        };
        return fitsOutput && (Only is null || call.Arguments.Holds(Only));
    }

    private static int Tried(int most) => most == int.MaxValue ? UsualElements : most;

    private static string UpTo(int most) => most == int.MaxValue ? "any number of idle values" : $"up to {most} idle values";
}
