using TestBench.Drivers;
using TestBench.Engine.Statistics;
using TestBench.Engine.Text;
using TestBench.StepDefinitions.Specifications;

namespace TestBench.StepDefinitions.Running;

/// <summary>
/// What the steps of one scenario share: the device, the reference, the settings and the trials.
/// Given and When steps do their work inside <see cref="Do"/>, so that the bench can repeat it with fresh random values.
/// </summary>
internal sealed class Bench
{
    private readonly List<Action<Trial>> _recipe = [];
    private readonly List<Trial> _trials = [];
    private readonly Dictionary<string, string> _settings = [];
    private readonly Dictionary<string, IModem> _references = [];
    private Func<FunctionCall, DataStream>? _standIn;
    private StepSpecification? _lateStep;
    private bool _judgedFirstAlone;
    private int _trialsMade;

    public Bench(RunContext run, DeviceUnderTest device, ScenarioSpecification scenario)
    {
        (Run, Device, Scenario) = (run, device, scenario);
        Record = new ScenarioRecorder(run, scenario);
        _trials.Add(NewTrial(++_trialsMade));
    }

    public RunContext Run { get; }

    /// <summary>For steps that work an instrument. Functions go through <see cref="CallDevice"/>.</summary>
    public DeviceUnderTest Device { get; }

    public ScenarioSpecification Scenario { get; }

    /// <summary>Takes the measurements, comparisons and plots.</summary>
    public ScenarioRecorder Record { get; }

    /// <summary>The first trial, which in most scenarios is the only one.</summary>
    public Trial Trial => _trials[0];

    /// <summary>How many trials the scenario asks for.</summary>
    public int TrialCount { get; set; } = 1;

    /// <summary>All trials that the scenario asks for. Those not yet made are made now.</summary>
    public IReadOnlyList<Trial> Trials
    {
        get
        {
            while (_trials.Count < TrialCount)
            {
                _trials.Add(ExtraTrial());
            }

            return _trials;
        }
    }

    /// <summary>Does part of a trial, now and in every repetition.</summary>
    public void Do(Action<Trial> work)
    {
        var (stimulus, output, reads, calls) = (Trial.SignalIfAny, Trial.OutputIfAny, Trial.SignalReads, Trial.Exchanges.Count);
        _recipe.Add(work);
        _trials.ForEach(work);

        // The stimulus has reached the device, or a reference receiver that judges the device's signal through a channel.
        if (Trial.Exchanges.Count > calls || (Trial.SignalReads > reads && !ReferenceEquals(output, Trial.OutputIfAny)))
        {
            _lateStep = null;
        }
        else if (!ReferenceEquals(stimulus, Trial.SignalIfAny))
        {
            AwaitCall();
        }
    }

    /// <summary>For a step that cannot judge several trials. A scenario that asks for more is then an error.</summary>
    public void JudgeFirstTrialAlone() => _judgedFirstAlone = true;

    /// <summary>One more trial, for a sequential test. The bench does not keep it.</summary>
    public Trial ExtraTrial() => TrialNumbered(++_trialsMade);

    /// <summary>A trial depends only on the seed, the scenario and its number, so any bench can make any of them.</summary>
    public Trial TrialNumbered(int number)
    {
        var trial = NewTrial(number);
        _recipe.ForEach(work => work(trial));
        return trial;
    }

    /// <summary>For a comparison: one more trial with something else, such as the prior art, in the device's place.</summary>
    public Trial TrialWith(Func<FunctionCall, DataStream> standIn)
    {
        _standIn = standIn;
        try
        {
            return ExtraTrial();
        }
        finally
        {
            _standIn = null;
        }
    }

    /// <summary>Sets a parameter for every later call of a function that has it.</summary>
    public void Set(string name, object value)
    {
        string[] known =
        [
            .. Run.Catalog.Functions.Where(function => Scenario.Suite is null || function.Suite == Scenario.Suite)
                .SelectMany(function => function.Parameters, (_, parameter) => parameter.Name).Distinct(),
        ];
        _settings[name] = known.Contains(name)
            ? FormattableString.Invariant($"{value}")
            : throw new InputException(Spelling.Unknown("setting", name, known));
        AwaitCall();
    }

    /// <summary>
    /// A function with the settings as they are now, and with <paramref name="overrides"/> such as <c>M=8, auto=off</c>.
    /// </summary>
    public BoundFunction Function(string name, string overrides = "")
    {
        var function = Run.Catalog.Function(name);
        var settings = _settings.Where(setting => function.Parameters.Any(parameter => parameter.Name == setting.Key));
        return new BoundFunction(function, function.Bind([.. settings, .. Settings.Parse(overrides)]));
    }

    /// <summary>The usual When step: the device runs a function on the stimulus.</summary>
    public void DeviceRuns(string name, string overrides = "")
    {
        var function = Function(name, overrides);
        Do(trial => CallDevice(trial, function.With(trial.Signal)));
    }

    /// <summary>
    /// The usual Given step: the reference runs a function on the stimulus, and its output is the new stimulus.
    /// </summary>
    public void ReferenceRuns(string name, string overrides = "")
    {
        var function = Function(name, overrides);
        Do(trial => trial.Signal = CallReference(function.With(trial.Signal)));
    }

    /// <summary>Calls the device under test; its answer becomes the trial's output.</summary>
    public DataStream CallDevice(Trial trial, FunctionCall call)
    {
        Run.Cancellation.ThrowIfCancellationRequested();
        Record.Called(call, RouteOf(call));
        trial.Output = _standIn?.Invoke(call) ?? Device.Call(call, Run.Cancellation);
        trial.Exchanges.Add(new Exchange(call, trial.Output));
        return trial.Output;
    }

    /// <summary>Calls the fault-free reference, for a stimulus or an expected value.</summary>
    public DataStream CallReference(FunctionCall call)
    {
        string suite = call.Function.Suite;
        if (!_references.TryGetValue(suite, out var reference))
        {
            _references[suite] = reference = Run.Catalog.CreateModem(suite);
        }

        return reference.Run(call).WithDefaultRate(call.OutputType.SampleRateHz);
    }

    /// <summary>
    /// Calls the reference on something that the device made. If the reference refuses it, the device is wrong.
    /// </summary>
    public DataStream ReferenceReads(FunctionCall call)
    {
        try
        {
            return CallReference(call);
        }
        catch (InputException e)
        {
            throw new WrongAnswerException($"the reference cannot read the device's output: {e.Message}", e);
        }
    }

    public Route RouteOf(FunctionCall call) => Device.RouteFor(call.Function, call.Arguments);

    /// <summary>Ends the scenario as <c>not-tested</c> unless the device's last call passed its streams unchanged.</summary>
    public void RequireDigitalRoute() =>
        RequireDigitalRoute(new BoundFunction(Trial.LastCall.Function, Trial.LastCall.Arguments));

    /// <summary>The same before any call, which saves the air time.</summary>
    public void RequireDigitalRoute(BoundFunction function)
    {
        if (Device.RouteFor(function.Function, function.Arguments) is { Digital: false } route)
        {
            throw new NotTestedException(
                $"this scenario judges raw samples, which the route {route.Description} does not preserve");
        }
    }

    public GoldenVector Golden(string name)
    {
        var vector = GoldenVector.Find(name, Scenario);
        Record.Used(vector.Record);
        return vector;
    }

    /// <summary>Closes the scenario with the exception that stopped it, if one did.</summary>
    public ScenarioOutcome Finish(Exception? stop) => Record.Finish(stop ?? Unmet(), Trial);

    // What the scenario states and the device was never put to.
    private InputException? Unmet() =>
        _lateStep is { } late
            ? new($"'{late.Text}' (line {late.Line}) comes after the last call of the device, and so never reaches it")
            : _trials.Count < TrialCount || (_judgedFirstAlone && TrialCount > 1)
                ? new($"the scenario asks for {TrialCount} trials, but a step of it judges only the first")
                : null;

    // A condition that is set after the device has answered needs another call. Some Given steps may be written as When.
    private void AwaitCall()
    {
        if (Trial.Exchanges.Count > 0 && Record.Step is { Kind: not StepKind.Then } step
            && StepVocabulary.Matches(step with { Kind = StepKind.Given }).Any(phrase => phrase.Serves(Scenario.Suite)))
        {
            _lateStep ??= step;
        }
    }

    private Trial NewTrial(int number)
    {
        Run.Cancellation.ThrowIfCancellationRequested();
        return new Trial(number, new SeededRandom(Run.Seed, $"{Scenario.Id}/{number}"));
    }
}

/// <summary>A function and its arguments, ready for an input.</summary>
internal sealed record BoundFunction(DeviceFunction Function, Arguments Arguments)
{
    public FunctionCall With(DataStream input) => new(Function, Arguments, input);
}
