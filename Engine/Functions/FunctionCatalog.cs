using TestBench.Engine.Contracts;
using TestBench.Engine.Text;

namespace TestBench.Engine.Functions;

/// <summary>All device functions and faults that a run may name.</summary>
internal sealed class FunctionCatalog(params IReadOnlyList<ModemSystem> systems)
{
    public IReadOnlyList<ModemSystem> Systems => systems;

    public IEnumerable<DeviceFunction> Functions => systems.SelectMany(system => system.Functions);

    public DeviceFunction Function(string name) =>
        Functions.FirstOrDefault(function => function.Name == name)
        ?? throw new InputException(Spelling.Unknown("function", name, Functions.Select(function => function.Name)));

    public ModemSystem System(string id) =>
        systems.FirstOrDefault(system => system.Id == id)
        ?? throw new InputException(Spelling.Unknown("suite", id, systems.Select(system => system.Id)));

    /// <summary>Throws unless <paramref name="fault"/> is a generic fault or a seeded fault of some suite.</summary>
    public void CheckFault(string fault)
    {
        string[] known = [.. GenericFault.All.Select(f => f.Name), .. systems.SelectMany(s => s.Faults).Select(f => f.Name)];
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

    // Such as glitch-4096@psk-tcm/encode.
    private GeneratedFault? Generated(string? fault)
    {
        string[] parts = fault?.Split('@') ?? [];
        var owner = Functions.FirstOrDefault(function => function.Name == parts.ElementAtOrDefault(1));
        if (owner?.Contract is not { } contract)
        {
            return null;
        }

        string field = parts[0].Replace(FaultGenerator.FieldPrefix, "", StringComparison.Ordinal);
        return new FaultGenerator(owner, contract).All([field]).FirstOrDefault(generated => generated.FullName == fault);
    }
}
