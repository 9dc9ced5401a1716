using TestBench.Engine.Contracts;
using TestBench.Engine.Text;

namespace TestBench.Engine.Functions;

/// <summary>The seam between specifications and equipment: a name, a stream in, a stream out and a few parameters.</summary>
/// <param name="name">Suite and function, such as <c>psk-tcm/decode</c>.</param>
internal class DeviceFunction(string name, string summary)
{
    public string Name => name;

    public string Summary => summary;

    /// <summary>The input under the default arguments.</summary>
    public required StreamType Input { get; init; }

    /// <summary>The output under the default arguments.</summary>
    public required StreamType Output { get; init; }

    public Parameter[] Parameters { get; init; } = [];

    /// <summary>For a function whose input type depends on its arguments.</summary>
    public Func<Arguments, StreamType>? InputFor { get; init; }

    /// <summary>For a function whose output type depends on its arguments, such as soft or hard decisions.</summary>
    public Func<Arguments, StreamType>? OutputFor { get; init; }

    /// <summary>Null for a function whose scenarios are not checked against one.</summary>
    public Contract? Contract { get; init; }

    /// <summary>Throws for a call that could harm a device. It runs before any equipment is reached, on every route.</summary>
    public Action<FunctionCall>? Admit { get; init; }

    public string Suite => Name[..Name.IndexOf('/', StringComparison.Ordinal)];

    /// <summary>The name without its suite.</summary>
    public string ShortName => Name[(Suite.Length + 1)..];

    public bool HasParameter(string parameterName) => Parameters.Any(parameter => parameter.Name == parameterName);

    public Parameter ParameterNamed(string parameterName) =>
        Array.Find(Parameters, parameter => parameter.Name == parameterName)
        ?? throw new InputException($"{Name}: {Spelling.Unknown("parameter", parameterName, Parameters.Select(p => p.Name))}");

    /// <summary>Checks settings and fills in the defaults. A later setting overrides an earlier one.</summary>
    public Arguments Bind(params IEnumerable<Setting> settings)
    {
        var given = new Dictionary<Parameter, Setting>();
        foreach (var setting in settings)
        {
            given[ParameterNamed(setting.Name)] = setting;
        }

        return new Arguments(Array.ConvertAll(Parameters, ValueOf), [.. given.Keys.Select(parameter => parameter.Name)]);

        Setting ValueOf(Parameter parameter)
        {
            if (given.TryGetValue(parameter, out var setting))
            {
                return parameter.Adopt(setting);
            }

            return parameter.Default
                ?? throw new InputException($"{Name} needs the parameter {parameter.Name} ({parameter.Accepts})");
        }
    }

    /// <summary>A call with the given settings, and the defaults for the rest.</summary>
    public FunctionCall Call(DataStream input, params IEnumerable<Setting> settings) => new(this, Bind(settings), input);

    public StreamType InputType(Arguments arguments) => InputFor?.Invoke(arguments) ?? Input;

    public StreamType OutputType(Arguments arguments) => OutputFor?.Invoke(arguments) ?? Output;

    /// <summary>Has a reference modem answer a call. A function that a lab declares has no reference.</summary>
    public virtual DataStream Answer(ReferenceModem modem, FunctionCall call) =>
        throw new InvalidOperationException($"{Name} has no handler.");

    public override string ToString() => Name;
}

/// <summary>A function of a built-in suite, declared together with the handler by which its reference answers.</summary>
internal sealed class DeviceFunction<TModem>(string name, string summary) : DeviceFunction(name, summary)
    where TModem : ReferenceModem
{
    public required Func<TModem, FunctionCall, DataStream> Handler { get; init; }

    public override DataStream Answer(ReferenceModem modem, FunctionCall call) => Handler((TModem)modem, call);
}
