using System.Diagnostics.CodeAnalysis;

namespace TestBench.Engine.Functions;

// The untyped forms, for suites that have not yet moved to typed parameters.
internal abstract partial class Parameter
{
    public static Parameter Choice(string name, params string[] words) => new DeclaredChoice(name, words);
}

internal sealed partial class Arguments
{
    public int Integer(string name) => Json(name).GetValue<int>();

    public double Real(string name) => Json(name).GetValue<double>();

    public bool Flag(string name) => Json(name).GetValue<bool>();
}

internal partial class DeviceFunction
{
    [SetsRequiredMembers]
    public DeviceFunction(string name, string summary, StreamType input, StreamType output, params Parameter[] parameters)
        : this(name, summary) => (Input, Output, Parameters) = (input, output, parameters);
}

internal sealed partial class FunctionCall
{
    public Message Setting(string name) => new(Arguments.Json(name), name, cause => new InputException($"{Function.Name}: {cause}"));

    public FunctionCall With(string parameter, string value) => With(Functions.Setting.Typed(parameter, value));

    public Exception Unknown() => new ArgumentException($"This modem does not implement {Function.Name}.");
}

internal static class LegacyModems
{
    public static IModem Forcing(this IModem modem, string parameter, string value) => modem.Misreading(parameter, _ => value);

    public static IModem Misreading(this IModem modem, string parameter, Func<Arguments, object> value) => new Wrapper(call =>
        modem.Run(call.Arguments.Names.Contains(parameter) ? call.With(parameter, $"{value(call.Arguments)}") : call));

    public static IModem Spoiling(this IModem modem, string? function, Func<FunctionCall, DataStream, DataStream> spoil) =>
        modem.ChangingAnswers(called => function is null || called.Name == function, spoil);

    private sealed class Wrapper(Func<FunctionCall, DataStream> run) : IModem
    {
        public DataStream Run(FunctionCall call) => run(call);
    }
}
