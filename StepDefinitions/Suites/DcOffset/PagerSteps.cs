using System.Buffers.Binary;
using System.Globalization;
using System.Text.RegularExpressions;
using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.Systems.DcOffset;
using static TestBench.Engine.Systems.DcOffset.DcOffsetSystem;

namespace TestBench.StepDefinitions.Suites.DcOffset;

/// <summary>The compensator in front of a real POCSAG decoder, multimon-ng.</summary>
[Binding]
[Scope(Tag = "dc-offset")]
internal sealed partial class PagerSteps(Bench bench)
{
    private const int AudioRateHz = 22_050;
    private const float AudioScale = 8000;

    private static readonly PeerProgram Multimon = new("multimon-ng", "multimon-ng");

    [Given($"a POCSAG transmission of {Number} batches, each with one page")]
    public void Transmission(int count)
    {
        int samplesPerSymbol = SamplesPerSymbolInUse();
        bench.Set(
            SyncWord.Is(Bits.Format(Pocsag.Sync)),
            FirstSyncSample.Is(Pocsag.PreambleBits * samplesPerSymbol),
            PeriodSymbols.Is(Pocsag.BatchBits));

        // POCSAG sends a 1 as the lower frequency.
        byte[] bits = Pocsag.Transmission(Enumerable.Range(0, count).Select(AddressOf));
        float[] levels = Array.ConvertAll(bits, bit => 1f - (2 * bit));
        var signal = new RealStream(new RectangularPulses(samplesPerSymbol).Shape(levels));
        bench.Stimulate(_ => new Stimulus(signal));
    }

    [Then($"multimon-ng, which finds no page in the input, finds pages {Number} to {Number} in the output")]
    public void FindsPages(int first, int last)
    {
        Guard.That(first <= last, "put the lower page number first");
        int[] wanted = [.. Enumerable.Range(first, last - first + 1).Select(AddressOf)];
        long sampleRateHz = Pocsag.Baud * SamplesPerSymbolInUse();
        bench.Judge.Worst("pages missed by multimon-ng", "pages", Limit.AtMost(0), trial =>
        {
            float[] input = trial.Stimulus.Real;
            Guard.That(
                AddressesIn(input, sampleRateHz, trial).Length == 0,
                "multimon-ng reads the input as it is, so a device that did nothing would pass; raise the offset");

            int[] found = AddressesIn(trial.Answer.RequireLength(input.Length).Real, sampleRateHz, trial);
            string listed = found.Length == 0 ? "none" : string.Join(", ", found);
            return Reading.Exact(wanted.Except(found).Count(), $"addresses found: {listed}");
        });
    }

    // All in frame 1, so that two idle words come between the sync word and the page.
    private static int AddressOf(int page) => (8 * (1000 + page)) + 1;

    [GeneratedRegex(@"POCSAG1200: Address:\s*(\d+)")]
    private static partial Regex PageLine();

    private static int[] AddressesIn(float[] samples, long sampleRateHz, Trial trial)
    {
        byte[] audio = new byte[2 * ((long)samples.Length * AudioRateHz / sampleRateHz)];
        for (int n = 0; n < audio.Length / 2; n++)
        {
            short held = short.CreateSaturating(AudioScale * samples[n * sampleRateHz / AudioRateHz]);
            BinaryPrimitives.WriteInt16LittleEndian(audio.AsSpan(2 * n), held);
        }

        string printed = Multimon.Run(trial, audio, "-q", "-t", "raw", "-a", "POCSAG1200", "-");
        return [.. PageLine().Matches(printed).Select(line => int.Parse(line.Groups[1].Value, CultureInfo.InvariantCulture))];
    }

    private int SamplesPerSymbolInUse() => bench.Bind(Compensate).Get(SamplesPerSymbol);
}
