using TestBench.Drivers.Instruments;
using TestBench.Drivers.Instruments.Consoles;
using TestBench.Drivers.Instruments.Radio;
using TestBench.Drivers.Instruments.Supplies;
using TestBench.Engine;
using TestBench.Engine.Text;

namespace TestBench.Drivers.Routing;

/// <summary>The equipment as a scenario works it directly: by its name, or by what it can do.</summary>
internal sealed class Workbench
{
    private readonly Berth[] _berths;
    private readonly SignalGuard? _guard;
    private readonly List<Farewell> _farewells = [];
    private readonly HashSet<Berth> _commanded = [];
    private readonly List<string> _failures = [];

    public Workbench(Berth[] berths, SignalGuard? guard)
    {
        _berths = berths;
        _guard = guard;
        foreach (var berth in berths)
        {
            berth.Instrument.Log = line => Transcript.Add(berth.Equipment.Name, line);
            if (berth.Instrument is IPowered powered)
            {
                Wire(powered);
            }
        }
    }

    public Transcript Transcript { get; } = new();

    public IEnumerable<Handle<TRole>> All<TRole>()
        where TRole : class =>
        _berths.Where(berth => berth.Instrument is TRole).Select(berth => new Handle<TRole>(berth, _guard));

    /// <param name="kind">What it is called in a message, such as "supply (scpi-supply)".</param>
    public Handle<TRole> Only<TRole>(string kind, Func<TRole, bool>? fits = null)
        where TRole : class => All<TRole>().Where(handle => fits?.Invoke(handle.Role) ?? true).ToArray() switch
        {
            [var only] => only,
            [] => throw new NotTestedException($"the rig has no {kind}"),
            _ => throw new BenchException($"the rig has more than one {kind}; keep one"),
        };

    /// <param name="ability">What it must be able to do, such as "take commands".</param>
    public Handle<TRole> Named<TRole>(string name, string ability)
        where TRole : class => new(BerthNamed<TRole>(name, ability), _guard);

    /// <summary>Equipment that is about to get a command, and is therefore made safe if the scenario breaks off.</summary>
    public Handle<ICommandTarget> Commanded(string name)
    {
        var berth = BerthNamed<ICommandTarget>(name, "take commands");
        Exclusively(() => _commanded.Add(berth));
        return new Handle<ICommandTarget>(berth, _guard);
    }

    /// <summary>Has a command sent on every way out of the scenario.</summary>
    /// <param name="command">Asked only then, since it may hold a value that the scenario keeps.</param>
    public void Afterwards(string name, Func<Command> command)
    {
        var berth = BerthNamed<ICommandTarget>(name, "take commands");
        Exclusively(() => _farewells.Add(new Farewell(berth, command)));
    }

    /// <summary>Puts the RF instruments and the supplies back as the rig states them.</summary>
    public void BeginScenario(CancellationToken cancel)
    {
        foreach (var instrument in All<IRfInstrument>())
        {
            instrument.Role.Path.TunedHz = null;
        }

        foreach (var supply in _berths.Any(berth => berth.IsDry) ? [] : All<ISupply>())
        {
            supply.Use((role, stop) => role.Restore(stop), cancel);
        }
    }

    /// <summary>Throws if the equipment shows that the scenario did not run under the conditions that it states.</summary>
    public void ConfirmScenario(CancellationToken cancel)
    {
        var witnesses = _berths.Where(berth => berth is { IsOpen: true, Instrument: ISupply or ITalker or ISteadySource });
        foreach (var berth in witnesses)
        {
            new Handle<Instrument>(berth, _guard).Use((instrument, stop) => instrument.ConfirmScenario(stop), cancel);
        }
    }

    /// <summary>Undoes what the scenario has switched on, and returns what could not be. Nothing can cancel it.</summary>
    /// <param name="hasBrokenOff">Steps were left out, and one of them may have been meant to unkey the device.</param>
    public IReadOnlyList<string> EndScenario(bool hasBrokenOff)
    {
        List<string> failures = [];
        Exclusively(() =>
        {
            foreach (var berth in _berths.Where(berth => berth.IsOpen))
            {
                failures.AddRange(Try(berth, berth.Instrument.EndScenario));
            }

            failures.AddRange(_farewells.SelectMany(Send));

            // These are sent again at the run's end, which reports them if they fail then too.
            foreach (var berth in _commanded.Where(berth => berth.IsHeld && (hasBrokenOff || failures.Count > 0)))
            {
                var target = (ICommandTarget)berth.Instrument;
                Try(berth, () => WayOut.Send(target, target.Safe));
            }

            _farewells.Clear();
            _commanded.Clear();
            _failures.AddRange(failures);
        });
        return failures;
    }

    /// <summary>Leaves all equipment safe. What could not be is kept for <see cref="TakeFailures"/>.</summary>
    public void Close() => Exclusively(() =>
    {
        _commanded.Clear();
        EndScenario(hasBrokenOff: false);
        _failures.AddRange(_berths.Reverse().SelectMany(berth => berth.Close()));
    });

    public IReadOnlyList<string> TakeFailures()
    {
        List<string> failures = [];
        Exclusively(() =>
        {
            failures.AddRange(_failures.Distinct());
            _failures.Clear();
        });
        return failures;
    }

    private static string[] Send(Farewell farewell)
    {
        var berth = farewell.Berth;
        return berth.IsHeld ? Try(berth, () => WayOut.Send((ICommandTarget)berth.Instrument, [farewell.Command()])) : [];
    }

    private static string[] Try(Berth berth, Action work)
    {
        try
        {
            work();
            return [];
        }
        catch (Exception e) when (e is BenchException or InputException)
        {
            return [$"{berth.Equipment.Name}: {e.Message}"];
        }
    }

    private void Exclusively(Action work)
    {
        if (_guard is null)
        {
            work();
        }
        else
        {
            _guard.RunToEnd(work);
        }
    }

    private Berth BerthNamed<TRole>(string name, string ability)
    {
        var berth = Array.Find(_berths, each => each.Equipment.Name == name)
            ?? throw new InputException(Spelling.Unknown("equipment", name, _berths.Select(each => each.Equipment.Name)));
        return berth.Instrument is TRole
            ? berth
            : throw new InputException($"\"{name}\" cannot {ability}: its driver is {berth.Equipment.Driver}");
    }

    private void Wire(IPowered powered)
    {
        ISupply[] supplies =
            [.. from supply in All<ISupply>() where (powered.PoweredBy?.Text() ?? supply.Name) == supply.Name select supply.Role];
        if (powered.PoweredBy is { } named && supplies.Length == 0)
        {
            throw named.Error(Spelling.Unknown("supply", named.Text(), All<ISupply>().Select(supply => supply.Name)));
        }

        powered.IsSupplyOff = () => supplies.Any(supply => supply.IsOn == false);
        foreach (var supply in supplies)
        {
            supply.PoweringUp += powered.BeforePowerUp;
        }
    }

    private sealed record Farewell(Berth Berth, Func<Command> Command);
}
