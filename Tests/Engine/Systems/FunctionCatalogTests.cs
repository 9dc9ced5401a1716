using TestBench.Drivers.Rigs;
using TestBench.Engine.Functions;
using TestBench.Engine.Systems;

namespace TestBench.Tests.Engine.Systems;

internal sealed class FunctionCatalogTests
{
    [Test]
    public void A_rig_and_a_call_build_only_the_suites_that_they_name()
    {
        List<string> built = [];
        ModemSystem Build(string id)
        {
            built.Add(id);
            return BuiltInSystems.Catalog.System(id);
        }

        var catalog = new FunctionCatalog(BuiltInSystems.Catalog.Ids.Select(id => new SystemEntry(id, () => Build(id))));
        var rig = Rig.Parse(
            """{ "equipment": { "s": { "driver": "simulated" } }, "functions": { "*": "s", "qam-tcm/*": null } }""", catalog);
        rig.Catalog.CreateModem(rig.Catalog.Function("psk-tcm/encode").Suite);

        Assert.That(string.Join(' ', built), Is.EqualTo("qam-tcm psk-tcm"));
    }
}
