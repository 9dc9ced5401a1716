using TestBench.Engine.Systems.MultilineModulator;

namespace TestBench.StepDefinitions.Suites.MultilineModulator;

/// <summary>The samples at the end of an answer that the device, being late, has not sent.</summary>
internal sealed record UnsentTail(int Samples) : IFact
{
    public static string WhenMissing => "the device has sent its whole answer";
}

/// <summary>Takes a modulator's latency out of its answer, so that every later step counts from its first true sample.</summary>
internal static class Pipeline
{
    // The tolerance of a sample. Every mode's first sample is several times as large.
    private const float Silence = 0.008f;

    /// <summary>What a late device has left unsent at the end is filled in from the reference, and so is not judged.</summary>
    public static Answer WithoutLatency(Answer answer, Trial trial)
    {
        int ownStart = FirstSound(answer.Real);
        if (ownStart <= 0)
        {
            return answer;
        }

        float[] ideal = ((RealStream)trial.Reference(answer.Call)).Samples;
        int lines = MultilineContracts.LinesIn(answer.Call);
        int lag = ownStart - FirstSound(ideal);
        bool isLawful = lag > 0 && lag % lines == 0 && lag / lines <= MultilineContracts.MostLatencySamples;
        if (!isLawful || answer.Real.Length < ideal.Length)
        {
            return answer;
        }

        float[] sent = answer.Real[lag..];
        float[] unsent = [.. ideal.Skip(sent.Length)];
        var whole = answer.OutputAs<RealStream>() with { Samples = [.. sent, .. unsent] };
        return answer.WithOutput(whole).With(new UnsentTail(unsent.Length));
    }

    public static void TakeOutLatency(this Bench bench) => bench.Interpret(WithoutLatency);

    private static int FirstSound(float[] samples) => Array.FindIndex(samples, sample => Math.Abs(sample) > Silence);
}
