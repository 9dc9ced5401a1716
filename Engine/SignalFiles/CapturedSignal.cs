using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;

namespace TestBench.Engine.SignalFiles;

/// <summary>What the user says about a capture. Whatever is null must come from the file.</summary>
internal sealed record CaptureOptions
{
    /// <summary>text, a container such as wav, or a sample format such as cu8 for a file with no header.</summary>
    public string? Format { get; init; }

    /// <summary>Whether IQ or real samples are wanted.</summary>
    public bool? Complex { get; init; }

    public double? SampleRateHz { get; init; }

    public ChannelChoice? Channel { get; init; }

    /// <summary>What the file's name says of two channels of audio.</summary>
    public Pairing Pairing { get; init; }

    /// <summary>Whether the user has flags to answer with. A name is then believed only where it is certain.</summary>
    public bool AsksWhenUnsure { get; init; }

    /// <summary>Which of the recordings in a SigMF archive.</summary>
    public string? Recording { get; init; }
}

/// <param name="SamplesLost">The capture is known not to be the whole, unbroken signal.</param>
internal sealed record CaptureWarning(string Text, bool SamplesLost = false);

/// <summary>One channel of a sample file of any size, which can be read through as often as needed.</summary>
/// <param name="Blocks">Whole samples, I before Q. A block is valid until the next is taken.</param>
internal sealed record CapturedSignal(string Name, string Format, bool IsComplex, IEnumerable<ReadOnlyMemory<float>> Blocks)
{
    private const int MostValuesInMemory = 1 << 28;

    public double? SampleRateHz { get; init; }

    /// <summary>How well the file states its rate (k = 2), where that comes from rounded times.</summary>
    public double RateUncertaintyPpm { get; init; }

    /// <summary>Whether the file has no header, so that its format is only what the user or its name says.</summary>
    public bool IsRaw { get; init; }

    /// <summary>Which of the file's channels these are.</summary>
    public IReadOnlyList<int> Columns { get; init; } = [0];

    /// <summary>The frequency that the receiver was tuned to.</summary>
    public double? CentreHz { get; init; }

    /// <summary>The level at which the format clips, if it does.</summary>
    public double? FullScale { get; init; }

    public IReadOnlyList<CaptureWarning> Warnings { get; init; } = [];

    public static CapturedSignal Of(IqStream stream) =>
        new("the signal", "cf32", true, [Samples.Interleaved(stream.Samples).ToArray()]) { SampleRateHz = stream.SampleRateHz };

    public static CapturedSignal Of(RealStream stream) =>
        new("the signal", "f32", false, [stream.Samples]) { SampleRateHz = stream.SampleRateHz };

    public CapturedSignal Warned(string text, bool samplesLost = false) =>
        this with { Warnings = [.. Warnings, new CaptureWarning(text, samplesLost)] };

    /// <summary>The same capture, with a warning if it has less than its header promises.</summary>
    public CapturedSignal Promised(long claimedBytes, long presentBytes) => claimedBytes > presentBytes
        ? Warned($"it is cut short: its header promises {claimedBytes} bytes of samples and {presentBytes} are there", true)
        : this;

    public CapturedSignal Scaled(float gain) =>
        Mapped((from, to) => TensorPrimitives.Multiply(from, gain, to)) with { FullScale = (float?)FullScale * gain };

    public CapturedSignal Mapped(Action<ReadOnlySpan<float>, Span<float>> map) => this with { Blocks = MappedBlocks(map) };

    /// <summary>The blocks as complex samples, which the caller may change; a real capture has Q = 0.</summary>
    public IEnumerable<Memory<Complex32>> ComplexBlocks()
    {
        const int Longest = 1 << 14;
        var buffer = new Complex32[Longest];
        int rails = IsComplex ? 2 : 1;
        foreach (var block in Blocks)
        {
            for (int start = 0; start < block.Length; start += Longest * rails)
            {
                var values = block.Span.Slice(start, Math.Min(Longest * rails, block.Length - start));
                (IsComplex ? MemoryMarshal.Cast<float, Complex32>(values) : Samples.ToComplex(values)).CopyTo(buffer);
                yield return buffer.AsMemory(0, values.Length / rails);
            }
        }
    }

    public DataStream ReadAll()
    {
        var values = new List<float>();
        foreach (var block in Blocks)
        {
            values.AddRange(values.Count <= MostValuesInMemory
                ? block.Span
                : throw new InputException($"{Name}: too long to hold in memory; cut it, or use `testbench measure`"));
        }

        return IsComplex
            ? new IqStream(MemoryMarshal.Cast<float, Complex32>(CollectionsMarshal.AsSpan(values)).ToArray(), SampleRateHz)
            : new RealStream([.. values], SampleRateHz);
    }

    private IEnumerable<ReadOnlyMemory<float>> MappedBlocks(Action<ReadOnlySpan<float>, Span<float>> map)
    {
        float[] values = [];
        foreach (var block in Blocks)
        {
            values = values.Length < block.Length ? new float[block.Length] : values;
            map(block.Span, values.AsSpan(0, block.Length));
            yield return values.AsMemory(0, block.Length);
        }
    }
}
