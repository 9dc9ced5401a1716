using TestBench.Cli;
using TestBench.Reports.Record;
using TestBench.Runner.Specifications;
using TestBench.Tests.Support;

namespace TestBench.Tests.Runner;

internal sealed class ProvenanceTests
{
    private static string Released => File.ReadAllText(Repository.PathOf("Features/PskTcm/BlockCode.feature"));

    [Test]
    public void The_built_in_specification_is_the_released_one() => Assert.That(
        BuiltIn.Library.Provenance.InputsOf(new Selection(BuiltIn.Library, new RunRequest([])).Scenarios)
            .Where(input => input.Origin != InputOrigin.Released)
            .Select(i => i.Name),
        Is.Empty,
        "If these changes are meant for the next release, run Features/release.sh.");

    [Test]
    public void A_copy_is_released_until_a_limit_or_a_golden_vector_is_changed()
    {
        using var scratch = new ScratchFolder();
        Assert.That(Origins(scratch.Write("a.feature", Released)), Is.EqualTo([InputOrigin.Released]));
        Assert.That(Origins(scratch.Write("a.feature", Released.Replace("5e-4", "5e-2"))), Is.EqualTo([InputOrigin.Edited]));

        scratch.Write("golden/encode-block-8psk.sym", "0\n");
        Assert.That(Origins(scratch.Write("a.feature", Released)), Is.EqualTo([InputOrigin.Released, InputOrigin.Edited]));
    }

    [Test]
    public void A_file_that_claims_none_of_our_requirements_is_the_users_own()
    {
        using var scratch = new ScratchFolder();
        Assert.That(Origins(scratch.Write("a.feature", Released.Replace("@PTC-14", "@ACME-1"))), Is.EqualTo([InputOrigin.Own]));
    }

    private static IEnumerable<InputOrigin> Origins(string feature) =>
        BuiltIn.Library.Provenance.InputsOf(Scenarios.Of(feature)).Select(input => input.Origin);
}
