using System.Text.Json.Nodes;

namespace TestBench.Runner.Qualification;

/// <summary>Holds a suite's scenarios to its contracts: cases are tried, generated faults fail, sound variants pass.</summary>
/// <param name="sound">The scenarios that pass on the device as it is.</param>
/// <param name="full">Try every row of every outline.</param>
internal sealed class ContractCheck(
    ModemSystem system, ILookup<DeviceFunction, Case> cases, IReadOnlyList<WatchedRun> sound, ProvingGround ground, bool full)
{
    private const int MostScenariosForFault = 60;
    private const int FewestScenariosForFault = 3;

    private IEnumerable<DeviceFunction> Functions => system.Functions.Where(function => function.Contract is not null);

    public static ILookup<DeviceFunction, Case> CasesOf(ModemSystem system) =>
        (from function in system.Functions
         where function.Contract is not null
         from each in ContractCases.Of(function, function.Contract!)
         select (function, each)).ToLookup(pair => pair.function, pair => pair.each);

    public ContractResult Run()
    {
        GeneratedFault[] faults = [.. Functions.SelectMany(FaultsOf)];
        var fates = ground.ForEach(faults, Try);
        var variants = Variants();
        VariantRun[] runs = [.. variants.SelectMany(RunsOf)];
        var falseFails = ground.ForEach(runs, FalseFail).OfType<string>();
        return new ContractResult(
            cases.Sum(ofFunction => ofFunction.Count()),
            [.. Functions.SelectMany(HolesOf)],
            [.. fates.Where(fate => fate.CaughtBy is not null).Select(fate => fate.AsResult())],
            [.. fates.Where(fate => fate is { CaughtBy: null, HadEffect: false }).Select(fate => fate.Fault.FullName)],
            [.. fates.Where(fate => fate is { CaughtBy: null, HadEffect: true }).Select(fate => fate.AsGap())],
            [.. variants.Select(variant => variant.Key)],
            [.. falseFails]);
    }

    // A device may add fields of its own to any object.
    private static DataStream WithOwnField(FunctionCall call, DataStream good) =>
        MessagePaths.Changed(good, "", nodes => (nodes[0] as JsonObject)?.Add("vendor", "own field"));

    private static IEnumerable<VariantOfFunction> VariantsOf(DeviceFunction function)
    {
        var declared =
            from freedom in function.Contract!.Freedoms
            from variant in freedom.Variants
            select new VariantOfFunction(function, freedom.HoldsIn, variant);
        var ownField = new VariantOfFunction(function, HoldsIn: _ => true, new SoundVariant("own-field", WithOwnField));
        return function.Output.Kind == StreamKind.Message ? declared.Append(ownField) : declared;
    }

    private static string? FalseFail(ProvingGround.Lane lane, VariantRun job)
    {
        IModem Vary(IModem device) => job.Variant.Aggregate(device, (modem, part) => modem.ChangingAnswers(
            part.Function, (call, good) => part.HoldsIn(call) ? part.Variant.Use(call, good) : good));

        var record = lane.Run(new WatchedRun(job.Scenario), Vary).Record;
        string scenario = $"'{record.Title()}' ({job.Scenario.Place})";
        return record.Verdict == Verdict.Pass
            ? null
            : $"the sound variant {job.Variant.Key} does not pass {scenario}: {Wording.Reason(record)}";
    }

    private IEnumerable<string> HolesOf(DeviceFunction function)
    {
        var missed = cases[function].Where(each => !sound.Any(run => run.HasReached(each))).Select(each => each.Name);
        bool isCalledTwice = UsesOf(function).Any(use => use.Calls > 1) || function.Contract!.IsExempt(ContractCases.SecondCall);
        var holes = (isCalledTwice ? missed : missed.Append(ContractCases.SecondCall))
            .Select(name => $"no scenario puts {name} to {function.Name}");

        // A scenario must not ask for what the contract leaves to the reference.
        var used = UsesOf(function).SelectMany(use => use.Settings).ToHashSet();
        var excess =
            from parameter in function.Parameters
            where parameter.IsChoice
            from setting in parameter.Landmarks
            where used.Contains($"{setting}") && function.Contract!.Required(parameter).All(each => $"{each}" != $"{setting}")
            select $"a scenario puts {setting} to {function.Name}, whose contract does not require it";
        return holes.Concat(excess);
    }

    private IEnumerable<FunctionUse> UsesOf(DeviceFunction function) =>
        sound.Select(run => run.Uses.GetValueOrDefault(function)).OfType<FunctionUse>();

    private IEnumerable<GeneratedFault> FaultsOf(DeviceFunction function) =>
        new FaultGenerator(function, function.Contract!).All(UsesOf(function).SelectMany(use => use.AnswerFields).Distinct())
            .Where(fault => UsesOf(function).Any(fault.Concerns));

    // Cheap scenarios come first, and one row of each outline before the second of any.
    private Fate Try(ProvingGround.Lane lane, GeneratedFault fault)
    {
        var candidates =
            from run in sound
            where run.Uses.TryGetValue(fault.Function, out var use) && fault.Concerns(use)
            group run by (run.Scenario.Feature, run.Scenario.Name) into outline
            from row in outline.Index()
            orderby row.Item.IsStatistical, row.Index, row.Item.Uses[fault.Function].Elements
            select row.Item;

        // Only the scenarios whose answers change use up the allowance, or a fault of a rare mode would never meet that mode.
        int changed = 0;
        foreach (var (index, good) in candidates.Index())
        {
            bool isFutile = changed == 0 && good.IsStatistical && index >= FewestScenariosForFault;
            if (!full && (isFutile || changed == MostScenariosForFault))
            {
                break;
            }

            var run = lane.Run(new WatchedRun(good.Scenario), fault.Create);
            if (run.Record.Verdict == Verdict.Fail)
            {
                return new Fate(fault, good.Scenario.Requirements[0], HadEffect: true);
            }

            changed += run.AnswerHash == good.AnswerHash ? 0 : 1;
        }

        return new Fate(fault, CaughtBy: null, HadEffect: changed > 0);
    }

    // One device uses the freedoms of one name in all its functions at once.
    private List<IGrouping<string, VariantOfFunction>> Variants() =>
        [.. Functions.SelectMany(VariantsOf).GroupBy(each => each.Variant.Name)];

    private IEnumerable<VariantRun> RunsOf(IGrouping<string, VariantOfFunction> variant)
    {
        IEnumerable<WatchedRun> Sample(List<WatchedRun> rows)
        {
            int[] places = rows[0].IsStatistical ? [0] : [0, rows.Count / 2, rows.Count - 1];
            return full ? rows : places.Distinct().Select(place => rows[place]);
        }

        return
            from run in sound
            where variant.Any(part => run.Uses.ContainsKey(part.Function))
            group run by (run.Scenario.Feature, run.Scenario.Name) into outline
            from row in Sample([.. outline])
            select new VariantRun(variant, row.Scenario);
    }

    private sealed record VariantOfFunction(DeviceFunction Function, Func<FunctionCall, bool> HoldsIn, SoundVariant Variant);

    private sealed record VariantRun(IGrouping<string, VariantOfFunction> Variant, ScenarioSpecification Scenario);

    private sealed record Fate(GeneratedFault Fault, string? CaughtBy, bool HadEffect)
    {
        public FaultResult AsResult() => new(Fault.FullName, Fault.Description, [], [CaughtBy!]);

        public string AsGap() => $"{Fault.FullName} escapes every requirement ({Fault.Description})";
    }
}
