using System.Numerics.Tensors;
using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;
using TestBench.Engine.Systems.MultilevelCoding;
using TestBench.StepDefinitions.Shared;

namespace TestBench.StepDefinitions.Suites.MultilevelCoding;

/// <summary>The words that a trial sends, and how.</summary>
/// <param name="ChannelDb">The channel S/N, CH; null with no noise.</param>
internal sealed record SentWords(
    string SchemeName, WordScheme Scheme, int[] Words, bool AsWaveform = false, double? ChannelDb = null);

/// <summary>Words and what the device made of them. A trial that compares two schemes notes those of the first.</summary>
internal sealed record DecodedWords(SentWords Sent, DataStream Answer);

/// <summary>Words for multilevel-coding, its channel, and the calls of the device.</summary>
[Binding]
[Scope(Tag = "multilevel-coding")]
internal sealed class WordSteps(Bench bench)
{
    private const string Scheme = @"(\w+)";

    [Given($"every word of scheme {Scheme}")]
    public void EveryWord(string scheme) => Send(scheme, (_, count) => [.. Enumerable.Range(0, count)]);

    [Given($"{Number} random words of scheme {Scheme}")]
    public void RandomWords(int count, string scheme) => Send(scheme, (trial, alphabet) => trial.Random.Symbols(count, alphabet));

    [Given("they are sent as (symbols|a waveform)")]
    public void Transmit(string form)
    {
        bench.ReferenceRuns(form == "symbols" ? "multilevel-coding/encode" : "multilevel-coding/modulate");
        bench.Do(trial => trial.Note(trial.Noted<SentWords>() with { AsWaveform = form != "symbols" }));
    }

    /// <summary>With σ² = 10^(−CH/10), each axis of a symbol that lasts d clock intervals gets the variance σ²/d.</summary>
    [Given($"they are sent as (symbols|a waveform) at a channel S/N of {Number} dB")]
    public void TransmitInNoise(string form, double level)
    {
        Transmit(form);
        double variance = Decibels.ToPower(-level);
        bench.Do(trial =>
        {
            var sent = trial.Noted<SentWords>();
            trial.Note(sent with { ChannelDb = level });
            trial.Signal = trial.Signal switch
            {
                RealStream waveform when sent.AsWaveform =>
                    new RealStream(
                        Awgn.Apply(waveform.Samples, variance * MultilevelCodingModem.SamplesPerInterval, trial.Random)),
                RealStream symbols => new RealStream(AddNoiseByDuration(trial, symbols.Samples, variance, sent.Scheme.Durations)),
                _ => new IqStream(Awgn.Apply(trial.SignalAs<IqStream>().Samples, 2 * variance, trial.Random)),
            };
        });
    }

    [When("the device (encode|decode|modulate|demodulate)s them")]
    public void DeviceRuns(string function) => bench.DeviceRuns($"multilevel-coding/{function}");

    [When($"it also decodes {Number} random words of scheme {Scheme}, sent at {Number} dB")]
    public void DeviceDecodesSecond(int count, string scheme, double level)
    {
        bench.Do(trial => trial.Note(new DecodedWords(trial.Noted<SentWords>(), trial.Output)));
        RandomWords(count, scheme);
        TransmitInNoise("symbols", level);
        DeviceRuns("decode");
    }

    [Then("it returns every word")]
    public void ReturnsWords() => bench.MeasureAgreement(trial => new SymbolStream(trial.Noted<SentWords>().Words));

    private static float[] AddNoiseByDuration(Trial trial, float[] symbols, double variance, double[] durations)
    {
        float[] noise = new float[symbols.Length];
        GaussianNoise.Add(noise, Math.Sqrt(variance), trial.Random);

        // The pattern of one word, repeated so that the loop works on long vectors.
        float[] scales =
            [.. Enumerable.Repeat(durations, 256).SelectMany(word => word, (_, duration) => (float)Math.Sqrt(1 / duration))];
        for (int start = 0; start < noise.Length; start += scales.Length)
        {
            var part = noise.AsSpan(start, Math.Min(scales.Length, noise.Length - start));
            TensorPrimitives.MultiplyAdd(part, scales.AsSpan(0, part.Length), symbols.AsSpan(start, part.Length), part);
        }

        return noise;
    }

    private void Send(string name, Func<Trial, int, int[]> wordsOf)
    {
        bench.Set("scheme", name);
        name = bench.Function("multilevel-coding/encode").Arguments.Text("scheme");
        var scheme = new SchemeTable().Create(name);
        bench.Do(trial =>
        {
            int[] words = wordsOf(trial, scheme.WordCount);
            trial.Signal = words.Length > 0
                ? new SymbolStream(words)
                : throw new InputException("at least one word must be sent");
            trial.Note(new SentWords(name, scheme, words));
        });
    }
}
