using TestBench.Cli;
using TestBench.Drivers.Simulators;
using TestBench.Drivers.Simulators.Radio;
using TestBench.Drivers.Simulators.Stock;
using TestBench.Engine.Systems;
using TestBench.Reports.Record;

namespace TestBench.Tests.Support;

/// <summary>The simulated stock radio, with the rig that <c>simulate</c> writes for it.</summary>
internal sealed class StockRig : IDisposable
{
    public const string Packets = """
        Given the generator sends the recording "packet.sigmf"
        And "radio" counts packets after "AT+RX=1", and gives the count for "AT+COUNT?"

        """;

    public StockRig(string? fault = null, long seed = 1)
    {
        var air = new RfChannel();
        Bench = new SimulatedBench(BuiltInSystems.Catalog, air) { UsePtys = false, Stock = new StockBench(air, fault, seed) };
        Json = new SimulatedRigs(Bench).Stock;
        StockRadioFiles.WritePacket(Folder.Root);
    }

    public SimulatedBench Bench { get; }

    public StockBench Stock => Bench.Stock;

    public ScratchFolder Folder { get; } = new();

    public string Json { get; set; }

    public string WriteRig() => Folder.Write("benchrig.json", Json);

    public string WriteFeature(string steps) => Folder.Write("my.feature", $"Feature: Mine\nScenario: One\n{steps}\n");

    public ScenarioRecord Run(string steps) => Scenarios.Run(Scenarios.Of(WriteFeature(steps)), WriteRig()).Single();

    public void Dispose()
    {
        Bench.Dispose();
        Folder.Dispose();
    }
}
