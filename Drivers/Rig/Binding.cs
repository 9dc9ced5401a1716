using System.IO.Enumeration;
using System.Text.Json;
using System.Text.Json.Nodes;
using TestBench.Drivers.Instruments;
using TestBench.Drivers.Instruments.Pins;
using TestBench.Drivers.Instruments.SmartCards;
using TestBench.Drivers.Routing;
using TestBench.Engine.Functions;
using TestBench.Engine.Text;

namespace TestBench.Drivers.Rigs;

/// <summary>One entry of the rig's <c>functions</c>: which equipment answers the functions that match a pattern.</summary>
internal sealed class Binding
{
    private readonly Lazy<DeviceFunction[]> _functions;
    private readonly RigValue? _only;
    private readonly string[] _detected = [];

    public Binding(RigValue entry, IReadOnlyList<Equipment> equipment, FunctionCatalog catalog)
    {
        Entry = entry;
        _functions = new(() => [.. catalog.FunctionsStartingWith(FixedStart).Where(Matches)]);
        if (Pattern != "*" && Functions.Count == 0)
        {
            string[] known = [.. catalog.Functions.Select(f => f.Name), .. catalog.Ids.Select(id => $"{id}/*")];
            throw entry.Error(Spelling.Unknown("function", Pattern, known));
        }

        if (entry.Kind == JsonValueKind.Null)
        {
            return;
        }

        if (entry.Kind != JsonValueKind.Object)
        {
            In = Out = Device(entry, equipment);
            return;
        }

        entry.AllowKeys("via", "in", "out", "only", "detects", "pins");
        if (entry.OneOf("via", "in").Key == "via")
        {
            In = Out = Device(entry.OneOf("via", "out"), equipment);
        }
        else if ((In = Equipment.Named(entry.Required("in"), equipment))
            == (Out = Equipment.Named(entry.Required("out"), equipment)))
        {
            Device(entry.Required("in"), equipment);
        }
        else if (TestModeRoute.Joins(In, Out))
        {
            TestModeRoute.Check(entry, In, Out);
        }
        else
        {
            SplitRoute.Check(entry, In, Out);
        }

        Pins = entry["pins"] is { } pins ? new PinPlan(pins, equipment, Functions) : null;
        _only = entry["only"];
        CheckOnly();
        _detected = [.. (entry["detects"]?.Items() ?? []).Select(name => name.Choice(ParameterNames))];
    }

    public RigValue Entry { get; }

    public string Pattern => Entry.Key;

    /// <summary>The functions that the pattern matches, whether or not a more specific one takes them over.</summary>
    public IReadOnlyList<DeviceFunction> Functions => _functions.Value;

    /// <summary>Takes the function's input. Null where the rig unbinds the pattern.</summary>
    public Equipment? In { get; }

    /// <summary>Returns the function's output; the same as <see cref="In"/> unless the route is split.</summary>
    public Equipment? Out { get; }

    public PinPlan? Pins { get; }

    public bool HasWildcard => Pattern.Contains('*', StringComparison.Ordinal);

    /// <summary>A full name beats any wildcard; among wildcards, the one with more fixed letters wins.</summary>
    public int Specificity => HasWildcard ? Pattern.Count(letter => letter != '*') : int.MaxValue;

    private string FixedStart => Pattern.Split('*', '?', '\\')[0];

    private IEnumerable<string> ParameterNames =>
        Functions.SelectMany(function => function.Parameters, (_, parameter) => parameter.Name).Distinct();

    /// <summary>Whether the device has a value without being told: from a pin, as its only one, or from the signal.</summary>
    public bool Provides(string parameter) =>
        Pins?.Carries(parameter) == true || _only?[parameter]?.Items().Count == 1 || _detected.Contains(parameter);

    public bool Matches(DeviceFunction function) =>
        FileSystemName.MatchesSimpleExpression(Pattern, function.Name, ignoreCase: false);

    /// <summary>Why <c>only</c> rules these arguments out; null if it does not.</summary>
    public string? Exclusion(DeviceFunction function, Arguments arguments)
    {
        foreach (var allowed in _only?.Members() ?? [])
        {
            if (function.Parameters.FirstOrDefault(parameter => parameter.Name == allowed.Key) is { } parameter
                && !ReadValues(allowed, parameter).Any(value => JsonNode.DeepEquals(value, arguments.Json(allowed.Key))))
            {
                return $"the rig limits {function.Name} to "
                    + $"{allowed.Key}={string.Join(" or ", allowed.Items().Select(item => item.Raw))}; "
                    + $"this scenario needs {allowed.Key}={arguments.Text(allowed.Key)}";
            }
        }

        return null;
    }

    private static Equipment Device(RigValue name, IReadOnlyList<Equipment> equipment) =>
        Equipment.Named(name, equipment) is { Prototype: IFunctionDevice or ISmartCardReader } device
            ? device
            : throw name.Error(
                $"'{name.Text()}' cannot answer a function alone; "
                + "pair an instrument with the device, as { \"in\": ..., \"out\": ... }");

    private static JsonNode[] ReadValues(RigValue allowed, Parameter parameter) =>
        [.. allowed.Items().Select(item => item.Read(parameter.Read).Json)];

    private void CheckOnly()
    {
        foreach (var allowed in _only?.Members() ?? [])
        {
            Parameter[] parameters = [.. Functions.SelectMany(function => function.Parameters)];
            Parameter[] named = [.. parameters.Where(parameter => parameter.Name == allowed.Key)];
            if (named.Length == 0)
            {
                throw allowed.Error(Spelling.Unknown("parameter", allowed.Key, parameters.Select(p => p.Name).Distinct()));
            }

            if (named.Sum(parameter => ReadValues(allowed, parameter).Length) == 0)
            {
                throw allowed.Error($"'{allowed.Key}' allows no value; to leave a function out, bind it to null");
            }
        }
    }
}
