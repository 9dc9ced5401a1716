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
    private readonly Station[] _stations;
    private readonly SignalGuard? _guard;
    private readonly List<Farewell> _farewells = [];
    private readonly HashSet<Station> _commanded = [];
    private readonly List<string> _failures = [];

    public Workbench(Station[] stations, SignalGuard? guard)
    {
        _stations = stations;
        _guard = guard;
        foreach (var station in stations)
        {
            station.Instrument.Log = line => Transcript.Add(station.Equipment.Name, line);
            if (station.Instrument is IPowered powered)
            {
                Wire(powered);
            }
        }
    }

    public Transcript Transcript { get; } = new();

    public IEnumerable<Handle<TRole>> All<TRole>()
        where TRole : class =>
        _stations.Where(station => station.Instrument is TRole).Select(station => new Handle<TRole>(station, _guard));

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
        where TRole : class => new(StationNamed<TRole>(name, ability), _guard);

    /// <summary>Equipment that is about to get a command, and is therefore made safe if the scenario breaks off.</summary>
    public Handle<ICommandTarget> Commanded(string name)
    {
        var station = StationNamed<ICommandTarget>(name, "take commands");
        Exclusively(() => _commanded.Add(station));
        return new Handle<ICommandTarget>(station, _guard);
    }

    /// <summary>Has a command sent on every way out of the scenario.</summary>
    /// <param name="command">Asked only then, since it may hold a value that the scenario keeps.</param>
    public void Afterwards(string name, Func<Command> command)
    {
        var station = StationNamed<ICommandTarget>(name, "take commands");
        Exclusively(() => _farewells.Add(new Farewell(station, command)));
    }

    /// <summary>Puts the RF instruments and the supplies back as the rig states them.</summary>
    public void BeginScenario(CancellationToken cancel)
    {
        foreach (var instrument in All<IRfInstrument>())
        {
            instrument.Role.Path.TunedHz = null;
        }

        foreach (var supply in _stations.Any(station => station.IsDry) ? [] : All<ISupply>())
        {
            supply.Use((role, stop) => role.Restore(stop), cancel);
        }
    }

    /// <summary>Throws if the equipment shows that the scenario did not run under the conditions that it states.</summary>
    public void ConfirmScenario(CancellationToken cancel)
    {
        var witnesses = _stations.Where(station => station is { IsOpen: true, Instrument: ISupply or ITalker or ISteadySource });
        foreach (var station in witnesses)
        {
            new Handle<Instrument>(station, _guard).Use((instrument, stop) => instrument.ConfirmScenario(stop), cancel);
        }
    }

    /// <summary>Undoes what the scenario has switched on, and returns what could not be. Nothing can cancel it.</summary>
    /// <param name="hasBrokenOff">Steps were left out, and one of them may have been meant to unkey the device.</param>
    public IReadOnlyList<string> EndScenario(bool hasBrokenOff)
    {
        List<string> failures = [];
        Exclusively(() =>
        {
            foreach (var station in _stations.Where(station => station.IsOpen))
            {
                failures.AddRange(Try(station, station.Instrument.EndScenario));
            }

            failures.AddRange(_farewells.SelectMany(Send));

            // These are sent again at the run's end, which reports them if they fail then too.
            foreach (var station in _commanded.Where(station => station.IsHeld && (hasBrokenOff || failures.Count > 0)))
            {
                var target = (ICommandTarget)station.Instrument;
                Try(station, () => WayOut.Send(target, target.Safe));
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
        _failures.AddRange(_stations.Reverse().SelectMany(station => station.Close()));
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
        var station = farewell.Station;
        return station.IsHeld ? Try(station, () => WayOut.Send((ICommandTarget)station.Instrument, [farewell.Command()])) : [];
    }

    private static string[] Try(Station station, Action work)
    {
        try
        {
            work();
            return [];
        }
        catch (Exception e) when (e is BenchException or InputException)
        {
            return [$"{station.Equipment.Name}: {e.Message}"];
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

    private Station StationNamed<TRole>(string name, string ability)
    {
        var station = Array.Find(_stations, each => each.Equipment.Name == name)
            ?? throw new InputException(Spelling.Unknown("equipment", name, _stations.Select(each => each.Equipment.Name)));
        return station.Instrument is TRole
            ? station
            : throw new InputException($"\"{name}\" cannot {ability}: its driver is {station.Equipment.Driver}");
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

    private sealed record Farewell(Station Station, Func<Command> Command);
}
