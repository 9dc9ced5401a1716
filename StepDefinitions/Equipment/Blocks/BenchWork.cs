using TestBench.Drivers.Instruments.Radio;
using TestBench.Drivers.Instruments.Supplies;
using TestBench.Drivers.Routing;
using TestBench.Runner.Execution;

namespace TestBench.StepDefinitions.Equipment.Blocks;

/// <summary>What a Then step has had instruments find.</summary>
internal sealed record Findings(params IReadOnlyList<Figure> Figures) : IFact
{
    public static string WhenMissing => "no instrument has measured the device";

    public IReadOnlyList<Plot> Plots { get; init; } = [];
}

/// <summary>What the steps that work equipment share. Each use of equipment is recorded, with its conditions.</summary>
internal static class BenchWork
{
    /// <summary>Has instruments measure the device at this point of each trial, and judges the worst of what they find.</summary>
    public static void Measure(this Bench bench, Func<Trial, ScenarioScope, Findings> measure)
    {
        bench.Observe(measure, Role.Measurement);
        bench.Judge.WorstOfEach(trial => trial.Observations.Get<Findings>().Figures);
        bench.Report.Plots(trial => trial.Observations.Get<Findings>().Plots);
    }

    public static Handle<ISupply> Supply(this ScenarioScope scope) =>
        scope.Equipment.Workbench.Only<ISupply>("supply (scpi-supply)");

    public static void Condition(this ScenarioScope scope, string name, string value) =>
        scope.Recorder.Circumstances.AddCondition(name, value);

    public static void Tuned(this ScenarioScope scope, double carrierHz)
    {
        var carrier = Drivers.Routing.Condition.Carrier(carrierHz);
        scope.Condition(carrier.Name, carrier.Value);
    }

    /// <summary>Call it after the use, since equipment may show only by its answer that it is simulated.</summary>
    public static void Used<TRole>(this ScenarioScope scope, Handle<TRole> equipment, string operation)
        where TRole : class
    {
        scope.Recorder.Called($"bench/{operation}", "", new Route(equipment.Name, equipment.Simulated, Digital: true));

        // The supply may stand as the rig or an earlier scenario has left it.
        foreach (var supply in scope.Equipment.Workbench.All<ISupply>().Where(supply => supply.Role.IsOn is not null))
        {
            var state = supply.Role;
            string limit = $"{state.LimitAmperes * 1e3:0.###} mA";
            scope.Condition(supply.Name, state.IsOn == true ? $"{state.Volts:0.###} V, limited to {limit}" : "off");
        }
    }

    public static void UsedRf<TRole>(this ScenarioScope scope, Handle<TRole> instrument, string operation, bool transmits)
        where TRole : class, IRfInstrument
    {
        var path = instrument.Role.Path;
        scope.Tuned(path.CarrierHz!.Value);
        scope.Used(instrument, operation);
        scope.Condition($"{instrument.Name} loss", $"{path.LossDb} dB{(path.HasFlatLoss ? "" : " at the carrier, by table")}");
        foreach (var (name, value) in instrument.Role.Conditions(transmits))
        {
            scope.Condition($"{instrument.Name} {name}", value);
        }
    }

    public static TimeSpan Duration(double seconds)
    {
        Guard.That(seconds is > 0 and <= 86_400, "a time lies above 0 and at most at a day");
        return TimeSpan.FromSeconds(seconds);
    }

    /// <summary>Such as 12.5 kHz or 851 MHz.</summary>
    public static string InWords(double hertz) => Math.Abs(hertz) switch
    {
        >= 1e6 => $"{hertz / 1e6:0.######} MHz",
        >= 1e3 => $"{hertz / 1e3:0.###} kHz",
        _ => $"{hertz:0.#} Hz",
    };
}
