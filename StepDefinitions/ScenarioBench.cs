using TestBench.Engine.Statistics;
using TestBench.StepDefinitions.Shared;

namespace TestBench.StepDefinitions;

/// <summary>
/// The bench as a lab's own steps see it. Take it in the constructor of a SpecFlow <c>[Binding]</c> class. The steps
/// then mix with the built-in ones, also with "the test is run 10 times".
/// </summary>
public sealed class ScenarioBench
{
    private readonly Bench _bench;

    internal ScenarioBench(Bench bench) => _bench = bench;

    /// <summary>Makes the stimulus. Bits also become the data against which bit errors are counted.</summary>
    /// <param name="make">Called once for each trial. Draw on the random source given, so that a seed repeats the run.</param>
    public void SetStimulus(Func<SeededRandom, DataStream> make) => _bench.Do(trial =>
    {
        trial.Signal = make(trial.Random);
        if (trial.Signal is BitStream data)
        {
            trial.Data = data.Bits;
        }
    });

    /// <summary>Replaces the stimulus with what a channel makes of it.</summary>
    public void ChangeStimulus(Func<DataStream, SeededRandom, DataStream> change) =>
        _bench.Do(trial => trial.Signal = change(trial.Signal, trial.Random));

    /// <summary>Has the device run a function on the stimulus.</summary>
    /// <param name="settings">Such as <c>M=8, auto=off</c>.</param>
    public void RunDevice(string function, string settings = "") => _bench.DeviceRuns(function, settings);

    /// <summary>Judges a figure of the device's last answer against a limit, and records that of the worst trial.</summary>
    /// <param name="figure">From the input that the device was given and its output. NaN fails.</param>
    /// <param name="uncertainty">Expanded, at k = 2, in the figure's unit; zero for an exact figure.</param>
    public void Measure(
        string name, string unit, Func<DataStream, DataStream, double> figure, double? min = null, double? max = null,
        double uncertainty = 0)
    {
        var limit = min is null && max is null
            ? throw new InputException($"the measurement '{name}' has no limit")
            : new Limit(min, max);
        if (!(uncertainty >= 0))
        {
            throw new InputException($"the measurement '{name}' has an uncertainty of {uncertainty}; it must be 0 or more");
        }

        var (trial, (value, _)) = _bench.Worst(limit, trial => (figure(trial.LastCall.Input, trial.Output), null));
        _bench.Record.Measure(
            name, value, unit, limit, uncertainty > 0 ? Uncertainty.Expanded(value, uncertainty) : null, trial: trial);
    }
}
