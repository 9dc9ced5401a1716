using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;

namespace TestBench.StepDefinitions.Suites.MultilevelCoding;

/// <summary>The errors in the values of the decoded words of one scheme, pooled over the trials.</summary>
internal sealed class WordErrors(BatchMean meanSquare)
{
    private int _wordCount;

    public Estimate RmsLsb => meanSquare.Estimate().Root();

    /// <summary>COM, 20·log10(number of words / rms error). Its uncertainty is that of the wider, upper side.</summary>
    public Estimate CommunicatedSnrDb
    {
        get
        {
            var rms = RmsLsb;
            double leastRms = rms.Value - rms.Uncertainty;
            return new Estimate(Decibels.FromAmplitude(_wordCount / rms.Value), Decibels.FromAmplitude(rms.Value / leastRms));
        }
    }

    /// <summary>What each word of an answer costs.</summary>
    /// <param name="costOf">Is given the word that was sent, and then the one received.</param>
    public static float[] Costs(Answer answer, Func<int, int, float> costOf)
    {
        int[] sent = answer.Fact<SentWords>().Words;
        Guard.That(answer.Output is SymbolStream, "no When step has had the device decode");
        int[] received = answer.Symbols;
        Require.Length(received.Length, sent.Length, "word");

        float[] costs = new float[received.Length];
        for (int k = 0; k < costs.Length; k++)
        {
            costs[k] = costOf(sent[k], received[k]);
        }

        return costs;
    }

    public static float[] Squares(Answer answer) => Costs(answer, (sent, received) =>
    {
        float error = (float)sent - received;
        return error * error;
    });

    public void Add(Answer answer)
    {
        meanSquare.Add(Squares(answer));
        _wordCount = answer.Fact<SentWords>().Scheme.WordCount;
    }
}
