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

    public StreamType OutputType => Function.OutputType(Arguments);

    public byte[] Bits => ((BitStream)Input).Bits;

    public int[] Symbols => ((SymbolStream)Input).Symbols;

    public byte[] Bytes => ((ByteStream)Input).Bytes;

    public float[] Real => ((RealStream)Input).Samples;

    public Complex32[] Iq => ((IqStream)Input).Samples;

    public JsonNode? Message => ((MessageStream)Input).Json;

    public override string ToString() => Function.Parameters.Length == 0 ? Function.Name : $"{Function.Name} ({Arguments})";
}
