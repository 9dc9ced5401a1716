using TestBench.Drivers.Rigs;

namespace TestBench.Runner.Execution;

/// <param name="Done">False if the operator has skipped the question.</param>
/// <param name="Text">What the operator typed, for the record.</param>
internal sealed record OperatorAnswer(bool Done, string Text);

/// <summary>What all scenarios of a run have in common.</summary>
internal sealed record RunContext(Rig Rig, long Seed, CancellationToken Cancellation = default)
{
    public const long DefaultSeed = 1;

    public FunctionCatalog Catalog => Rig.Catalog;

    /// <summary>The unit's serial number, in place of the rig's.</summary>
    public string? Serial { get; init; }

    /// <summary>Asks the person at the bench, and waits. Null in an unattended run.</summary>
    public Func<OperatorQuestion, CancellationToken, OperatorAnswer>? Operator { get; init; }

    /// <summary>For qualification: makes a faulty device, or another sound one, of the rig's, for each scenario.</summary>
    public Func<IModem, IModem>? Variant { get; init; }

    /// <summary>For qualification: is shown each call and its answer.</summary>
    public Action<SeenCall, DataStream>? Witness { get; init; }

    public DecisionRule DecisionRule => new(
        Rig.Certificate.DecisionRule switch
        {
            "simple" => Acceptance.Simple,
            "guard-band" => Acceptance.GuardBand,
            _ => Acceptance.FourWay,
        },
        Rig.Certificate.GuardBand);
}
