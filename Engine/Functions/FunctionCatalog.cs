using TestBench.Engine.Contracts;
using TestBench.Engine.Text;

namespace TestBench.Engine.Functions;

/// <summary>A suite in the catalog. Building one takes time, so that waits until something is asked of it.</summary>
internal sealed class SystemEntry(string id, Func<ModemSystem> build)
{
    private readonly Lazy<ModemSystem> _system = new(build);

    public string Id => id;

    public ModemSystem System => _system.Value;

    public static SystemEntry Of(ModemSystem system) => new(system.Id, () => system);
}

/// <summary>All device functions and faults that a run may name.</summary>
internal sealed class FunctionCatalog
{
    private readonly SystemEntry[] _entries;

    public FunctionCatalog(params IReadOnlyList<ModemSystem> systems)
        : this(systems.Select(SystemEntry.Of))
    {
    }

    public FunctionCatalog(IEnumerable<SystemEntry> entries) => _entries = [.. entries];

    public IEnumerable<string> Ids => _entries.Select(entry => entry.Id);

    /// <summary>Builds each suite as it is reached.</summary>
    public IEnumerable<ModemSystem> Systems => _entries.Select(entry => entry.System);

    /// <inheritdoc cref="Systems"/>
    public IEnumerable<DeviceFunction> Functions => FunctionsStartingWith("");

    public FunctionCatalog With(ModemSystem system) => new(_entries.Append(SystemEntry.Of(system)));

    /// <summary>Builds only the suites that can have such a name.</summary>
    public IEnumerable<DeviceFunction> FunctionsStartingWith(string start) =>
        from entry in _entries
        where entry.Id.StartsWith(start.Split('/')[0], StringComparison.Ordinal)
        from function in entry.System.Functions
        where function.Name.StartsWith(start, StringComparison.Ordinal)
        select function;

    public DeviceFunction Function(string name) =>
        Find(name)
        ?? throw new InputException(Spelling.Unknown("function", name, Functions.Select(function => function.Name)));

    public ModemSystem System(string id) =>
        Array.Find(_entries, entry => entry.Id == id)?.System ?? throw new InputException(Spelling.Unknown("suite", id, Ids));

    /// <summary>Throws unless <paramref name="fault"/> is a generic fault or a seeded fault of some suite.</summary>
    public void CheckFault(string fault)
    {
        var known = GenericFault.All.Select(f => f.Name).Concat(Systems.SelectMany(s => s.Faults).Select(f => f.Name));
        if (!known.Contains(fault) && Generated(fault) is null
            && !GenericFault.All.Any(generic => Functions.Any(function => generic.NameIn(function) == fault)))
        {
            throw new InputException(Spelling.Unknown("fault", fault, known));
        }
    }

    /// <summary>A fresh modem for one suite: faulty if the fault is generic or that suite's own, else the reference.</summary>
    public IModem CreateModem(string suite, string? fault = null)
    {
        var system = System(suite);
        return system.Faults.FirstOrDefault(seeded => seeded.Name == fault)?.Create()
            ?? GenericFault.All.Select(generic => generic.Wrap(system.CreateReference, fault))
                .FirstOrDefault(modem => modem is not null)
            ?? Generated(fault)?.Create(system.CreateReference())
            ?? system.CreateReference();
    }

    private DeviceFunction? Find(string name) => FunctionsStartingWith(name).FirstOrDefault(function => function.Name == name);

    // Such as glitch-4096@psk-tcm/encode.
    private GeneratedFault? Generated(string? fault)
    {
        string[] parts = fault?.Split('@') ?? [];
        var owner = parts.Length > 1 ? Find(parts[1]) : null;
        if (owner?.Contract is not { } contract)
        {
            return null;
        }

        string field = parts[0].Replace(FaultGenerator.FieldPrefix, "", StringComparison.Ordinal);
        return new FaultGenerator(owner, contract).All([field]).FirstOrDefault(generated => generated.FullName == fault);
    }
}
