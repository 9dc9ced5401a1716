using System.Runtime.ExceptionServices;
using TestBench.Engine.Measurements;
using TestBench.Engine.Statistics;

namespace TestBench.StepDefinitions;

/// <summary>
/// The bench as a lab's own steps see it. Take it in the constructor of a SpecFlow <c>[Binding]</c> class. The steps
/// then mix with the built-in ones, also with "the test is run 10 times". Each method has done its work when it returns, so a
/// step may work equipment of its own in between.
/// </summary>
public sealed class ScenarioBench
{
    private readonly Bench _bench;

    internal ScenarioBench(Bench bench) => _bench = bench;

    /// <summary>Makes the stimulus. Bits also become the data against which bit errors are counted.</summary>
    /// <param name="make">Called once for each trial. Draw on the random source given, so that a seed repeats the run.</param>
    public void SetStimulus(Func<SeededRandom, DataStream> make)
    {
        _bench.Stimulate(trial => Stimulus.Of(make(trial.Random)));
        CatchUp();
    }

    /// <summary>Replaces the stimulus with what a channel makes of it.</summary>
    public void ChangeStimulus(Func<DataStream, SeededRandom, DataStream> change)
    {
        _bench.Impair((stimulus, trial) => stimulus with { Signal = change(stimulus.Signal, trial.Random) });
        CatchUp();
    }

    /// <summary>Has the device run a function on the stimulus.</summary>
    /// <param name="settings">Such as <c>M=8, auto=off</c>.</param>
    public void RunDevice(string function, string settings = "")
    {
        _bench.DeviceRuns(_bench.Bind(function, settings));
        CatchUp();
    }

    /// <summary>Judges a figure of the device's last answer against a limit, and records that of the worst trial.</summary>
    /// <param name="figure">From the input that the device was given and its output. NaN fails.</param>
    /// <param name="uncertainty">Expanded, at k = 2, in the figure's unit; zero for an exact figure.</param>
    public void Measure(
        string name, string unit, Func<DataStream, DataStream, double> figure, double? min = null, double? max = null,
        double uncertainty = 0)
    {
        Guard.That(min is not null || max is not null, $"the measurement '{name}' has no limit");
        Guard.That(uncertainty >= 0, $"the measurement '{name}' has an uncertainty of {uncertainty}; it must be 0 or more");
        _bench.Judge.Worst(name, unit, new Limit(min, max), trial =>
        {
            double value = figure(trial.Answer.Call.Input, trial.Answer.Output);
            return uncertainty > 0 ? Reading.Of(new Estimate(value, uncertainty)) : Reading.Exact(value);
        });
        CatchUp();
    }

    private void CatchUp()
    {
        if (_bench.CatchUp() is { } halt)
        {
            ExceptionDispatchInfo.Throw(halt.Cause);
        }
    }
}
