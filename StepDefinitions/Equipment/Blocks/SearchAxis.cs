using TestBench.Runner.Execution;
using TestBench.Runner.Limits;

namespace TestBench.StepDefinitions.Equipment.Blocks;

/// <summary>A quantity that a threshold search may vary.</summary>
/// <param name="Noun">What the Then step calls it: "that level", "that offset" or "that voltage".</param>
/// <param name="Apply">The conditions at one value. The supply is no condition of the air, and is set apart.</param>
/// <param name="BenchUncertainty">How well the bench knows a value that it has set.</param>
internal sealed record SearchAxis(
    string Name,
    string Noun,
    string Symbol,
    Func<AirConditions, double, AirConditions> Apply,
    Func<SignalPlayer, ScenarioScope, double> BenchUncertainty)
{
    public const string Names = "(level|interferer level|noise level|frequency offset|supply voltage)";

    private const double ToleranceDb = 0.15;
    private const double ToleranceShareOfRange = 0.005;

    private static readonly SearchAxis[] All =
    [
        new("level", "level", "dBm", (air, dbm) => air with { LevelDbm = dbm }, (player, _) => player.Path.LevelUncertaintyDb)
        {
            Replaces = typeof(SignalLevel),
        },
        new("interferer level", "level", "dBm", WithInterferer, (player, _) => player.InterfererPath.LevelUncertaintyDb),
        new("noise level", "level", "dBm", WithNoise, (player, _) => player.Path.LevelUncertaintyDb),
        new("frequency offset", "offset", "kHz", (air, khz) => air with { OffsetHz = 1e3 * khz }, ReferenceKhz)
        {
            Replaces = typeof(SignalOffset),
        },
        new("supply voltage", "voltage", "V", (air, _) => air, (_, scope) => scope.Supply().Role.VoltageUncertainty)
        {
            IsSupply = true,
        },
    ];

    /// <summary>The type of the condition in whose place the search puts its own values.</summary>
    public Type? Replaces { get; private init; }

    public bool IsSupply { get; private init; }

    public Unit Unit => Unit.Parse(Symbol);

    public static SearchAxis Named(string name) => All.First(axis => axis.Name == name);

    /// <summary>The uncertainty at which a search over this range is content.</summary>
    public double Tolerance(double range) => Unit.IsDecibels ? ToleranceDb : ToleranceShareOfRange * range;

    private static double ReferenceKhz(SignalPlayer player, ScenarioScope _) =>
        1e-9 * player.Path.ReferenceUncertaintyPpm * player.Path.CarrierHz!.Value;

    private static AirConditions WithInterferer(AirConditions air, double dbm)
    {
        var interferer = air.Interferer ?? throw new InputException(Interferer.WhenMissing);
        Guard.That(interferer.LevelDbm is null, "the interferer's level is searched, so its step must state none");
        return air with { Interferer = interferer with { LevelDbm = dbm } };
    }

    private static AirConditions WithNoise(AirConditions air, double dbm)
    {
        var noise = air.Noise ?? throw new InputException(AddedNoise.WhenMissing);
        Guard.That(noise.LevelDbm is null, "the level of the noise is searched, so its step must state none");
        return air with { Noise = noise with { LevelDbm = dbm } };
    }
}
