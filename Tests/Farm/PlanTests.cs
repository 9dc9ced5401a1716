using TestBench.Cli;
using TestBench.Farm;
using TestBench.Reports.Record;
using TestBench.Runner.Specifications;
using TestBench.Tests.Support;

namespace TestBench.Tests.Farm;

internal sealed class PlanTests
{
    [Test]
    public void A_worker_never_takes_our_vector_for_the_users_own_of_that_name()
    {
        using var scratch = new ScratchFolder();
        scratch.Write("detectable-angles.csv", "0");
        string feature = scratch.Write("my.feature", """
            @psk-tcm
            Feature: Mine
            Scenario: One
            Given the golden vector "detectable-angles.csv" as input
            """);

        var atWorker = Plan.Of(new Selection(BuiltIn.Library, new RunRequest([feature])), seed: 1).Select(BuiltIn.Library);

        Assert.That(Scenarios.Run(atWorker.Scenarios).Single().Message, Does.Contain("does not state its origin"));
    }
}
