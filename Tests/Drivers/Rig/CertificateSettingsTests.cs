using TestBench.Drivers.Rigs;
using TestBench.Engine;

namespace TestBench.Tests.Drivers.Rigs;

internal sealed class CertificateSettingsTests
{
    [TestCase("""{ "decisionRule": "guardband" }""", "guard-band")]
    [TestCase("""{ "aprover": "Quality manager" }""", "approver")]
    [TestCase("""{ "decisionRule": "simple", "guardBand": 2 }""", "has no guard band")]
    [TestCase("""{ "guardBand": -1 }""", "from 0.1 to 10")]
    public void A_mistake_is_refused_with_its_remedy(string json, string message) => Assert.That(
        () => new CertificateSettings(RigParser.Parse(json, "rig.json")),
        Throws.TypeOf<InputException>().With.Message.Contains(message));

    [TestCase("""{ "due": "01/02/2027" }""", "year-month-day")]
    [TestCase("""{ "due": "2026-01-01", "date": "2027-01-01" }""", "due before its date")]
    [TestCase("""{ "date": "2026-01-01" }""", "needs the key 'due'")]
    public void A_doubtful_calibration_is_refused(string json, string message) => Assert.That(
        () => Calibration.Read(RigParser.Parse(json, "rig.json")),
        Throws.TypeOf<InputException>().With.Message.Contains(message));
}
