using TestBench.Cli;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Routing;
using TestBench.Drivers.Simulators;
using TestBench.Drivers.Transports;
using TestBench.Engine.Functions;
using TestBench.Engine.Systems;
using TestBench.Reports.Record;
using TestBench.Tests.Support;

namespace TestBench.Tests.Drivers.Instruments.Pins;

internal sealed class GpioLinesTests
{
    // The simulated card takes its mode from the lines, not from the message.
    [TestCase(false, false, Verdict.Pass)]
    [TestCase(true, false, Verdict.Pass)]
    [TestCase(false, true, Verdict.Fail)]
    public void The_contactless_card_follows_its_pins_behind_a_reader(bool spi, bool crossed, Verdict verdict)
    {
        using var bench = new SimulatedBench(BuiltInSystems.Catalog);
        using var scratch = new ScratchFolder();
        string rig = (spi ? new SimulatedRigs(bench).Spi : new SimulatedRigs(bench).Serial).Replace("100 ms", "1 ms");
        rig = crossed ? rig.Replace("\"PFSEL\": 1, \"TXSEL\": 2", "\"PFSEL\": 2, \"TXSEL\": 1") : rig;

        var everyPinSetting = Scenarios.Of("contactless-card", "@ICC-05 and not @edition-2").Take(1);
        var record = Scenarios.Run(everyPinSetting, scratch.Write("rig.json", rig)).Single();

        Assert.That(record.Verdict, Is.EqualTo(verdict), record.Message);
    }

    [Test]
    public void Lines_are_reset_once_change_under_the_hold_and_end_as_they_began()
    {
        List<string> writes = [];
        using var chip = SimulatorPort.Loopback(
            (client, stop) => SimulatorBus.Serve(client, write => writes.Add($"{"RMF"[write[0]]}{write[1]}"), stop));
        var catalog = BuiltInSystems.Catalog;
        using var device = new DeviceUnderTest(Rig.Parse(
            $$"""
            {
              "equipment": {
                "card": { "driver": "simulated" },
                "pins": { "driver": "gpio", "chip": "simulator:{{chip.Address}}", "bootTime": 0,
                          "lines": { "RESET": 0, "MODE": 1, "FIELD": 2 }, "initial": { "FIELD": 1 }, "reset": "RESET" }
              },
              "functions": {
                "contactless-card/gate": {
                  "via": "card", "pins": { "via": "pins", "set": { "MODE": "pfsel" }, "hold": { "FIELD": 0 } }
                }
              }
            }
            """,
            catalog));
        var gate = catalog.Function("contactless-card/gate");

        device.Call(new FunctionCall(gate, gate.Bind(), new BitStream([1])), default);
        device.Call(new FunctionCall(gate, gate.Bind(), new BitStream([1])), default);
        device.Close();

        Assert.That(string.Join(' ', writes), Is.EqualTo("R1 M0 F1 R0 R1 F0 M1 F1 M0"));
    }
}
