namespace TestBench.Engine.Functions;

/// <summary>Makes a faulty modem from a good one by changing what goes in or what comes out.</summary>
internal static class WrappedModems
{
    /// <summary>Ignores what it is told about one parameter, in every function that has it.</summary>
    public static IModem Forcing(this IModem modem, string parameter, string value) => modem.Misreading(parameter, _ => value);

    /// <summary>Takes one parameter for another value than it is told, in every function that has it.</summary>
    public static IModem Misreading(this IModem modem, string parameter, Func<Arguments, object> value) => new Wrapper(call =>
        modem.Run(call.Arguments.Names.Contains(parameter)
            ? call.With(parameter, FormattableString.Invariant($"{value(call.Arguments)}"))
            : call));

    /// <summary>Changes the answers of one function, named in full, or of all if <paramref name="function"/> is null.</summary>
    public static IModem Spoiling(this IModem modem, string? function, Func<FunctionCall, DataStream, DataStream> spoil) =>
        new Wrapper(call => function is null || call.Function.Name == function ? spoil(call, modem.Run(call)) : modem.Run(call));

    private sealed class Wrapper(Func<FunctionCall, DataStream> run) : IModem
    {
        public DataStream Run(FunctionCall call) => run(call);
    }
}
