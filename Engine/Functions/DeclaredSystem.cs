using System.Text.Json;
using TestBench.Engine.Contracts;

namespace TestBench.Engine.Functions;

/// <summary>The device functions that a user declares in a <c>suite.json</c>. They have no reference and no faults.</summary>
internal static class DeclaredSystem
{
    /// <param name="refuse">Says why the reference cannot answer a call.</param>
    public static ModemSystem Read(Message suite, Func<FunctionCall, Exception> refuse)
    {
        string id = Name(suite["id"]);
        DeviceFunction[] functions = [.. suite["functions"].Items().Select(function => ReadFunction(id, function))];
        if (functions.DistinctBy(function => function.Name).Count() < functions.Length)
        {
            throw suite["functions"].Mismatch("functions of different names");
        }

        return new ModemSystem(id, functions, () => new NoModem(refuse), []);
    }

    private static DeviceFunction ReadFunction(string suite, Message function)
    {
        function.AllowKeys("name", "summary", "input", "output", "inputRate", "outputRate", "parameters", "contract");
        string summary = function["summary"].IsNull ? "" : function["summary"].Text();
        return new DeviceFunction($"{suite}/{Name(function["name"])}", summary)
        {
            Input = ReadType(function["input"], function["inputRate"]),
            Output = ReadType(function["output"], function["outputRate"]),
            Parameters = [.. function["parameters"].ItemsIfAny().Select(ReadParameter)],
            Contract = DeclaredContract.Read(function["contract"]),
        };
    }

    private static StreamType ReadType(Message kind, Message rate)
    {
        if (!rate.IsNull && rate.Number() <= 0)
        {
            throw rate.Mismatch("a sample rate in Hz");
        }

        return new StreamType(kind.OneOf<StreamKind>(), rate.IsNull ? null : rate.Number());
    }

    // The first choice is the default. A range without a default must be given in every call.
    private static Parameter ReadParameter(Message parameter)
    {
        string name = Name(parameter["name"]);
        if (parameter["choices"] is { IsNull: false } choices)
        {
            parameter.AllowKeys("name", "choices");
            return choices[0].Json?.GetValueKind() == JsonValueKind.Number
                ? Parameter.Choice(name, choices.Integers())
                : new DeclaredChoice(name, [.. choices.Items().Select(choice => choice.Text())]);
        }

        parameter.AllowKeys("name", "choices", "min", "max", "default");
        var usual = parameter["default"];
        return Parameter.Real(name, usual.IsNull ? null : usual.Number(), parameter["min"].Number(), parameter["max"].Number());
    }

    // Names reach command lines and file names.
    private static string Name(Message name)
    {
        string text = name.Text();
        bool isPlain = char.IsAsciiLetter(text.FirstOrDefault())
            && text.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_');
        if (!isPlain)
        {
            throw name.Mismatch("a name of letters, digits and hyphens");
        }

        return text;
    }

    private sealed class NoModem(Func<FunctionCall, Exception> refuse) : IModem
    {
        public DataStream Run(FunctionCall call) => throw refuse(call);
    }
}
