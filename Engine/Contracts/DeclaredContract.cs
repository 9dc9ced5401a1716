using TestBench.Engine.Functions;

namespace TestBench.Engine.Contracts;

/// <summary>The <c>contract</c> of a function in a lab's <c>suite.json</c>.</summary>
internal static class DeclaredContract
{
    /// <summary>A function without the key has the usual contract: all its parameters in full, and no freedom.</summary>
    public static Contract Read(Message contract)
    {
        if (contract.IsNull)
        {
            return new Contract();
        }

        contract.AllowKeys("inputLength", "copesWith", "fields", "freedoms", "exempt");
        return new Contract
        {
            InputLength = contract["inputLength"].IsNull ? Contract.UsualInputLength : contract["inputLength"].Integer(min: 1),
            Demands =
            [
                .. contract["copesWith"].Members().Select(ReadCircumstance),
                .. contract["fields"].Members().Select(ReadField),
            ],
            Freedoms = [.. contract["freedoms"].Members().SelectMany(ReadFreedom)],
            Exemptions = [.. contract["exempt"].Members().Select(entry => new Exemption(entry.Key, entry.Value.Text()))],
        };
    }

    private static Demand ReadCircumstance(KeyValuePair<string, Message> entry)
    {
        var circumstance = Circumstance.Shared.FirstOrDefault(known => known.Name == entry.Key)
            ?? throw entry.Value.Mismatch($"one of {string.Join(", ", Circumstance.Shared.Select(known => known.Name))}");
        entry.Value.AllowKeys("min", "max");
        return Demand.Range(circumstance, entry.Value["min"].Number(), entry.Value["max"].Number());
    }

    private static Demand ReadField(KeyValuePair<string, Message> entry)
    {
        var field = entry.Value;
        field.AllowKeys("min", "max", "choices");
        return field["choices"].IsNull
            ? Demand.FieldFrom(entry.Key, field["min"].Number(), field["max"].Number())
            : Demand.FieldOf(entry.Key, [.. field["choices"].Items().Select(choice => Arguments.TextOf(choice.Json ?? "null"))]);
    }

    private static IEnumerable<Freedom> ReadFreedom(KeyValuePair<string, Message> entry) => entry.Key switch
    {
        "latency" => [Freedom.Latency(entry.Value.Integer(1, InputLimits.ElementsInTrial))],
        "padding" => [Freedom.Padding(entry.Value.Integer(1, InputLimits.ElementsInTrial))],
        "gainDb" => [Freedom.Gain(Math.Abs(entry.Value.Number()))],
        "phase" => entry.Value.Flag() ? [Freedom.Phase()] : [],
        "fullScale" when entry.Value.Number() > 0 => [Freedom.WordLength(entry.Value.Number())],
        "order" => entry.Value.Items().Select(path => Freedom.Order(path.Text())),
        _ => throw entry.Value.Mismatch("latency, padding, gainDb, phase, a fullScale above 0, or order"),
    };
}
