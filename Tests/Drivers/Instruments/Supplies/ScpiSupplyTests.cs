using TestBench.Reports.Record;
using TestBench.Tests.Support;

namespace TestBench.Tests.Drivers.Instruments.Supplies;

internal sealed class ScpiSupplyTests
{
    private const string Steps = "Given the supply gives 3300 mV\nThen the supply current is 100 ± 10 mA";

    // The commands are those that PyMeasure, libsigrok and labgrid send to these supplies.
    [TestCase("Keysight Technologies,E36312A,1,1", "VOLT 3.3,(@2)", "OUTP ON,(@2)", "OUTP OFF,(@2)", "+0,\"No error\"")]
    [TestCase("RIGOL TECHNOLOGIES,DP832,1,1", "INST:NSEL 2", "OUTP ON", "OUTP OFF", "0,\"No error\"")]
    [TestCase("Rohde&Schwarz,HMC8043,1,1", "INST:NSEL 2", "OUTP ON", "OUTP OFF", "0,\"No error\"")]
    [TestCase("Siglent Technologies,SPD3303X,1,1,1", "CH2:VOLT 3.3", "OUTP CH2,ON", "OUTP CH2,OFF", "0  No Error")]
    public void Each_dialect_sets_its_own_channel_and_ends_with_it_off(
        string identity, string setting, string on, string off, string noError)
    {
        bool isOn = false;
        using var supply = new ScriptedLine((command, print) =>
        {
            isOn = command == on || (isOn && command != off);
            string? reply = command.Split(' ')[0] switch
            {
                "*IDN?" => identity,
                "SYST:ERR?" => noError,
                "SYST:STAT?" => isOn ? "0x0034" : "0x0014",
                "OUTP?" => isOn ? "1" : "0",
                "MEAS:CURR?" => "0.1",
                var query when query.EndsWith("VOLT?", StringComparison.Ordinal) => "3.300",
                var query when query.EndsWith("CURR?", StringComparison.Ordinal) => "0.500",
                _ => null,
            };
            print(reply is null ? "" : $"{reply}\n");
        });
        string rig = $$"""
            { "equipment": { "supply": {
              "driver": "scpi-supply", "address": "{{supply.Address}}", "channel": 2, "maxVoltage": 4, "settle": 0
            } } }
            """;

        var result = Scenarios.RunSteps(Steps, rig);

        Assert.That(result.Verdict, Is.EqualTo(Verdict.Pass), Wording.Reason(result));
        Assert.That(supply.Heard, Is.SupersetOf(new[] { setting, on, off }));
        Assert.That(isOn, Is.False);
    }

    [TestCase("Given the supply gives 4.3 V", "maxVoltage")]
    [TestCase("Given the supply is limited to 600 mA", "currentLimit")]
    [TestCase("Given the supply is limited to 50 mA\nAnd \"radio\" is sent \"AT+TX=1\"", "current limit")]
    [TestCase("Given \"supply\" is sent \"VOLT 9\"", "cannot take commands")]
    [TestCase("Given \"meter\" is sent \"CONF:NONSENSE\"", "-113")]
    public void What_the_bench_cannot_or_may_not_do_is_an_error(string steps, string cause)
    {
        using var rig = new StockRig();

        var result = rig.Run($"{steps}\nThen the supply current is at most 120 mA");

        Assert.That(result.Verdict, Is.EqualTo(Verdict.Error));
        Assert.That(result.Message, Does.Contain(cause));
        Assert.That(rig.Stock.Supply.Number("VOLT"), Is.EqualTo(3.3));
        Assert.That(rig.Stock.Supply.IsOn, Is.False);
    }

    [Test]
    public void A_radio_that_is_dead_until_a_scenario_powers_it_needs_no_word_in_the_rig()
    {
        using var rig = new StockRig();
        rig.Json = rig.Json.Replace("\"voltage\": \"3.3 V\",", "").Replace("\"poweredBy\": \"supply\"", "\"timeout\": 1");

        var result = rig.Run("""
            Given afterwards "radio" is sent "AT+TX=0"
            And the supply gives 3.3 V
            When "radio" is sent "AT+TX=1"
            Then the supply current is 95 ± 10 mA
            """);

        Assert.That(result.Verdict, Is.EqualTo(Verdict.Pass), Wording.Reason(result));
    }
}
