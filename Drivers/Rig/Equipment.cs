using TestBench.Drivers.Instruments;
using TestBench.Engine.Functions;
using TestBench.Engine.Text;

namespace TestBench.Drivers.Rigs;

/// <summary>One entry of the rig's <c>equipment</c>.</summary>
internal sealed class Equipment
{
    private readonly Func<Instrument> _create;

    public Equipment(RigValue entry, IReadOnlyList<Driver> drivers, FunctionCatalog catalog)
    {
        Name = entry.Key;
        Driver = entry.Required("driver").Choice(drivers.Select(known => known.Name));
        var driver = drivers.First(known => known.Name == Driver);
        entry.AllowKeys(["driver", "simulated", "calibration", .. driver.Settings.Select(setting => setting.Key)]);
        foreach (var setting in driver.Settings.Where(setting => setting.Required))
        {
            entry.Required(setting.Key);
        }

        Calibration = entry["calibration"] is { } calibration ? Calibration.Read(calibration) : null;
        _create = () => driver.Create(entry, catalog);
        Prototype = _create();
        Simulated = Prototype.Simulated | (entry["simulated"]?.Flag() ?? false);
    }

    public string Name { get; }

    public string Driver { get; }

    public Calibration? Calibration { get; }

    /// <summary>
    /// The driver or the rig says so, or the equipment has identified itself as one of our simulators.
    /// Read it after the equipment has been identified.
    /// </summary>
    public bool Simulated { get; private set; }

    /// <summary>An instrument that is never opened. It shows what the equipment can do.</summary>
    public Instrument Prototype { get; }

    public static Equipment Named(RigValue name, IReadOnlyList<Equipment> equipment) =>
        equipment.FirstOrDefault(item => item.Name == name.Text())
        ?? throw name.Error(Spelling.Unknown("equipment", name.Text(), equipment.Select(item => item.Name)));

    public Instrument CreateInstrument() => _create();

    public void MarkSimulated() => Simulated = true;
}
