using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using MathNet.Numerics;
using TestBench.Engine.Coding;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Contracts;

/// <summary>A suite's contracts in Markdown, as they stand on its page, each with a worked example.</summary>
internal static class ContractTables
{
    private const int ValuesShown = 16;
    private const int SamplesShown = 6;
    private const int BitsShown = 96;
    private const int EntriesShown = 8;

    public static string Of(ModemSystem system)
    {
        var page = new StringBuilder();
        foreach (var function in system.Functions)
        {
            var contract = function.Contract ?? new Contract();
            page.Append(provider: null, $"### `{function.ShortName}`\n\n{function.Summary}.\n\n| | Contract |\n|---|---|\n");
            foreach (var (name, text) in Rows(function, contract).Where(row => row.Text.Length > 0))
            {
                page.Append(provider: null, $"| {name} | {text.Replace("|", "\\|", StringComparison.Ordinal)} |\n");
            }

            page.Append(contract.Example is { } example ? $"\n{Worked(system, function, example)}\n" : "\n");
        }

        return page.ToString().TrimEnd() + "\n";
    }

    /// <summary>Each stream type that some choice of a parameter gives, with the first that does.</summary>
    public static string Types(DeviceFunction function, Func<Arguments, StreamType> typeOf, StreamType usual)
    {
        var withoutDefault = function.Parameters.Where(parameter => parameter.Default is null);
        var needed = withoutDefault.Select(parameter => parameter.Landmarks.FirstOrDefault()).ToList();
        if (needed.Contains(null))
        {
            return Spell(usual);
        }

        var others =
            from setting in function.Parameters.Where(parameter => parameter.IsChoice).SelectMany(each => each.Landmarks)
            let type = typeOf(function.Bind([.. needed!, setting]))
            where type != usual
            group $"`{setting}`" by type into settings
            select $"with {string.Join(" or ", settings)}, {Spell(settings.Key)}";
        return string.Join("; ", others.Prepend(Spell(usual)));
    }

    private static IEnumerable<(string Name, string Text)> Rows(DeviceFunction function, Contract contract)
    {
        bool streams = function.Input.Kind != StreamKind.Message && !contract.IsExempt("long-input");
        string length = streams ? $". One call may hold {contract.InputLength} or more." : "";
        yield return ("Input", Types(function, function.InputType, function.Input) + length);
        yield return ("Output", Types(function, function.OutputType, function.Output));
        foreach (var parameter in function.Parameters)
        {
            yield return ($"`{parameter.Name}`", Spell(parameter, contract));
        }

        var exclusions = contract.Excluded.Select(pair => $"`{string.Join<Setting>("` and `", pair)}`");
        yield return ("Never together", string.Join("; ", exclusions));
        foreach (var demand in contract.Demands)
        {
            yield return ("Copes with", demand.Extent.Length > 0 ? $"{demand.What}: {demand.Extent}" : demand.What);
        }

        foreach (var freedom in contract.Freedoms)
        {
            yield return ("Free", freedom.Words);
        }

        foreach (var alike in contract.Exemptions.GroupBy(exemption => exemption.Why))
        {
            yield return ("Not tested", $"{string.Join(", ", alike.Select(exemption => $"`{exemption.Pattern}`"))}: {alike.Key}");
        }
    }

    private static string Spell(Parameter parameter, Contract contract)
    {
        string usual = parameter.DefaultText is { } text ? $"by default `{text}`" : "with no default";
        if (contract.Values.All(setting => setting.Name != parameter.Name))
        {
            return $"{parameter.Accepts}, {usual}";
        }

        var values = contract.Required(parameter).Select(setting => Arguments.TextOf(setting.Json)).ToList();
        bool isRange = !parameter.IsChoice && values.Count == 2 && parameter.Landmarks.Any();
        return $"{string.Join(isRange ? " to " : " or ", values)}, {usual}. The reference also takes: {parameter.Accepts}.";
    }

    private static string Spell(StreamType type) =>
        type.Kind.Describe() + (type.SampleRateHz is { } rate ? $" at {rate:0.###} Hz" : "");

    private static string Worked(ModemSystem system, DeviceFunction function, Example example)
    {
        var output = system.CreateReference().Run(function.Call(example.Input, example.Settings));
        string settings = example.Settings.Length > 0 ? $" with `{string.Join<Setting>(", ", example.Settings)}`" : "";
        string about = example.About is null ? "" : $", for {example.About}";
        return $"The reference{settings}{about}:\n\n```text\nin   {Spell(example.Input)}\nout  {Spell(output)}\n```\n";
    }

    // Two decimals are the same on every processor, but for rare values at the edge of rounding.
    private static string Spell(DataStream stream)
    {
        static string Real(float value) => $"{Math.Round(value, 2) + 0.0:0.##}";
        static string Point(Complex32 point) => $"({Real(point.Real)}, {Real(point.Imaginary)})";
        string Start(IEnumerable<string> values, int most, string gap) =>
            string.Join(gap, values.Take(most)) + (stream.Length > most ? $" … ({stream.Length} {stream.Element}s)" : "");

        return stream switch
        {
            BitStream s => Start(s.Bits.Select(bit => Bits.Format([bit])), BitsShown, ""),
            SymbolStream s => Start(s.Symbols.Select(symbol => $"{symbol}"), ValuesShown, ", "),
            ByteStream s => Start(s.Bytes.Select(value => $"{value:X2}"), 2 * ValuesShown, " "),
            RealStream s => Start(s.Samples.Select(Real), ValuesShown, ", "),
            IqStream s => Start(s.Samples.Select(Point), SamplesShown, ", "),
            _ => Spell(((MessageStream)stream).Json),
        };
    }

    private static string Spell(JsonNode? node)
    {
        if (Message.Unpacked(node) is { } samples)
        {
            return Spell(Message.List(samples.Take(EntriesShown + 1).Select(sample => (double)sample)));
        }

        return node switch
        {
            null => "null",
            JsonObject fields => $"{{{string.Join(", ", fields.Select(field => $"\"{field.Key}\": {Spell(field.Value)}"))}}}",
            JsonArray { Count: > EntriesShown } items => $"[{string.Join(", ", items.Take(EntriesShown).Select(Spell))}, …]",
            JsonArray items => $"[{string.Join(", ", items.Select(Spell))}]",
            _ when node.GetValueKind() == JsonValueKind.Number => $"{Math.Round(MessagePaths.NumberOf(node), 2) + 0.0:0.##}",
            _ => node.ToJsonString() is { Length: > BitsShown } text ? $"{text[..BitsShown]}…\"" : node.ToJsonString(),
        };
    }
}
