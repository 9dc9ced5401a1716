using TestBench.Drivers;

namespace TestBench.StepDefinitions.Running;

/// <summary>What all scenarios of a run have in common.</summary>
internal sealed record RunContext(FunctionCatalog Catalog, Rig Rig, long Seed, CancellationToken Cancellation = default)
{
    public const long DefaultSeed = 1;

    public DecisionRule DecisionRule => new(
        Rig.Certificate.DecisionRule switch
        {
            "simple" => Acceptance.Simple,
            "guard-band" => Acceptance.GuardBand,
            _ => Acceptance.FourWay,
        },
        Rig.Certificate.GuardBand);
}
