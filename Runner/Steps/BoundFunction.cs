namespace TestBench.Runner.Steps;

/// <summary>A function with the settings that its scenario has made so far, ready for an input.</summary>
internal sealed class BoundFunction(DeviceFunction function, Setting[] settings)
{
    // Bound late, since a parameter without a default may only get its value in the call.
    private readonly Lazy<Arguments> _arguments = new(() => function.Bind(settings));

    public DeviceFunction Function => function;

    public Arguments Arguments => _arguments.Value;

    public T Get<T>(Parameter<T> parameter)
    {
        var declared = function.ParameterNamed(parameter.Name);
        var setting = Array.FindLast(settings, given => given.Name == parameter.Name) ?? declared.Default
            ?? throw new InputException($"{function.Name} needs the parameter {declared.Name} ({declared.Accepts})");
        return ((Setting<T>)declared.Adopt(setting)).Value;
    }

    /// <param name="more">Settings for this call alone.</param>
    public FunctionCall On(DataStream input, params Setting[] more) =>
        more.Length == 0 ? new FunctionCall(function, Arguments, input) : function.Call(input, [.. settings, .. more]);
}
