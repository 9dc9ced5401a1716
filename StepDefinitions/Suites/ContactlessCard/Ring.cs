using System.Numerics;
using TestBench.Drivers;
using TestBench.Engine.Measurements;
using TestBench.Engine.Systems.ContactlessCard;
using static TestBench.Engine.Systems.ContactlessCard.CardFormat;

namespace TestBench.StepDefinitions.Suites.ContactlessCard;

/// <summary>The voltage on the card's tank while it sent some bits with no field.</summary>
internal sealed record Ring(byte[] Bits, float[] Volts)
{
    // The cycles of a bit that are clear of both its edges.
    private const int FirstCycle = 4;
    private const int LastCycle = 27;

    public List<HalfWave> HalfWaves => HalfWave.Of(Volts);

    public static Ring Of(Answer answer)
    {
        Guard.That(answer is { Call.Input: BitStream, Output: RealStream }, "no When step has had the card send bits");
        return new Ring(answer.Call.Bits, answer.FiniteSamples(answer.Call.Bits.Length * SamplesPerBit));
    }

    /// <summary>The ring before the latest.</summary>
    public static Ring Earlier(Trial trial)
    {
        Guard.That(trial.Answers.Count >= 2, "this step needs an earlier ring: use 'When the card sends' twice");
        return Of(trial.Answers[^2]);
    }

    public static Estimate MeanOf(IEnumerable<double> values)
    {
        double[] all = [.. values];
        return all.Length > 1 ? Estimate.FromBatches(all.Average(), all) : Estimate.None;
    }

    /// <summary>A figure of the ratio of two bits' phasors. Taken cycle by cycle, their common decay drops out.</summary>
    public static Estimate Compare(Complex[] bit, Complex[] against, Func<Complex, double> figureOfRatio) =>
        MeanOf(bit.Zip(against, (own, other) => figureOfRatio(own / other)));

    public Complex[] PhasorsInBit(int bit)
    {
        Guard.That(bit < Bits.Length, $"this step needs a ring of {bit + 1} bits from 'When the card sends'");
        return new CyclePhasors(Volts.AsSpan(bit * SamplesPerBit, SamplesPerBit)).Values[FirstCycle..(LastCycle + 1)];
    }

    public HalfWave Longest()
    {
        var waves = HalfWaves;
        if (waves.Count == 0)
        {
            throw new WrongAnswerException("the tank does not ring");
        }

        return waves.MaxBy(wave => wave.Length);
    }

    /// <summary>For each bit of that value, the half-waves in its middle.</summary>
    public IEnumerable<List<HalfWave>> WavesInBits(int value)
    {
        Guard.That(Bits.Contains((byte)value), $"the card has sent no {value} bit");
        var waves = HalfWaves;
        return
            from bit in Bits.Index()
            where bit.Item == value
            let start = (bit.Index * SamplesPerBit) + (FirstCycle * SamplesPerCycle)
            let end = (bit.Index * SamplesPerBit) + (LastCycle * SamplesPerCycle)
            select waves.FindAll(wave => wave.Start >= start && wave.End <= end);
    }
}
