namespace TestBench.Engine.Functions;

/// <summary>Wrong parts for the boundary of a modem: they change what it is told, or what it answers.</summary>
internal static class FaultyBoundary
{
    /// <summary>Ignores what it is told about one parameter, in every function that has it.</summary>
    public static IModem Forcing<T>(this IModem modem, Parameter<T> parameter, T value) =>
        modem.Misreading(parameter, _ => value);

    /// <summary>Takes one parameter for another value than it is told, in every function that has it.</summary>
    public static IModem Misreading<T>(this IModem modem, Parameter<T> parameter, Func<T, T> misread) =>
        new Boundary(call =>
        {
            bool isAffected = call.Arguments.Has(parameter);
            return modem.Run(isAffected ? call.With(parameter.Is(misread(call.Get(parameter)))) : call);
        });

    /// <summary>Changes the calls of one function before the modem sees them.</summary>
    public static IModem ChangingCalls(this IModem modem, DeviceFunction function, Func<FunctionCall, FunctionCall> change) =>
        new Boundary(call => modem.Run(call.Function == function ? change(call) : call));

    /// <summary>Changes the answers of one function.</summary>
    public static IModem ChangingAnswers(
        this IModem modem, DeviceFunction function, Func<FunctionCall, DataStream, DataStream> change) =>
        modem.ChangingAnswers(called => called == function, change);

    public static IModem ChangingAnswers(
        this IModem modem, Func<DeviceFunction, bool> isAffected, Func<FunctionCall, DataStream, DataStream> change) =>
        new Boundary(call => isAffected(call.Function) ? change(call, modem.Run(call)) : modem.Run(call));

    /// <summary>Answers the calls of one function in another way, with the sound modem at hand.</summary>
    public static IModem Replacing(this IModem modem, DeviceFunction function, Func<IModem, FunctionCall, DataStream> run) =>
        new Boundary(call => call.Function == function ? run(modem, call) : modem.Run(call));

    private sealed class Boundary(Func<FunctionCall, DataStream> run) : IModem
    {
        public DataStream Run(FunctionCall call) => run(call);
    }
}
