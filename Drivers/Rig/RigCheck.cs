using TestBench.Drivers.Instruments;
using TestBench.Drivers.Instruments.Bluetooth;
using TestBench.Drivers.Instruments.Cards;
using TestBench.Drivers.Instruments.Consoles;
using TestBench.Drivers.Instruments.Radio;
using TestBench.Drivers.Instruments.SmartCards;
using TestBench.Drivers.Instruments.Supplies;
using TestBench.Drivers.Routing;
using TestBench.Engine.Functions;

namespace TestBench.Drivers.Rigs;

internal enum Health
{
    Good,

    /// <summary>A run will work, and its report will carry a caveat.</summary>
    Doubtful,
    Broken,
}

internal sealed record RigFinding(Health Health, string Text);

/// <summary>Finds what would stop a run, without calling any function. One broken instrument does not hide the next.</summary>
internal static class RigCheck
{
    public static IEnumerable<RigFinding> Run(Rig rig, FunctionCatalog catalog, CancellationToken cancel)
    {
        using var device = new DeviceUnderTest(rig);
        foreach (var berth in device.Berths)
        {
            var reached = Reach(berth, cancel);
            yield return reached;
            foreach (var function in reached.Health == Health.Good ? Missing(rig, catalog, berth) : [])
            {
                yield return new(Health.Broken, $"{berth.Equipment.Name}: it does not list {function.Name}; "
                    + "add that function to its firmware, or take it out of 'functions'");
            }

            if (berth.Instrument is IRfInstrument tester && rig.Equipment.Any(item => item.Prototype is DtmDevice))
            {
                foreach (string miss in TestModeRoute.AccuracyMisses(tester))
                {
                    yield return new(Health.Doubtful, $"{berth.Equipment.Name}: for Bluetooth LE, {miss}");
                }
            }

            if (berth.Equipment.Calibration is { } calibration && calibration.Due < DateOnly.FromDateTime(DateTime.UtcNow))
            {
                yield return new(Health.Doubtful, $"{berth.Equipment.Name}: its calibration ran out on {calibration.Due:O}");
            }
        }

        if (rig.Equipment.Count == 0)
        {
            yield return new(Health.Doubtful, "the rig has no equipment, so only the operator's steps can be tested");
        }
        else if (catalog.Functions.All(function => rig.BindingFor(function)?.In is null)
            && !rig.Equipment.Any(item => item.Prototype is ICommandTarget or ISupply or IRfInstrument)
            && !rig.Equipment.Any(item => item.Prototype is CardReader or ISmartCardReader))
        {
            yield return new(Health.Broken, "the rig binds no function, so nothing can be tested; 'testbench list' names them");
        }

        foreach (var secret in rig.Secrets)
        {
            if (secret.TryRead(out string problem) is null)
            {
                yield return new(Health.Doubtful, problem);
            }
        }

        foreach (string failure in device.Close())
        {
            yield return new(Health.Broken, failure);
        }
    }

    private static RigFinding Reach(Berth berth, CancellationToken cancel)
    {
        try
        {
            return new(Health.Good, $"{berth.Equipment.Name} ({berth.Equipment.Driver}): {berth.Identify(cancel)}");
        }
        catch (BenchException e)
        {
            return new(Health.Broken, e.Message);
        }
    }

    // Under a wildcard, a device need only answer for what it lists.
    private static IEnumerable<DeviceFunction> Missing(Rig rig, FunctionCatalog catalog, Berth berth) =>
        from function in catalog.Functions
        where rig.BindingFor(function) is { HasWildcard: false } binding
            && (binding.In == berth.Equipment || binding.Out == berth.Equipment)
            && berth.Instrument is IFunctionDevice device && !device.Offers(function)
        select function;
}
