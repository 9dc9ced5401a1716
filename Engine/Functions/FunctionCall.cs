using System.Text.Json.Nodes;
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

    public Rounding Rounding { get; private init; }

    public StreamType OutputType => Function.OutputType(Arguments);

    public byte[] Bits => ((BitStream)Input).Bits;

    public int[] Symbols => ((SymbolStream)Input).Symbols;

    public byte[] Bytes => ((ByteStream)Input).Bytes;

    public float[] Real => ((RealStream)Input).Samples;

    public Complex32[] Iq => ((IqStream)Input).Samples;

    public Message Message => new(((MessageStream)Input).Json, "input", cause => new InputException($"{Function.Name}: {cause}"));

    public T Get<T>(Parameter<T> parameter) => Arguments.Get(parameter);

    /// <summary>A JSON parameter, to be read with errors that name the place in it.</summary>
    public Message Read(Parameter<JsonNode> parameter) =>
        new(Get(parameter), parameter.Name, cause => new InputException($"{Function.Name}: {cause}"));

    /// <summary>The input symbols, each checked to lie in 0 to <paramref name="alphabetSize"/> − 1.</summary>
    public int[] SymbolsBelow(int alphabetSize)
    {
        int bad = Symbols.AsSpan().IndexOfAnyExceptInRange(0, alphabetSize - 1);
        if (bad >= 0)
        {
            throw new InputException($"{this}: symbol {bad} is {Symbols[bad]}, outside 0 to {alphabetSize - 1}");
        }

        return Symbols;
    }

    /// <summary>The same call with some arguments changed.</summary>
    public FunctionCall With(params IEnumerable<Setting> changes) => Function.Call(Input, [.. Arguments.Settings, .. changes]);

    /// <summary>The same call on another input.</summary>
    public FunctionCall On(DataStream input) => new(Function, Arguments, input);

    /// <summary>The same call, as it is put to a device that takes short words.</summary>
    public FunctionCall Rounded(DataStream input, Rounding rounding) => new(Function, Arguments, input) { Rounding = rounding };

    public override string ToString() => Function.Parameters.Length == 0 ? Function.Name : $"{Function.Name} ({Arguments})";
}
