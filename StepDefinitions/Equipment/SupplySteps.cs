using TestBench.Drivers.Instruments.Supplies;
using TestBench.Drivers.Transports;
using TestBench.StepDefinitions.Equipment.Blocks;

namespace TestBench.StepDefinitions.Equipment;

/// <summary>The device's power supply.</summary>
[Binding]
internal sealed class SupplySteps(Bench bench)
{
    private const string Gives = $"the supply gives {Number} V";
    private const string Limits = $"the supply is limited to {Number} mA";
    private const string Cycles = $"the supply is switched off for {Number} s";
    private const string SwitchesOff = "the supply is switched off";

    [Given(Gives)]
    [When(Gives)]
    [Then(Gives)]
    public void Give(double voltage) => Work((supply, stop) => supply.Give(voltage, stop));

    [Given(Limits)]
    [When(Limits)]
    public void LimitCurrent(double current)
    {
        Guard.Positive(current, "current limit");
        Work((supply, stop) => supply.LimitCurrent(current / 1e3, stop));
    }

    [Given(SwitchesOff)]
    [When(SwitchesOff)]
    [Then(SwitchesOff)]
    public void SwitchOff() => Work((supply, stop) => supply.SwitchOff(stop));

    [Given(Cycles)]
    [When(Cycles)]
    [Then(Cycles)]
    public void Cycle(double time)
    {
        var duration = BenchWork.Duration(time);
        Work((supply, stop) =>
        {
            Guard.That(supply.IsOn == true, "the supply is not on; begin with 'Given the supply gives 3.3 V'");
            supply.SwitchOff(stop);
            Deadline.Sleep(duration, stop);
            supply.Give(supply.Volts, stop);
        });
        bench.Act((_, scope) => scope.Condition("power cycle", $"{time} s off"));
    }

    [Then($"the supply current is {Bounds} mA")]
    public void Current(Limit limit) => bench.Measure((trial, scope) =>
    {
        var supply = scope.Supply();
        var amperes = supply.Use((role, stop) => role.MeasureAmperes(stop), trial.Cancellation);
        scope.Used(supply, "supply");

        // The supply cannot give more than its limit, so a bound above that shows nothing.
        var reading = Reading.Of(amperes * 1e3) with { Possible = Limit.Between(0, 1e3 * supply.Role.LimitAmperes) };
        return new Findings(new Figure("supply current", "mA", limit, reading));
    });

    private void Work(Action<ISupply, CancellationToken> work) => bench.Act((trial, scope) =>
    {
        var supply = scope.Supply();
        supply.Use(work, trial.Cancellation);
        scope.Used(supply, "supply");
    });
}
