using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using TestBench.Engine.Channels;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.MultilevelCoding;
using TestBench.Engine.Text;
using static TestBench.Engine.Systems.MultilevelCoding.MultilevelCodingSystem;

namespace TestBench.StepDefinitions.Suites.MultilevelCoding;

/// <summary>Received symbols all over the plane, which show where every decision boundary lies.</summary>
[Binding]
[Scope(Tag = "multilevel-coding")]
internal sealed class DecisionSteps(Bench bench)
{
    // Beyond this, few draws of the sixteen-level symbol would be clear.
    private const double WidestClearance = 0.05;

    /// <summary>The word that counts as sent is the nearest one.</summary>
    [Given($@"{Number} received words of scheme (\w+), anywhere within ±{Number} but {Number} clear of a decision boundary")]
    public void ReceivedWords(int count, string schemeName, double spread, double clearance)
    {
        Guard.Positive(count, "number of words");
        Guard.That(spread >= 1, "the symbols must spread to ±1 or further");
        Guard.That(clearance is > 0 and <= WidestClearance, $"the clearance lies above 0 and at most at {WidestClearance}");
        var setting = AnyScheme.Read(schemeName);
        var scheme = new SchemeTable().Create(setting.Value);
        InputLimits.CheckElements((double)count * scheme.SlotsPerWord);
        bench.Set(setting);
        bench.Stimulate(trial =>
        {
            float[] slots = [.. Enumerable.Range(0, count).SelectMany(_ => ClearWord(scheme, spread, clearance, trial.Random))];
            DataStream signal = scheme.IsIq
                ? new IqStream(MemoryMarshal.Cast<float, Complex32>(slots.AsSpan()).ToArray())
                : new RealStream(slots);
            var nearest = new SentWords(setting.Value.Word(), scheme, scheme.Decode(slots));
            return new Stimulus(signal).With(nearest).Noting(MultilevelCodingContracts.Spread, spread);
        });
    }

    /// <summary>A receiver that does not take the plain mean of a symbol's own samples is left with some noise.</summary>
    [Given($"each symbol is held for its duration, in noise of {Number} rms whose mean over that symbol is zero")]
    public void HoldInNoise(double level) => bench.Impair((stimulus, trial) =>
    {
        var scheme = stimulus.Fact<SentWords>().Scheme;
        var pulses = new PulseModem();
        float[] noisy = Awgn.Apply(pulses.Shape(stimulus.Real, scheme), level * level, trial.Random);
        float[] meansOfNoise = [.. pulses.Integrate(noisy, scheme).Zip(stimulus.Real, (mean, symbol) => mean - symbol)];
        TensorPrimitives.Subtract(noisy, pulses.Shape(meansOfNoise, scheme), noisy);
        return stimulus.WithSamples(noisy);
    });

    [Then("it returns the nearest word for each")]
    public void ReturnsNearest() => bench.Judge.Agreement(trial => new SymbolStream(trial.Answer.Fact<SentWords>().Words));

    private static float[] ClearWord(WordScheme scheme, double spread, double clearance, SeededRandom random)
    {
        float[] slots = new float[scheme.SlotsPerWord];
        do
        {
            for (int place = 0; place < slots.Length; place++)
            {
                slots[place] = (float)random.NextDouble(-spread, spread);
            }
        }
        while (!IsClear(slots, scheme, (float)clearance));

        return slots;
    }

    // Whether the decision stands when any one value moves by the clearance, either way.
    private static bool IsClear(float[] slots, WordScheme scheme, float clearance)
    {
        int width = slots.Length;
        float[] moved = new float[2 * width * width];
        for (int copy = 0; copy < 2 * width; copy++)
        {
            slots.CopyTo(moved, copy * width);
            moved[(copy * width) + (copy / 2)] += copy % 2 == 0 ? clearance : -clearance;
        }

        return !scheme.Decode(moved).AsSpan().ContainsAnyExcept(scheme.Decode(slots)[0]);
    }
}
