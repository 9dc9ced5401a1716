using System.Numerics.Tensors;
using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.MultilevelCoding;
using TestBench.Engine.Text;
using static TestBench.Engine.Systems.MultilevelCoding.MultilevelCodingSystem;

namespace TestBench.StepDefinitions.Suites.MultilevelCoding;

/// <summary>Words for multilevel-coding, its channel, and the calls of the device.</summary>
[Binding]
[Scope(Tag = "multilevel-coding")]
internal sealed class WordSteps(Bench bench)
{
    private const string SchemeName = @"(\w+)";
    private const string AsSymbols = "symbols";
    private const int WordsPerVector = 256;

    [Given($"every word of scheme {SchemeName}")]
    public void EveryWord(string scheme) => MakeWords(scheme, (_, wordCount) => [.. Enumerable.Range(0, wordCount)]);

    [Given($"{Number} random words of scheme {SchemeName}")]
    public void RandomWords(int count, string scheme)
    {
        Guard.That(count > 0, "at least one word must be sent");
        MakeWords(scheme, (trial, wordCount) => trial.Random.Symbols(count, wordCount));
    }

    [Given("they are sent as (symbols|a waveform)")]
    public void Transmit(string form) => bench.ReferenceRuns(form == AsSymbols ? Encode : Modulate);

    /// <summary>With σ² = 10^(−CH/10), each axis of a symbol that lasts d clock intervals gets the variance σ²/d.</summary>
    [Given($"they are sent as (symbols|a waveform) at a channel S/N of {Number} dB")]
    public void TransmitInNoise(string form, double level)
    {
        Transmit(form);
        bench.AddNoise(new NoiseLevel(NoiseAxis.Snr, level), (stimulus, channel, trial) =>
        {
            double variance = Decibels.ToPower(-channel.Db);
            var noisy = form == AsSymbols
                ? SymbolsInNoise(stimulus, variance, trial.Random)
                : stimulus.WithNoise(variance * PulseModem.SamplesPerInterval, trial.Random);
            return noisy.With(new ChannelSnr(channel.Db));
        });
    }

    [When("the device (encode|decode|modulate|demodulate)s them")]
    public void DeviceRuns(string function) => bench.DeviceRuns(Definition.Functions.Single(each => each.ShortName == function));

    [When($"it also decodes {Number} random words of scheme {SchemeName}, sent at {Number} dB")]
    public void DeviceDecodesSecond(int count, string scheme, double level)
    {
        RandomWords(count, scheme);
        TransmitInNoise(AsSymbols, level);
        bench.DeviceRuns(Decode);
    }

    [Then("it returns every word")]
    public void ReturnsWords() => bench.Judge.Agreement(trial => new SymbolStream(trial.Answer.Fact<SentWords>().Words));

    private static Stimulus SymbolsInNoise(Stimulus stimulus, double variance, SeededRandom random)
    {
        // Every IQ symbol lasts one clock interval.
        if (stimulus.Signal is IqStream)
        {
            return stimulus.WithNoise(2 * variance, random);
        }

        float[] symbols = stimulus.Real;
        float[] noisy = new float[symbols.Length];
        GaussianNoise.Add(noisy, Math.Sqrt(variance), random);

        // The pattern of one word, repeated so that the loop works on long vectors.
        double[] durations = stimulus.Fact<SentWords>().Scheme.Durations;
        float[] scalesOfWord = Array.ConvertAll(durations, duration => (float)Math.Sqrt(1 / duration));
        float[] scales = [.. Enumerable.Repeat(scalesOfWord, WordsPerVector).SelectMany(word => word)];
        for (int start = 0; start < noisy.Length; start += scales.Length)
        {
            int length = Math.Min(scales.Length, noisy.Length - start);
            var noise = noisy.AsSpan(start, length);
            TensorPrimitives.MultiplyAdd(noise, scales.AsSpan(0, length), symbols.AsSpan(start, length), noise);
        }

        return stimulus.WithSamples(noisy).WithNoiseFloor(Math.Sqrt(variance) * scalesOfWord.Min());
    }

    private void MakeWords(string schemeName, Func<Trial, int, int[]> wordsOf)
    {
        var setting = AnyScheme.Read(schemeName);
        var scheme = new SchemeTable().Create(setting.Value);
        bench.Set(setting);
        bench.Stimulate(trial =>
        {
            int[] words = wordsOf(trial, scheme.WordCount);
            return new Stimulus(new SymbolStream(words)).With(new SentWords(setting.Value.Word(), scheme, words));
        });
    }
}
