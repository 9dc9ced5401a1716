using TestBench.Drivers.Rigs;
using TestBench.Engine;
using TestBench.Engine.Systems;
using TestBench.Reports.Record;
using TestBench.Tests.Support;

namespace TestBench.Tests.Drivers.Rigs;

internal sealed class RigTests
{
    [TestCase("""{ "equipmnet": {} }""", "'equipment'")]
    [TestCase("""{ "equipment": { "a": { "driver": "lnik" } } }""", "'link'")]
    [TestCase("""{ "equipment": { "a": { "driver": "link", "port": "x", "buad": 9600 } } }""", "'baud'")]
    [TestCase("""{ "equipment": { "board": { "driver": "simulated" } }, "functions": { "*": "bord" } }""", "'board'")]
    [TestCase("""{ "functions": { "psk-tcm/encdoe": null } }""", "'psk-tcm/encode'")]
    [TestCase("""{ "equipment": { "a": { "driver": "process", "command": "./a b" } } }""", "must be a list")]
    [TestCase("""{ "equipment": { "a": { "driver": "process", "command": ["a", "{input}"] } } }""", "placeholder")]
    [TestCase("""{ "equipment": { "a": { "driver": "scpi-generator", "address": "127.0.0.1" } } }""", "'maxLevel'")]
    [TestCase(
        """{ "equipment": { "a": { "driver": "scpi-generator", "address": "GPIB0::19::INSTR", "maxLevel": 0 } } }""", "VISA")]
    [TestCase("""{ "equipment": { "a": { "driver": "soapy", "args": "", "frequency": 1e8 } } }""", "must name the module")]
    [TestCase("""{ "lab": { "name": "a", "name": "b" } }""", "already stands")]
    public void A_mistake_is_named_with_its_line_and_the_remedy(string json, string remedy) => Assert.That(
        () => Rig.Parse($"// my rig\n{json}", BuiltInSystems.Catalog),
        Throws.TypeOf<InputException>().With.Message.Contains("benchrig.json:2").And.Message.Contains(remedy));

    [TestCase(""" "*": "bad", "psk-tcm/*": "good" """, Verdict.Pass)]
    [TestCase(""" "psk-tcm/encode": "bad", "psk-tcm/*": "good" """, Verdict.Fail)]
    [TestCase(""" "*": "good", "psk-tcm/encode": null """, Verdict.NotTested)]
    [TestCase(""" "psk-tcm/decode": "good" """, Verdict.NotTested)]
    [TestCase(""" "psk-tcm/encode": { "via": "good", "only": { "M": [16] } } """, Verdict.NotTested)]
    public void The_most_specific_binding_wins_and_nothing_falls_back_to_the_reference(string functions, Verdict verdict)
    {
        var record = Scenarios.RunSteps(
            "Given 100 random data bits\nWhen the device runs psk-tcm/encode\nThen the output equals the reference's",
            $$"""
            {
              "equipment": { "good": { "driver": "simulated" }, "bad": { "driver": "simulated", "fault": "constant" } },
              "functions": { {{functions}} }
            }
            """);

        Assert.That(record.Verdict, Is.EqualTo(verdict));
    }
}
