using TestBench.Drivers;
using TestBench.Drivers.Instruments.Radio;
using TestBench.Drivers.Rigs;
using TestBench.Engine;
using TestBench.Tests.Support;

namespace TestBench.Tests.Drivers.Instruments.Radio;

internal sealed class FrequencyTableTests
{
    // Each loses 20 dB at 800 MHz and 40 dB at 1 GHz, and has another figure for S12.
    [TestCase("a.s2p", "! cable\n# MHz S DB R 50\n800 -30 0 -20 5 -3 0 -30 0\n1000 -30 0 -40 5 -3 0 -30 0 ! end\n")]
    [TestCase("a.S2P", "#\r\n0.8 0 0 0.1 90 1 0 0 0\r\n1.0 0 0 0.01 90\r\n 1 0 0 0\r\n0.8 1 0.5 10 0.2\r\n")]
    [TestCase("a.s2p", "# hz ri\n8e8 0 0 0.06 -0.08 1 0 0 0\n1e9\t0 0 0 0.01 1 0 0 0\n")]
    [TestCase("a.s2p", "[Version] 2.0\n# GHz S DB R 50\n[Two-Port Data Order] 12_21\n[Network Data]\n"
        + ".8 0 0 -3 0 -20 0 0 0\n1 0 0 -3 0 -40 0 0 0\n[End]\n")]
    [TestCase("a.csv", "Frequency (MHz),Loss (dB)\n1000,40\n800,20\n")]
    [TestCase("a.csv", "loss_dB;f [GHz]\n20,0;0,8\n40,0;1,0\n")]
    [TestCase("a.csv", "frequency,loss\n800 MHz,20 dB\n1 GHz,40 dB\n")]
    public void A_file_gives_the_loss_between_its_points_and_none_beyond(string name, string text)
    {
        var table = Read(name, text);

        Assert.That(table.At(850e6), Is.EqualTo(25).Within(1e-6));
        Assert.That(() => table.At(1.7e9), Throws.TypeOf<BenchException>().With.Message.Contains("not at 1700 MHz"));
    }

    [TestCase("a.s2p", "# MHz S DB R 50\n800 0 0 -20 0 -20 0 0\n", "middle")]
    [TestCase("a.s2p", "# MHz Z DB R 50\n", "a.s2p:1")]
    [TestCase("a.s2p", "800 0 0 -20 0 -20 0 0 0\n", "# MHz")]
    [TestCase("a.s2p", "# MHz S DB R 50\n800 0 0 20 0 -20 0 0 0\n", "from 0 to 200")]
    [TestCase("a.s1p", "# MHz S DB R 50\n800 0 0\n", "two-port")]
    [TestCase("a.csv", "frequency,loss\n800,20\n", "no unit")]
    [TestCase("a.csv", "MHz,S21 (dB)\n800,-20\n", "from 0 to 200")]
    [TestCase("a.csv", "MHz,dB\n800,20\n800,21\n", "two values")]
    public void A_doubtful_file_is_refused(string name, string text, string cause) =>
        Assert.That(() => Read(name, text), Throws.TypeOf<InputException>().With.Message.Contains(cause));

    private static FrequencyTable Read(string name, string text)
    {
        using var scratch = new ScratchFolder();
        scratch.Write(name, text);
        var entry = RigParser.Parse($$"""{ "loss": "{{name}}" }""", scratch.PathOf("rig.json"));
        return FrequencyTable.Read(entry["loss"]!, 0, 200, "dB");
    }
}
