using TestBench.Engine.Text;

namespace TestBench.Runner.Steps;

/// <summary>Collects what the steps of one scenario declare, in their order.</summary>
internal sealed class PlanBuilder(FunctionCatalog catalog, ScenarioSpecification scenario)
{
    private readonly List<Stage> _stages = [];
    private readonly List<SettingUse> _settings = [];
    private readonly List<int> _setUpSteps = [];
    private readonly List<int> _conditionSteps = [];
    private readonly List<Undoing> _undoings = [];
    private readonly List<PendingCondition> _pending = [];
    private Facts _setUp = Facts.None;
    private bool _isLocked;

    // This builds the suite before any of its steps runs. Its static fields refer to each other, and must be set in that order.
    private readonly DeviceFunction[] _functionsOfSuite =
        scenario.Suite is null ? [] : [.. catalog.FunctionsStartingWith($"{scenario.Suite}/")];

    /// <summary>The index of the step that is being declared; −1 before the first.</summary>
    public int Step { get; private set; } = -1;

    public int TrialCount { get; private set; } = 1;

    public ErrorRateCurve? Theory { get; set; }

    /// <summary>Some step compares an answer value by value, or may do so.</summary>
    public bool ComparesExactly { get; set; }

    /// <summary>Some step works equipment in another way than by calling a device function.</summary>
    public bool WorksEquipment { get; set; }

    public bool HasStimulus => _stages.Exists(stage => stage is Move { Role: Role.Stimulus or Role.Feedback });

    /// <summary>Whether the stimulus that is being built has had noise added.</summary>
    public bool HasUnsentNoise =>
        _stages.OfType<Move>().Reverse().TakeWhile(move => move.Role is not (Role.Stimulus or Role.Feedback or Role.Call))
            .Any(move => move is NoiseStage);

    /// <summary>The earlier steps that have built a stimulus which no call has been given yet.</summary>
    public int[] UnsentSteps() =>
    [
        .. from move in _stages.OfType<Move>().Reverse().TakeWhile(move => move.Role != Role.Call)
           where move.BuildsStimulus && move.Step != Step
           select move.Step,
    ];

    /// <summary>For a call that takes only the data of the stimulus, and not its signal.</summary>
    public void RefuseUnsentImpairments(string why)
    {
        var unsent = _stages.OfType<Move>().Reverse().TakeWhile(move => move.Role != Role.Call);
        if (unsent.FirstOrDefault(move => move.Role == Role.Impairment) is { } lost)
        {
            throw new InputException($"line {scenario.Steps[lost.Step].Line} never reaches the device, since {why}");
        }
    }

    /// <summary>Every step sees all trials, so the largest count that any asks for serves them all.</summary>
    public void RequireTrials(int count)
    {
        if (count > InputLimits.Trials)
        {
            throw new InputException($"a test may be run at most {InputLimits.Trials} times");
        }

        TrialCount = Math.Max(TrialCount, count);
    }

    public void BeginStep() => Step++;

    public void Add(Stage stage)
    {
        RequireOpen();
        _stages.Add(stage);
    }

    public void Set(Setting setting)
    {
        RequireOpen();
        var functions = scenario.Suite is null ? catalog.Functions : _functionsOfSuite;
        string[] known = [.. functions.SelectMany(function => function.Parameters, (_, parameter) => parameter.Name).Distinct()];
        if (!known.Contains(setting.Name))
        {
            throw new InputException(Spelling.Unknown("setting", setting.Name, known));
        }

        _settings.Add(new SettingUse(Step, setting));
    }

    public BoundFunction Bind(DeviceFunction function, Setting[] overrides)
    {
        RequireOpen();
        var inherited = _settings.Select(use => use.Setting).Reverse().Where(setting => function.HasParameter(setting.Name))
            .ExceptBy(overrides.Select(setting => setting.Name), setting => setting.Name);
        Setting[] settings = [.. inherited, .. overrides];

        // A setting that is made twice alike holds both times.
        var given = settings.Select(setting => $"{setting}").ToHashSet();
        for (int index = 0; index < _settings.Count; index++)
        {
            var use = _settings[index];
            _settings[index] = given.Contains($"{use.Setting}") ? use with { IsBound = true } : use;
        }

        return new BoundFunction(function, Array.ConvertAll(settings, given => function.ParameterNamed(given.Name).Adopt(given)));
    }

    public void SetUp<T>(T fact)
        where T : class, IFact
    {
        RequireOpen();
        _setUp = _setUp.With(fact);
        _setUpSteps.Add(Step);
    }

    /// <summary>Marks a step whose set-up fact is meant for the device, so that it is refused after the last call.</summary>
    public void StatesCondition() => _conditionSteps.Add(Step);

    public T? FindSetUp<T>()
        where T : class, IFact
    {
        RequireOpen();
        return _setUp.Find<T>();
    }

    public void Add(Undoing undoing)
    {
        RequireOpen();
        _undoings.Add(undoing);
        WorksEquipment = true;
    }

    public void State<T>(T condition, string use)
        where T : class, IFact
    {
        SetUp(condition);
        _pending.Add(new PendingCondition(Step, condition, use));
    }

    public T? TakeUp<T>()
        where T : class, IFact
    {
        var condition = FindSetUp<T>();
        _pending.RemoveAll(pending => ReferenceEquals(pending.Fact, condition));
        return condition;
    }

    /// <summary>All that has been declared so far.</summary>
    public ScenarioPlan Snapshot() => new([.. _stages], TrialCount)
    {
        Settings = [.. _settings],
        SetUpSteps = [.. _setUpSteps],
        ConditionSteps = [.. _conditionSteps],
        Theory = Theory,
        Undoings = [.. _undoings],
        PendingConditions = [.. _pending],
    };

    /// <summary>Refuses declarations until the result is disposed of.</summary>
    public IDisposable Lock()
    {
        _isLocked = true;
        return new Unlocker(this);
    }

    // During a trial, the settings and the set-up would be those of the scenario's end, not those of the step.
    private void RequireOpen()
    {
        if (_isLocked)
        {
            throw new InvalidOperationException("A step must use the bench while it is declared, not during a trial.");
        }
    }

    private sealed class Unlocker(PlanBuilder builder) : IDisposable
    {
        public void Dispose() => builder._isLocked = false;
    }
}
