using System.Collections.Immutable;
using TestBench.Drivers;
using TestBench.Engine.Statistics;

namespace TestBench.Runner.Trials;

/// <summary>One pass through a scenario, as far as it has come when a step sees it. It has random values of its own.</summary>
internal sealed record Trial
{
    public const string NoCallYet = "no When step has called the device yet, so there is nothing to judge";

    private readonly References _references;

    public Trial(int number, SeededRandom random, References references, CancellationToken cancellation)
    {
        Log = new TrialLog(number);
        Random = random;
        Cancellation = cancellation;
        _references = references;
    }

    /// <summary>Counted from 1.</summary>
    public int Number => Log.TrialNumber;

    /// <summary>One stream for all steps, so what a step draws depends on what those before it drew.</summary>
    public SeededRandom Random { get; }

    public CancellationToken Cancellation { get; }

    /// <summary>The calls of this trial, which are kept as evidence.</summary>
    public TrialLog Log { get; }

    public Stimulus? StimulusIfAny { get; init; }

    /// <summary>The stimulus as it stands. For a judgement, it is that of the answer.</summary>
    public Stimulus Stimulus => StimulusIfAny ?? throw new InputException("no Given step has made a stimulus yet");

    /// <summary>The answer of each call step so far, for steps that compare two.</summary>
    public ImmutableList<Answer> Answers
    {
        get
        {
            Log.HasComparedAnswers = true;
            return History;
        }
    }

    public bool HasAnswer => !History.IsEmpty;

    /// <summary>The latest answer.</summary>
    public Answer Answer => History.LastOrDefault() ?? throw new InputException(NoCallYet);

    /// <summary>What actions on equipment have found.</summary>
    public Facts Observations { get; init; } = Facts.None;

    private ImmutableList<Answer> History { get; init; } = [];

    public Trial Adding(Answer answer) => this with { History = History.Add(answer) };

    /// <summary>With another answer in the place of the latest.</summary>
    public Trial WithLatest(Answer answer) => this with { History = History.SetItem(History.Count - 1, answer) };

    /// <summary>Calls the fault-free reference, for a stimulus or an expected value.</summary>
    public DataStream Reference(FunctionCall call) => _references.Run(call);

    /// <summary>Calls the reference on something that the device made. If it is refused, the device is wrong.</summary>
    public DataStream ReferenceReads(FunctionCall call)
    {
        try
        {
            return Reference(call);
        }
        catch (InputException e)
        {
            throw new WrongAnswerException($"the reference cannot read the device's output: {e.Message}", e);
        }
    }

    public override string ToString() => $"trial {Number}";
}
