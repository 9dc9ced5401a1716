using System.Runtime.InteropServices;
using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;

namespace TestBench.Engine.SignalFiles;

/// <summary>What the user says about a capture. Whatever is null must come from the file.</summary>
internal sealed record CaptureOptions
{
    /// <summary>wav, sigmf, text, or a sample format such as cu8 for a file with no header.</summary>
    public string? Format { get; init; }

    /// <summary>Whether IQ or real samples are wanted.</summary>
    public bool? Complex { get; init; }

    public double? SampleRateHz { get; init; }

    /// <summary>Which of several channels or columns, from 0.</summary>
    public int? Channel { get; init; }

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

    /// <summary>The frequency that the receiver was tuned to.</summary>
    public double? CentreHz { get; init; }

    /// <summary>The level at which the format clips, if it does.</summary>
    public double? FullScale { get; init; }

    public IReadOnlyList<CaptureWarning> Warnings { get; init; } = [];

    public static CapturedSignal Of(IqStream stream) =>
        new("the signal", "cf32", true, [Samples.Interleaved(stream.Samples).ToArray()]) { SampleRateHz = stream.SampleRateHz };

    public static CapturedSignal Of(RealStream stream) =>
        new("the signal", "f32", false, [stream.Samples]) { SampleRateHz = stream.SampleRateHz };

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
}
