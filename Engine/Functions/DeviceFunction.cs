using System.Text.Json.Nodes;
using TestBench.Engine.Text;

namespace TestBench.Engine.Functions;

/// <summary>The type of a function's input or output.</summary>
/// <param name="SampleRateHz">The rate that the specification fixes for these samples, if it fixes one.</param>
internal readonly record struct StreamType(StreamKind Kind, double? SampleRateHz = null)
{
    public static StreamType Bits => new(StreamKind.Bits);

    public static StreamType Symbols => new(StreamKind.Symbols);

    public static StreamType Bytes => new(StreamKind.Bytes);

    public static StreamType Message => new(StreamKind.Message);

    public static StreamType Real(double? sampleRateHz = null) => new(StreamKind.Real, sampleRateHz);

    public static StreamType Iq(double? sampleRateHz = null) => new(StreamKind.Iq, sampleRateHz);
}

/// <summary>The seam between specifications and equipment: a name, a stream in, a stream out and a few parameters.</summary>
/// <param name="Name">Suite and function, such as <c>psk-tcm/decode</c>.</param>
/// <param name="Input">The input under the default arguments.</param>
/// <param name="Output">The output under the default arguments.</param>
internal sealed record DeviceFunction(
    string Name, string Summary, StreamType Input, StreamType Output, params Parameter[] Parameters)
{
    /// <summary>For a function whose input type depends on its arguments.</summary>
    public Func<Arguments, StreamType>? InputFor { get; init; }

    /// <summary>For a function whose output type depends on its arguments, such as soft or hard decisions.</summary>
    public Func<Arguments, StreamType>? OutputFor { get; init; }

    public string Suite => Name[..Name.IndexOf('/', StringComparison.Ordinal)];

    /// <summary>The name without its suite.</summary>
    public string ShortName => Name[(Suite.Length + 1)..];

    public Parameter ParameterNamed(string name) =>
        Parameters.FirstOrDefault(parameter => parameter.Name == name)
        ?? throw new InputException($"{Name}: {Spelling.Unknown("parameter", name, Parameters.Select(p => p.Name))}");

    /// <summary>Checks settings given as text and fills in the defaults. A later setting overrides an earlier one.</summary>
    public Arguments Bind(params IEnumerable<KeyValuePair<string, string>> settings)
    {
        var given = new Dictionary<Parameter, string>();
        foreach (var (name, text) in settings)
        {
            given[ParameterNamed(name)] = text;
        }

        var values = new JsonObject();
        foreach (var parameter in Parameters)
        {
            string text = given.GetValueOrDefault(parameter) ?? parameter.DefaultText
                ?? throw new InputException($"{Name} needs the parameter {parameter.Name} ({parameter.Accepts})");
            values[parameter.Name] = parameter.Read(text);
        }

        return new Arguments(values);
    }

    public StreamType InputType(Arguments arguments) => InputFor?.Invoke(arguments) ?? Input;

    public StreamType OutputType(Arguments arguments) => OutputFor?.Invoke(arguments) ?? Output;
}
