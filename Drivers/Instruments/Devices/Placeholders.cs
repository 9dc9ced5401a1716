using System.Security.Cryptography;
using System.Text.RegularExpressions;
using TestBench.Drivers.Rigs;
using TestBench.Engine.Functions;
using TestBench.Engine.SignalFiles;
using TestBench.Engine.Text;

namespace TestBench.Drivers.Instruments.Devices;

/// <summary>The <c>{names}</c> in a command or file name. <c>{{name}}</c> stands for the braces themselves.</summary>
internal static partial class Placeholders
{
    private static readonly string[] OfEveryCall = ["function", "params", "inputRate", "inputHash"];

    public static IEnumerable<string> In(string template) =>
        Placeholder().Matches(template).Where(match => match.Groups["name"].Success).Select(match => match.Groups["name"].Value);

    /// <summary>Returns the template, having checked that each name in it can mean something.</summary>
    public static string Checked(RigValue template, FunctionCatalog catalog, params string[] extraNames)
    {
        var parameters = catalog.Functions.SelectMany(function => function.Parameters, (_, parameter) => parameter.Name);
        var known = extraNames.Concat(OfEveryCall).Concat(parameters.Distinct());
        return In(template.Text()).FirstOrDefault(name => !known.Contains(name)) is { } unknown
            ? throw template.Error(
                $"{Spelling.Unknown("placeholder", unknown, known)} (for plain braces, write {{{{{unknown}}}}})")
            : template.Text();
    }

    /// <summary>One pass, so braces in a value are never expanded again.</summary>
    public static string Expand(string template, FunctionCall call, IReadOnlyDictionary<string, string>? extra = null) =>
        Placeholder().Replace(template, match => match.Groups["name"].Value switch
        {
            "" => match.Value[1..^1],
            var name when extra?.GetValueOrDefault(name) is { } value => value,
            "function" => call.Function.Name,
            "params" => call.Arguments.ToJson(),
            "inputRate" => $"{RateOf(call.Input) ?? 0}",
            "inputHash" => Convert.ToHexStringLower(SHA256.HashData(StreamFile.Encode(call.Input)))[..12],
            var name when call.Arguments.Names.Contains(name) => call.Arguments.Text(name),
            var name => throw new BenchException($"the rig uses {{{name}}}, but {call.Function.Name} has no such parameter"),
        });

    public static double? RateOf(DataStream stream) => (stream as IqStream)?.SampleRateHz ?? (stream as RealStream)?.SampleRateHz;

    [GeneratedRegex(@"\{\{[A-Za-z_][\w-]*\}\}|\{(?<name>[A-Za-z_][\w-]*)\}")]
    private static partial Regex Placeholder();
}
