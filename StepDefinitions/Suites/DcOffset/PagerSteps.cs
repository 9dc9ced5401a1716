using System.Buffers.Binary;
using System.Globalization;
using System.Text.RegularExpressions;
using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.Systems.DcOffset;
using TestBench.StepDefinitions.Shared;

namespace TestBench.StepDefinitions.Suites.DcOffset;

/// <summary>The compensator in front of a real POCSAG decoder, multimon-ng.</summary>
[Binding]
[Scope(Tag = "dc-offset")]
internal sealed partial class PagerSteps(Bench bench)
{
    private const int AudioRateHz = 22_050;
    private const float AudioScale = 8000;

    private static readonly PeerProgram Multimon = new("multimon-ng", "multimon-ng");

    private int SamplesPerSymbol => bench.Function("dc-offset/compensate").Arguments.Integer("sps");

    [Given($"a POCSAG transmission of {Number} batches, each with one page")]
    public void Transmission(int count)
    {
        bench.Set("sync", Bits.Format(Pocsag.Sync));
        bench.Set("first", Pocsag.PreambleBits * SamplesPerSymbol);
        bench.Set("period", Pocsag.BatchBits);

        // POCSAG sends a 1 as the lower frequency.
        byte[] bits = Pocsag.Transmission(Enumerable.Range(0, count).Select(AddressOf));
        float[] levels = Array.ConvertAll(bits, bit => 1f - (2 * bit));
        var signal = new RealStream(new RectangularPulses(SamplesPerSymbol).Shape(levels));
        bench.Do(trial => trial.Signal = signal);
    }

    [Then($"multimon-ng, which finds no page in the input, finds pages {Number} to {Number} in the output")]
    public void FindsPages(int first, int last)
    {
        if (Addresses(bench.Trial.LastCall.Real).Length > 0)
        {
            throw new InputException(
                "multimon-ng reads the input as it is, so a device that did nothing would pass; raise the offset");
        }

        int[] wanted = first <= last
            ? [.. Enumerable.Range(first, last - first + 1).Select(AddressOf)]
            : throw new InputException("put the lower page number first");
        bench.MeasureWorst("pages missed by multimon-ng", "pages", Limit.AtMost(0), trial =>
        {
            bench.Record.RequireLength(trial.Output, trial.Signal.Length, trial);
            int[] found = Addresses(trial.OutputReal);
            return (wanted.Except(found).Count(), $"addresses found: {(found.Length == 0 ? "none" : string.Join(", ", found))}");
        });
    }

    // All in frame 1, so that two idle words come between the sync word and the page.
    private static int AddressOf(int page) => (8 * (1000 + page)) + 1;

    [GeneratedRegex(@"POCSAG1200: Address:\s*(\d+)")]
    private static partial Regex PageLine();

    private int[] Addresses(float[] samples)
    {
        long sampleRateHz = Pocsag.Baud * SamplesPerSymbol;
        byte[] audio = new byte[2 * ((long)samples.Length * AudioRateHz / sampleRateHz)];
        for (int n = 0; n < audio.Length / 2; n++)
        {
            short held = short.CreateSaturating(AudioScale * samples[n * sampleRateHz / AudioRateHz]);
            BinaryPrimitives.WriteInt16LittleEndian(audio.AsSpan(2 * n), held);
        }

        string printed = Multimon.Run(bench, audio, "-q", "-t", "raw", "-a", "POCSAG1200", "-");
        return [.. PageLine().Matches(printed).Select(line => int.Parse(line.Groups[1].Value, CultureInfo.InvariantCulture))];
    }
}
