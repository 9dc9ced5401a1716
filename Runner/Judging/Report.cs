namespace TestBench.Runner.Judging;

/// <summary>
/// Plots and comparisons. They show the first trial and count towards no verdict. They are made once the trials are over, so
/// they may use the <see cref="Outcome{T}"/> of an earlier judgement.
/// </summary>
internal sealed class Report(PlanBuilder plan)
{
    /// <param name="draw">Gives null where the answer has nothing to show.</param>
    public void Plot(Func<Trial, Plot?> draw) => Plots(trial => draw(trial) is { } plot ? [plot] : []);

    public void Plots(Func<Trial, IEnumerable<Plot>> draw) => Add((trial, conclusion) => conclusion.Recorder.Plot(draw(trial)));

    /// <summary>Shows a figure of the reference or of theory beside the device's.</summary>
    public void Compare(string name, string unit, Func<Trial, double> value) =>
        Comparisons(trial => [new Comparison(name, value(trial), unit)]);

    public void Comparisons(Func<Trial, IEnumerable<Comparison>> compare) =>
        Add((trial, conclusion) => conclusion.Recorder.Compare(compare(trial)));

    /// <summary>Shows a figure of one more trial, in which the reference, with other settings, stands for the device.</summary>
    public void CompareWithReference(string name, string unit, Setting[] changes, Func<Trial, double> value) =>
        Add((_, conclusion) => conclusion.Recorder.Compare([new(name, value(conclusion.TrialOfReference(changes)), unit)]));

    private void Add(Action<Trial, Conclusion> show) =>
        plan.Add(new Observation(plan.Step, () => new FirstTrial(show)) { Judges = false });

    private sealed class FirstTrial(Action<Trial, Conclusion> show) : ITally
    {
        private Trial? _first;

        public void Add(Trial trial) => _first ??= trial;

        public void Conclude(Conclusion conclusion) => show(_first!, conclusion);
    }
}
