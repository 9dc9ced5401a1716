using System.Text.Json;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Contracts;

/// <summary>A call as the device got it, with what its steps have noted about the stimulus.</summary>
internal sealed record SeenCall(FunctionCall Call, IReadOnlyList<Note> Notes)
{
    public IEnumerable<double> ValuesOf(Circumstance circumstance)
    {
        var values = Notes.Where(note => note.Circumstance == circumstance).Select(note => note.Value);
        return circumstance.IsZeroUnlessNoted ? [values.Sum()] : values;
    }
}

/// <summary>One thing that some scenario must put to the device. A case that none does is a hole.</summary>
internal sealed record Case(string Name, Func<SeenCall, bool> IsIn);

/// <summary>Something that a device must cope with, and the cases that show it.</summary>
/// <param name="What">For the suite's page, such as "delay".</param>
/// <param name="Extent">For the suite's page, such as "0 to 127 samples".</param>
internal sealed record Demand(string What, string Extent, Case[] Cases)
{
    // A level in dB comes back from a gain with rounding.
    private const double SlackOfRange = 1e-3;

    /// <summary>Set for a range of a message's field, which a generated fault cuts short.</summary>
    public FieldRange? Field { get; private init; }

    /// <summary>Both ends of the range of something that steps note.</summary>
    public static Demand Range(Circumstance circumstance, double min, double max) =>
        Ends(circumstance.Name, circumstance.Unit, min, max, seen => seen.ValuesOf(circumstance));

    /// <summary>Each of some values of something that steps note, such as the two sides of a boundary.</summary>
    public static Demand Each(Circumstance circumstance, params double[] values) =>
        Listed(circumstance.Name, circumstance.Unit, values, seen => seen.ValuesOf(circumstance));

    /// <summary>Both ends of the range of something that can be read from the call.</summary>
    public static Demand Range(string what, string unit, double min, double max, Func<FunctionCall, IEnumerable<double>> read) =>
        Ends(what, unit, min, max, seen => read(seen.Call));

    /// <summary>Each of some values that can be read from the call.</summary>
    public static Demand Each(string what, double[] values, Func<FunctionCall, IEnumerable<double>> read) =>
        Listed(what, "", values, seen => read(seen.Call));

    /// <summary>Both ends of the range of a number in the input message.</summary>
    /// <param name="path">Such as <c>requests[].rate</c>.</param>
    public static Demand FieldFrom(string path, double min, double max, string unit = "")
    {
        IEnumerable<double> Read(SeenCall seen) =>
            from leaf in MessagePaths.At(seen.Call.Input, path)
            where leaf.GetValueKind() == JsonValueKind.Number
            select MessagePaths.NumberOf(leaf);

        return Ends($"`{path}`", unit, min, max, Read) with { Field = new FieldRange(path, min, max) };
    }

    /// <summary>Each of some words, numbers or truth values in a field of the input message.</summary>
    public static Demand FieldOf(string path, params string[] choices)
    {
        Case CaseOf(string choice) =>
            new($"{path}={choice}", seen => MessagePaths.At(seen.Call.Input, path).Any(leaf => Arguments.TextOf(leaf) == choice));

        return new Demand($"`{path}`", string.Join(", ", choices.Select(choice => $"`{choice}`")), [.. choices.Select(CaseOf)]);
    }

    /// <summary>One case that shows in the call, such as "a payload that holds the sync word".</summary>
    public static Demand Where(string what, Func<FunctionCall, bool> isIn) => new(what, "", [new(what, seen => isIn(seen.Call))]);

    /// <summary>One case that a step notes, with any value.</summary>
    public static Demand Noted(Circumstance circumstance) => new(
        circumstance.Name, "", [new(circumstance.Name, seen => seen.Notes.Any(note => note.Circumstance == circumstance))]);

    /// <summary>The same demand under each of some settings, since a rule may hold in one mode and not in its siblings.</summary>
    public Demand ForEach(params Setting[] settings)
    {
        var cases =
            from setting in settings
            from each in Cases
            select new Case($"{each.Name} with {setting}", seen => seen.Call.Arguments.Holds(setting) && each.IsIn(seen));
        string modes = string.Join(", ", settings.Select(setting => $"`{setting}`"));
        return this with { Extent = $"{Extent}{(Extent.Length > 0 ? ", " : "")}for each of {modes}", Cases = [.. cases] };
    }

    private static Demand Ends(string what, string unit, double min, double max, Func<SeenCall, IEnumerable<double>> read)
    {
        bool areCounts = double.IsInteger(min) && double.IsInteger(max) && unit != "dB";
        double slack = areCounts ? 0 : SlackOfRange * (max - min);
        string name = what.Trim('`');
        Case[] ends =
        [
            new($"{name}={min}", seen => read(seen).Any(value => value <= min + slack)),
            new($"{name}={max}", seen => read(seen).Any(value => value >= max - slack)),
        ];
        return new Demand(what, $"{min} to {max} {unit}".TrimEnd(), ends);
    }

    private static Demand Listed(string what, string unit, double[] values, Func<SeenCall, IEnumerable<double>> read)
    {
        Case CaseOf(double wanted) =>
            new($"{what}={wanted}", seen => read(seen).Any(value => Math.Abs(value - wanted) <= SlackOfRange * Math.Abs(wanted)));

        return new Demand(what, $"{string.Join(", ", values)} {unit}".TrimEnd(), [.. values.Select(CaseOf)]);
    }
}

internal sealed record FieldRange(string Path, double Min, double Max);
