using TestBench.Engine.Functions;

namespace TestBench.Engine.Contracts;

/// <summary>Lists all that the scenarios of a suite must put to one function of the device.</summary>
internal static class ContractCases
{
    /// <summary>Some scenario must call the function twice, to show that it starts afresh or that it remembers.</summary>
    public const string SecondCall = "second-call";

    // Longer than the memory of any code or scrambler here.
    private const int ConstantRun = 48;

    public static IEnumerable<Case> Of(DeviceFunction function, Contract contract)
    {
        Case[] cases = [.. OfValues(function, contract), .. OfPairs(function, contract), .. OfStream(function, contract)];
        return cases.Concat(contract.Demands.SelectMany(demand => demand.Cases)).Where(each => !contract.IsExempt(each.Name));
    }

    private static IEnumerable<Case> OfValues(DeviceFunction function, Contract contract) =>
        from setting in function.Parameters.SelectMany(contract.Required)
        select new Case($"{setting}", seen => seen.Call.Arguments.Holds(setting));

    private static IEnumerable<Case> OfPairs(DeviceFunction function, Contract contract)
    {
        bool IsExcluded(Setting one, Setting other) =>
            contract.Excluded.Any(pair => pair.All(setting => $"{setting}" == $"{one}" || $"{setting}" == $"{other}"));

        var required = function.Parameters.Where(parameter => parameter.IsChoice).Select(contract.Required);
        Setting[][] choices = [.. required.Where(values => values.Length > 1)];
        return
            from first in choices.Index()
            from second in choices.Skip(first.Index + 1)
            from one in first.Item
            from other in second
            where !IsExcluded(one, other)
            select new Case($"{one}+{other}", seen => seen.Call.Arguments.Holds(one) && seen.Call.Arguments.Holds(other));
    }

    private static IEnumerable<Case> OfStream(DeviceFunction function, Contract contract)
    {
        var kind = function.Input.Kind;
        if (kind != StreamKind.Message)
        {
            yield return new Case("long-input", seen => seen.Call.Input.Length >= contract.InputLength);
        }

        if (kind is StreamKind.Bits or StreamKind.Bytes)
        {
            yield return new Case("all-zeros", seen => HoldsRun(seen.Call.Input, bit: 0));
            yield return new Case("all-ones", seen => HoldsRun(seen.Call.Input, bit: 1));
        }
    }

    private static bool HoldsRun(DataStream input, byte bit) => input switch
    {
        BitStream s => s.Bits.AsSpan().IndexOf([.. Enumerable.Repeat(bit, ConstantRun)]) >= 0,
        ByteStream s => s.Bytes.AsSpan().IndexOf([.. Enumerable.Repeat((byte)(byte.MaxValue * bit), ConstantRun / 8)]) >= 0,
        _ => false,
    };
}
