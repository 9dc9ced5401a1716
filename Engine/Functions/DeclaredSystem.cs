using System.Text.Json;
using System.Text.Json.Nodes;
using TestBench.Engine.Text;

namespace TestBench.Engine.Functions;

/// <summary>The device functions that a user declares in a <c>suite.json</c>. They have no reference and no faults.</summary>
internal static class DeclaredSystem
{
    /// <param name="refuse">Says why the reference cannot answer a call.</param>
    public static ModemSystem Read(Message suite, Func<FunctionCall, Exception> refuse)
    {
        string id = Name(suite["id"]);
        DeviceFunction[] functions = [.. suite["functions"].Items().Select(function => ReadFunction(id, function))];
        return functions.DistinctBy(function => function.Name).Count() == functions.Length
            ? new ModemSystem(id, functions, () => new NoModem(refuse), [])
            : throw suite["functions"].Mismatch("functions of different names");
    }

    private static DeviceFunction ReadFunction(string suite, Message function)
    {
        AllowKeys(function, "name", "summary", "input", "output", "inputRate", "outputRate", "parameters");
        return new DeviceFunction(
            $"{suite}/{Name(function["name"])}",
            function["summary"].IsNull ? "" : function["summary"].Text(),
            ReadType(function["input"], function["inputRate"]),
            ReadType(function["output"], function["outputRate"]),
            [.. function["parameters"].ItemsIfAny().Select(ReadParameter)]);
    }

    private static StreamType ReadType(Message kind, Message rate) => new(
        Enum.Parse<StreamKind>(kind.OneOf("bits", "symbols", "bytes", "real", "iq", "message"), ignoreCase: true),
        rate.IsNull ? null : rate.Number() > 0 ? rate.Number() : throw rate.Mismatch("a sample rate in Hz"));

    // The first choice is the default. A range without a default must be given in every call.
    private static Parameter ReadParameter(Message parameter)
    {
        string name = Name(parameter["name"]);
        if (parameter["choices"] is { IsNull: false } choices)
        {
            AllowKeys(parameter, "name", "choices");
            return choices[0].Json?.GetValueKind() == JsonValueKind.Number
                ? Parameter.Choice(name, choices.Wholes())
                : Parameter.Choice(name, [.. choices.Items().Select(choice => choice.Text())]);
        }

        AllowKeys(parameter, "name", "choices", "min", "max", "default");
        var (min, max, usual) = (parameter["min"].Number(), parameter["max"].Number(), parameter["default"]);
        return Parameter.Real(name, usual.IsNull ? null : usual.Number(), min, max);
    }

    // Names reach command lines and file names.
    private static string Name(Message name) =>
        name.Text() is [var first, ..] text && char.IsAsciiLetter(first)
            && text.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_')
            ? text
            : throw name.Mismatch("a name of letters, digits and hyphens");

    private static void AllowKeys(Message entry, params string[] keys)
    {
        if ((entry.Json as JsonObject ?? throw entry.Mismatch("an object")).Select(pair => pair.Key).Except(keys)
            .FirstOrDefault() is { } unknown)
        {
            throw entry[unknown].Mismatch($"left out ({Spelling.Unknown("key", unknown, keys)})");
        }
    }

    private sealed class NoModem(Func<FunctionCall, Exception> refuse) : IModem
    {
        public DataStream Run(FunctionCall call) => throw refuse(call);
    }
}
