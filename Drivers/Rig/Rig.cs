using TestBench.Drivers.Instruments.Devices;
using TestBench.Engine;
using TestBench.Engine.Functions;
using TestBench.Engine.Text;

namespace TestBench.Drivers.Rigs;

/// <summary>
/// A checked <c>benchrig.json</c>: the lab, the device, the equipment and the routes. Loading touches no equipment.
/// </summary>
internal sealed class Rig
{
    private const string SimulatedRig =
        """{ "equipment": { "simulated": { "driver": "simulated" } }, "functions": { "*": "simulated" } }""";

    private readonly RigValue _root;
    private readonly FunctionCatalog _catalog;
    private readonly Binding[] _bindings;

    private Rig(RigValue root, string? path, FunctionCatalog catalog, string? injectedFault = null)
    {
        (_root, _catalog, Path, InjectedFault) = (root, catalog, path, injectedFault);
        root.AllowKeys(
            "$schema", "lab", "device", "unit", "customer", "certificate", "suites", "assemblies", "secrets", "equipment",
            "functions");
        Extensions = new RigExtensions(root, catalog);
        Lab = ReadTexts(root["lab"]);
        Device = ReadTexts(root["device"]);
        Customer = ReadTexts(root["customer"]);
        Secrets = [.. (root["secrets"]?.Members() ?? []).Select(entry => new NamedSecret(entry))];
        Certificate = new CertificateSettings(root["certificate"]);
        Equipment = [.. (root["equipment"]?.Members() ?? []).Select(entry => new Equipment(entry, Extensions.Drivers, Catalog))];
        Unit = new UnitSettings(root["unit"], Equipment);
        _bindings = [.. (root["functions"]?.Members() ?? []).Select(entry => new Binding(entry, Equipment, Catalog))];
        var mayTie = _bindings.GroupBy(binding => binding.Specificity).SelectMany(equals => equals.Skip(1));
        foreach (var function in mayTie.SelectMany(binding => binding.Functions))
        {
            CheckRoute(function);
        }
    }

    /// <summary>The file as the user named it; null for the built-in simulated rig.</summary>
    public string? Path { get; }

    /// <summary>The fault of the simulated device, from <see cref="WithFault"/> or from the file.</summary>
    public string? Fault =>
        InjectedFault ?? SimulatedDevices.Select(device => device.Fault).FirstOrDefault(fault => fault is not null);

    /// <summary>The fault that replaces whatever the file gives its simulated devices.</summary>
    public string? InjectedFault { get; }

    public IReadOnlyDictionary<string, string> Lab { get; }

    public IReadOnlyDictionary<string, string> Device { get; }

    public IReadOnlyDictionary<string, string> Customer { get; }

    public UnitSettings Unit { get; }

    public CertificateSettings Certificate { get; }

    public IReadOnlyList<NamedSecret> Secrets { get; }

    public RigExtensions Extensions { get; }

    /// <summary>The functions that the rig was loaded with, and those that it adds.</summary>
    public FunctionCatalog Catalog => Extensions.Catalog;

    /// <summary>Equal for rigs that bind the same functions to the same kinds of equipment.</summary>
    public string Layout => string.Join(',', Equipment.Select(item => $"{item.Name}:{item.Driver}")) + _root["functions"]?.Raw;

    /// <summary>The JSON as it was loaded.</summary>
    public string Text => _root.Raw;

    public string TextWithoutSecrets => RigSecrets.RemoveFrom(_root);

    public IReadOnlyList<Equipment> Equipment { get; }

    /// <summary>Nothing outside this process takes part, so scenarios may run side by side.</summary>
    public bool RunsInProcess => SimulatedDevices.Count() == Equipment.Count;

    private IEnumerable<SimulatedDevice> SimulatedDevices => Equipment.Select(item => item.Prototype).OfType<SimulatedDevice>();

    public static Rig Load(string path, FunctionCatalog catalog) =>
        new(RigParser.Parse(TextFile.Read(path, InputLimits.DescriptionBytes), path), path, catalog);

    /// <summary>Looks at the text alone, since loading a rig runs the assemblies that it names.</summary>
    public static bool HoldsOnlyTheSimulator(string path)
    {
        try
        {
            var equipment = RigParser.Parse(TextFile.Read(path, InputLimits.DescriptionBytes), path)["equipment"]?.Members();
            return equipment?.All(item => item["driver"]?.Raw == "simulated") == true;
        }
        catch (InputException)
        {
            return false;
        }
    }

    /// <summary>A rig that is in no file. Its paths are relative to the current folder.</summary>
    public static Rig Parse(string json, FunctionCatalog catalog) => new(RigParser.Parse(json, "benchrig.json"), null, catalog);

    public static Rig Simulated(FunctionCatalog catalog) => Parse(SimulatedRig, catalog);

    public Rig WithFault(string fault)
    {
        _catalog.CheckFault(fault);
        return SimulatedDevices.Any()
            ? new Rig(_root, Path, _catalog, fault)
            : throw new InputException($"{Path}: a fault needs equipment with the driver 'simulated', and this rig has none");
    }

    /// <summary>The most specific binding that matches; null if none does.</summary>
    public Binding? BindingFor(DeviceFunction function) =>
        _bindings.Where(binding => binding.Matches(function)).MaxBy(binding => binding.Specificity);

    private static Dictionary<string, string> ReadTexts(RigValue? section) =>
        (section?.Members() ?? []).ToDictionary(member => member.Key, member => member.Text());

    private void CheckRoute(DeviceFunction function)
    {
        if (BindingFor(function) is { } best && _bindings.FirstOrDefault(
            other => other != best && other.Specificity == best.Specificity && other.Matches(function)) is { } rival)
        {
            throw rival.Entry.Error(
                $"'{rival.Pattern}' and '{best.Pattern}' match {function.Name} equally well; bind it by its full name");
        }
    }
}
