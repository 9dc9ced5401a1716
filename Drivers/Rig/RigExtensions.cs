using System.Reflection;
using TestBench.Drivers.Instruments.Devices;
using TestBench.Engine;
using TestBench.Engine.Functions;
using TestBench.Engine.SignalFiles;
using TestBench.Engine.Text;

namespace TestBench.Drivers.Rigs;

/// <summary>
/// What a rig adds to the tool: device functions from its <c>suites</c>, steps and drivers from its <c>assemblies</c>.
/// </summary>
internal sealed class RigExtensions
{
    private readonly List<(string Name, byte[] Content)> _files = [];
    private readonly List<string> _suitePaths = [];
    private readonly List<Driver> _drivers = [.. DriverTable.All];

    public RigExtensions(RigValue root, FunctionCatalog builtIn)
    {
        Catalog = builtIn;
        foreach (var entry in root["suites"]?.Items() ?? [])
        {
            string path = entry.FullPath();
            var json = StreamFile.ParseJson(TextFile.Decode(Read(entry, InputLimits.DescriptionBytes), path), path);
            var system = DeclaredSystem.Read(
                new Message(json, "$", cause => new InputException($"{path}: {cause}")), NoReference);
            if (Catalog.Ids.Contains(system.Id))
            {
                throw entry.Error($"there is already a suite '{system.Id}'");
            }

            Catalog = Catalog.With(system);
            _suitePaths.Add(Path.GetRelativePath(".", path));
        }

        Assemblies = [.. (root["assemblies"]?.Items() ?? []).Select(Load)];
    }

    public FunctionCatalog Catalog { get; }

    public IReadOnlyList<string> SuitePaths => _suitePaths;

    public IReadOnlyList<Assembly> Assemblies { get; }

    /// <summary>The built-in drivers and those of the assemblies.</summary>
    public IReadOnlyList<Driver> Drivers => _drivers;

    /// <summary>Every file that was added, named as in the rig, for the record.</summary>
    public IReadOnlyList<(string Name, byte[] Content)> Files => _files;

    private static NotTestedException NoReference(FunctionCall call) =>
        new($"TestBench has no reference for {call.Function.Name}: bind it to a device, and judge it by golden vectors");

    private byte[] Read(RigValue entry, int mostBytes)
    {
        string path = entry.FullPath();
        _files.Add((entry.Text(), entry.Read(_ => TextFile.ReadBytes(path, mostBytes))));
        return _files[^1].Content;
    }

    private Assembly Load(RigValue entry)
    {
        Read(entry, InputLimits.StreamFileBytes);
        try
        {
            var assembly = Assembly.LoadFrom(entry.FullPath());
            foreach (var driver in ExtensionDevice.DriversIn(assembly))
            {
                _drivers.Add(_drivers.Exists(known => known.Name == driver.Name)
                    ? throw entry.Error($"there is already a driver '{driver.Name}'")
                    : driver);
            }

            return assembly;
        }
        catch (Exception e) when (e is BadImageFormatException or IOException or ReflectionTypeLoadException or TypeLoadException)
        {
            throw entry.Error($"{entry.Text()} cannot be loaded as a .NET assembly: {e.Message.ReplaceLineEndings(" ")}");
        }
    }
}
