using TestBench.Cli;
using TestBench.Drivers.Rigs;
using TestBench.Engine.Channels;
using TestBench.Engine.Functions;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems;
using TestBench.Engine.Systems.PskTcm;
using TestBench.Reports.Record;
using TestBench.Runner.Execution;
using TestBench.Runner.Specifications;
using TestBench.Tests.Support;

namespace TestBench.Tests.Cli;

internal sealed class CompareCommandTests
{
    private const string Feature = """
        Feature: Nightly
          Scenario: Error rate
            Given 400000 symbols of random data encoded for 8-PSK
            And the channel adds noise at 5 dB Eb/N0
            When the device decodes the signal with auto=off
            Then the bit error rate is at most 1e-2
        """;

    [Test]
    public void Half_a_decibel_lost_is_a_regression_and_another_seed_is_not()
    {
        using var scratch = new ScratchFolder();
        scratch.Write("my.feature", Feature);
        Night(scratch, "monday", seed: 1, lossDb: 0);
        Night(scratch, "tuesday", seed: 2, lossDb: 0);
        Night(scratch, "wednesday", seed: 3, lossDb: 0.5);

        Assert.That(scratch.TestBench("compare", "monday", "tuesday").Succeeded().Output, Does.Contain("No regression"));
        var worse = scratch.TestBench("compare", "monday", "tuesday", "wednesday", "--csv", "all.csv");
        Assert.That(worse.ExitCode, Is.EqualTo(1));
        Assert.That(worse.Output, Does.Contain("Lost margin").And.Contain("verdict is pass"));
        Assert.That(File.ReadAllText(scratch.PathOf("trend.html")), Does.Contain("<svg"));
        Assert.That(File.ReadAllLines(scratch.PathOf("all.csv")), Has.Length.EqualTo(4));
    }

    // The device is the reference behind a noisy front end.
    private static void Night(ScratchFolder scratch, string name, int seed, double lossDb)
    {
        double ownNoise = Awgn.NoiseDensity(1, 2, 5 - lossDb) - Awgn.NoiseDensity(1, 2, 5);
        var system = BuiltInSystems.Catalog.System("psk-tcm");
        IModem Lossy() => system.CreateReference().ChangingCalls(
            PskTcmSystem.Decode, call => call.On(new IqStream(Awgn.Apply(call.Iq, ownNoise, new SeededRandom(seed)))));

        var catalog = new FunctionCatalog(system with { CreateReference = Lossy });
        var selection = new Selection(BuiltIn.Library, new RunRequest([scratch.PathOf("my.feature")]));
        using var run = BenchRun.Start(new RunContext(Rig.Simulated(catalog), seed), selection, scratch.PathOf(name));
        run.Execute(_ => { });
        Assert.That(run.Finish().Verdict, Is.EqualTo(Verdict.Pass));
    }
}
