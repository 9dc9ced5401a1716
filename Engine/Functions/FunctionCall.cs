using MathNet.Numerics;

namespace TestBench.Engine.Functions;

/// <summary>One call of a device function, with its input checked against the function's type.</summary>
internal sealed class FunctionCall
{
    public FunctionCall(DeviceFunction function, Arguments arguments, DataStream input)
    {
        var expected = function.InputType(arguments);
        if (input.Kind != expected.Kind)
        {
            throw new InputException($"{function.Name} takes {expected.Kind.Describe()}, not {input.Kind.Describe()}");
        }

        Function = function;
        Arguments = arguments;
        Input = input.WithDefaultRate(expected.SampleRateHz);
    }

    public DeviceFunction Function { get; }

    public Arguments Arguments { get; }

    public DataStream Input { get; }

    public StreamType OutputType => Function.OutputType(Arguments);

    public byte[] Bits => ((BitStream)Input).Bits;

    public int[] Symbols => ((SymbolStream)Input).Symbols;

    public byte[] Bytes => ((ByteStream)Input).Bytes;

    public float[] Real => ((RealStream)Input).Samples;

    public Complex32[] Iq => ((IqStream)Input).Samples;

    public Message Message => new(((MessageStream)Input).Json, "input", cause => new InputException($"{Function.Name}: {cause}"));

    /// <summary>A JSON parameter, read with errors that name the place in it.</summary>
    public Message Setting(string name) =>
        new(Arguments.Json(name), name, cause => new InputException($"{Function.Name}: {cause}"));

    /// <summary>The input symbols, each checked to lie in 0 to <paramref name="alphabetSize"/> − 1.</summary>
    public int[] SymbolsBelow(int alphabetSize) =>
        Symbols.AsSpan().IndexOfAnyExceptInRange(0, alphabetSize - 1) is >= 0 and var bad
        ? throw new InputException($"{this}: symbol {bad} is {Symbols[bad]}, outside 0 to {alphabetSize - 1}")
        : Symbols;

    /// <summary>The same call with one argument changed.</summary>
    public FunctionCall With(string parameter, string value) => new(
        Function,
        Function.Bind(
            [.. Arguments.Names.Select(name => KeyValuePair.Create(name, Arguments.Text(name))), new(parameter, value)]),
        Input);

    /// <summary>For the last arm of a modem's switch over its functions.</summary>
    public Exception Unknown() => new ArgumentException($"This modem does not implement {Function.Name}.");

    public override string ToString() => Function.Parameters.Length == 0 ? Function.Name : $"{Function.Name} ({Arguments})";
}
