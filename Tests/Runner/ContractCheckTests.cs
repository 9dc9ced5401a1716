using TestBench.Cli;
using TestBench.Drivers.Rigs;
using TestBench.Engine.Contracts;
using TestBench.Engine.Functions;
using TestBench.Runner.Qualification;
using TestBench.Tests.Support;

namespace TestBench.Tests.Runner;

/// <summary>Weak and unfair scenarios for a device that sums its bits, and the gaps that qualification finds in them.</summary>
internal sealed class ContractCheckTests
{
    private const string Short = "Given 100 random data bits\nWhen the device runs sum/run\n";
    private const string Long = """
        Given the test is run 2 times
        And 70000 random data bits with runs of 100 all zeros and all ones
        When the device runs sum/run with step=<step>, sign=<sign>

        """;

    private const string AllPairs = "\nExamples:\n|step|sign|\n|1|1|\n|1|-1|\n|2|1|\n|2|-1|";
    private const string Whole = "Then the output matches the reference's within 0.1, but for the freedoms of its contract";

    private static readonly Parameter<int> Step = Parameter.Choice("step", 1, 2);
    private static readonly Parameter<int> Sign = Parameter.Choice("sign", 1, -1);

    [Test]
    public void Scenarios_that_cover_the_contract_leave_no_gap()
    {
        var result = Check(Long + Whole + AllPairs, new Contract { Freedoms = [Freedom.Latency(8), Freedom.Padding(8)] });

        Assert.That(result.Gaps(), Is.Empty);
        Assert.That(result.SoundVariants, Is.EquivalentTo(new[] { "late-by-1", "late", "padded" }));
        Assert.That(
            result.Caught.Select(fault => fault.Name.Split('@')[0]),
            Is.SupersetOf(new[] { "ignores-step", "glitch-65536", "reset-4096", "kept-state", "spur", "gain-low", "nan" }));
    }

    [Test]
    public void Each_case_that_never_reaches_the_device_is_a_hole()
    {
        string[] missed = ["step=2", "sign=-1", "step=1+sign=-1", "step=2+sign=1", "step=2+sign=-1"];
        string[] ofStream = ["long-input", "all-zeros", "all-ones", "second-call"];

        Assert.That(
            Check(Short + Whole, new Contract()).Holes,
            Is.EquivalentTo(missed.Concat(ofStream).Select(name => $"no scenario puts {name} to sum/run")));
    }

    [Test]
    public void A_range_needs_both_its_ends_and_an_exemption_needs_none()
    {
        var contract = new Contract
        {
            Values = [Step.Is(1), Sign.Is(1)],
            Demands = [Demand.Range("length", "bits", 100, 200, call => [call.Input.Length])],
            Exemptions = [new("all-*", "a reason"), new("long-input", "a reason"), new("second-call", "a reason")],
        };
        Assert.That(Check(Short + Whole, contract).Holes, Is.EqualTo(new[] { "no scenario puts length=200 to sum/run" }));
    }

    [Test]
    public void A_check_of_the_length_alone_lets_wrong_values_escape() => Assert.That(
        Check(Long + "Then the output holds exactly 70000 samples" + AllPairs, new Contract()).Escaped,
        Has.Some.StartsWith("gain-high@").And.Some.StartsWith("mishandles-step=2@").And.None.StartsWith("nan@"));

    [Test]
    public void A_scenario_that_denies_a_freedom_fails_a_sound_variant() => Assert.That(
        Check(Short + "Then the output equals the reference's", new Contract { Freedoms = [Freedom.Latency(8)] }).Gaps(),
        Has.Some.StartsWith("the sound variant late-by-1 does not pass"));

    private static ContractResult Check(string steps, Contract contract)
    {
        var function = new DeviceFunction<Summer>("sum/run", "The running sum")
        {
            Input = StreamType.Bits,
            Output = StreamType.Real(),
            Parameters = [Step, Sign],
            Contract = contract,
            Handler = (_, call) => Summer.Sum(call.Bits, call.Get(Step) * call.Get(Sign)),
        };
        var rig = Rig.Simulated(new FunctionCatalog(new ModemSystem("sum", [function], () => new Summer(), [])));
        using var scratch = new ScratchFolder();
        string feature = scratch.Write("my.feature", $"Feature: Mine\n@SUM-01\nScenario Outline: One\n{steps}\n");
        var qualifier = new Qualifier(new(rig, Seed: 1), BuiltIn.Library.Vocabulary, full: false) { ChecksOnlyContracts = true };
        return qualifier.Run("sum", Scenarios.Of(feature)).Contracts;
    }

    private sealed class Summer : ReferenceModem
    {
        // Modulo a prime, so that the state at a wrap is seldom the initial one.
        public static RealStream Sum(byte[] bits, int step)
        {
            int sum = 0;
            return new RealStream(Array.ConvertAll(bits, bit => (float)(sum = (sum + (step * (bit + 1))) % 1009)));
        }
    }
}
