namespace TestBench.Runner.Steps;

/// <summary>
/// What a step definition is given. A step runs nothing itself: it declares its stages here, each under its role. The
/// runner then makes every trial from those stages, and shows every trial to every judgement.
/// </summary>
internal sealed class Bench
{
    private readonly PlanBuilder _plan;
    private readonly FunctionCatalog _catalog;
    private readonly ScenarioRecorder _recorder;

    public Bench(ScenarioScope scope)
    {
        Scenario = scope.Scenario;
        _catalog = scope.Run.Catalog;
        _recorder = scope.Recorder;
        _plan = new PlanBuilder(_catalog, Scenario);
        Judge = new Judge(_plan);
        Report = new Report(_plan);
    }

    public ScenarioSpecification Scenario { get; }

    /// <summary>Takes the judgements, which give the verdict.</summary>
    public Judge Judge { get; }

    /// <summary>Takes the plots and comparisons, which do not.</summary>
    public Report Report { get; }

    /// <summary>For the host that runs the step definitions.</summary>
    public PlanBuilder Plan => _plan;

    /// <summary>
    /// Runs what has been declared so far, for a lab's own step, which may work equipment of its own at once. Gives the reason
    /// if the scenario cannot go on.
    /// </summary>
    public Func<Stop?> CatchUp { get; init; } = () => null;

    // What holds for the whole scenario

    /// <summary>Sets a parameter for every later call of a function that has it.</summary>
    public void Set(params Setting[] settings) => Array.ForEach(settings, _plan.Set);

    /// <summary>Tells later steps something that is the same in every trial, such as a channel plan.</summary>
    public void SetUp<T>(T fact)
        where T : class, IFact => _plan.SetUp(fact);

    public T SetUpOf<T>()
        where T : class, IFact => FindSetUp<T>() ?? throw new InputException(T.WhenMissing);

    public T? FindSetUp<T>()
        where T : class, IFact => _plan.FindSetUp<T>();

    /// <summary>States a condition. The scenario is refused unless a later step takes it up.</summary>
    /// <param name="use">What would, as in "no later step plays the signal".</param>
    public void State<T>(T condition, string use)
        where T : class, IFact => _plan.State(condition, use);

    /// <summary>The latest condition of a kind, for a step that applies it.</summary>
    public T? TakeUp<T>()
        where T : class, IFact => _plan.TakeUp<T>();

    /// <summary>A function with the settings as they are now, and then with <paramref name="overrides"/>.</summary>
    public BoundFunction Bind(DeviceFunction function, params Setting[] overrides) => _plan.Bind(function, overrides);

    /// <summary>The same for a name and settings such as <c>M=8, auto=off</c>, as a user wrote them.</summary>
    public BoundFunction Bind(string function, string settings) => Bind(_catalog.Function(function), Setting.ParseList(settings));

    public GoldenVector Golden(string name)
    {
        var vector = GoldenVector.Find(name, Scenario);
        _recorder.Used(vector.Record);
        return vector;
    }

    /// <summary>Tells the user of something harmless in this step that has no effect.</summary>
    public void Warn(string warning) => _recorder.Circumstances.Warn($"{_recorder.Circumstances.PlaceOf(_plan.Step)}: {warning}");

    // Stimuli

    /// <summary>Makes a new stimulus. It is not shown the earlier one, which it replaces.</summary>
    public void Stimulate(Func<Trial, Stimulus> make)
    {
        int[] replacedSteps = _plan.UnsentSteps();
        Add(Role.Stimulus, (trial, scope) =>
        {
            var stimulus = make(trial with { StimulusIfAny = null });

            // A scenario may state the data in one step, and the signal that carries it in the next.
            bool takesData = stimulus is { Data: null, Signal: not MessageStream } && !trial.HasAnswer;
            if (takesData && trial.StimulusIfAny?.Data is { } data)
            {
                return trial with { StimulusIfAny = stimulus with { Data = data } };
            }

            foreach (int step in replacedSteps)
            {
                scope.Recorder.Circumstances.NotApplied(step, "has no effect, since a later step makes a new stimulus");
            }

            return trial with { StimulusIfAny = stimulus };
        });
    }

    /// <summary>Goes on building the stimulus.</summary>
    public void Refine(Func<Stimulus, Trial, Stimulus> change) => ChangeStimulus(Role.Refinement, change);

    /// <summary>The reference runs a function on the stimulus, and its output is the new signal.</summary>
    public void ReferenceRuns(BoundFunction function) =>
        Refine((stimulus, trial) => stimulus with { Signal = trial.Reference(function.On(stimulus.Signal)) });

    public void ReferenceRuns(DeviceFunction function, params Setting[] overrides) => ReferenceRuns(Bind(function, overrides));

    /// <summary>The device's output becomes the signal, as for a channel after a transmitter.</summary>
    public void FeedBack() => Add(Role.Feedback, (trial, _) =>
        trial with { StimulusIfAny = trial.Answer.Stimulus with { Signal = trial.Answer.Output } });

    // Impairments

    public void Impair(Func<Stimulus, Trial, Stimulus> change) => ChangeStimulus(Role.Impairment, change);

    /// <param name="add">Must use the level that it is given, which in a sweep is not <paramref name="level"/>.</param>
    public void AddNoise(NoiseLevel level, Func<Stimulus, NoiseLevel, Trial, Stimulus> add) =>
        _plan.Add(new NoiseStage(_plan.Step, level, add));

    // Calls

    /// <summary>The usual When step: the device runs a function on the stimulus.</summary>
    public void DeviceRuns(BoundFunction function) => Call((trial, device) => device.Run(function.On(trial.Stimulus.ForDevice)));

    public void DeviceRuns(DeviceFunction function, params Setting[] overrides) => DeviceRuns(Bind(function, overrides));

    /// <summary>Hands the stimulus to the device in any other way, in one call or in many.</summary>
    public void Call(Func<Trial, Device, Answer> call) =>
        Add(Role.Call, (trial, scope) => trial.Adding(call(trial, new Device(scope, trial, _plan.ComparesExactly))));

    /// <summary>Calls the device with an input of the step's own. It is not shown the stimulus.</summary>
    public void Query(Func<Trial, Device, Answer> call) => Add(Role.Query, (trial, scope) =>
    {
        var bare = trial with { StimulusIfAny = null };
        return trial.Adding(call(bare, new Device(scope, bare, _plan.ComparesExactly)));
    });

    /// <summary>An ideal receiver takes the stimulus, which is the device's signal after <see cref="FeedBack"/> and a channel.</summary>
    public void Receive(Func<Stimulus, Trial, DataStream> receive) =>
        Call((trial, _) => trial.Answer.WithStimulus(trial.Stimulus).WithOutput(receive(trial.Stimulus, trial)));

    /// <summary>Puts what is to be judged, such as one field or the decoded bits, in the place of the latest answer.</summary>
    public void Interpret(Func<Answer, Trial, Answer> interpret) => Add(Role.Interpretation, (trial, _) =>
        trial.WithLatest(interpret(trial.Answer, ScenarioPlan.AsJudged(trial))));

    // Actions

    /// <summary>Works equipment.</summary>
    public void Act(Action<Trial, ScenarioScope> work) => AddWork(Role.Action, (trial, scope) =>
    {
        work(trial, scope);
        return trial;
    });

    /// <summary>Works equipment, and leaves what it found among the trial's observations.</summary>
    /// <param name="role">An action that sends the stimulus has the role of a call.</param>
    public void Observe<T>(Func<Trial, ScenarioScope, T> work, Role role = Role.Action)
        where T : class, IFact =>
        AddWork(role, (trial, scope) => trial with { Observations = trial.Observations.With(work(trial, scope)) });

    /// <summary>Arranges, before any step is run, for something to be undone on every way out of the scenario.</summary>
    public void Afterwards(Action<ScenarioScope> arrange) => _plan.Add(new Undoing(_plan.Step, arrange));

    /// <summary>Ends the scenario as <c>not-tested</c>, before any call, unless the function's streams pass unchanged.</summary>
    public void RequireDigitalRoute(BoundFunction function) => Add(Role.Action, (trial, scope) =>
    {
        Require.Digital(scope.Equipment.RouteFor(function.Function, function.Arguments));
        return trial;
    });

    private void AddWork(Role role, Func<Trial, ScenarioScope, Trial> apply)
    {
        _plan.WorksEquipment = true;
        Add(role, apply);
    }

    private void ChangeStimulus(Role role, Func<Stimulus, Trial, Stimulus> change) =>
        Add(role, (trial, _) => trial with { StimulusIfAny = change(trial.Stimulus, trial) });

    private void Add(Role role, Func<Trial, ScenarioScope, Trial> apply) => _plan.Add(new Move(_plan.Step, role, apply));
}
