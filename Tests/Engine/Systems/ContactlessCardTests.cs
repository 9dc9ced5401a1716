using TestBench.Engine.Coding;
using TestBench.Engine.Functions;
using TestBench.Engine.SignalFiles;
using TestBench.Engine.Systems;
using TestBench.Engine.Systems.ContactlessCard;
using TestBench.Engine.Text;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.Systems;

internal sealed class ContactlessCardTests
{
    [Test]
    public void The_components_are_the_printed_ones()
    {
        double[] model = [1e6 * CoupledLoops.Henries, 1e12 * CoupledLoops.NominalC1Farads, 1e12 * CoupledLoops.NominalC2Farads];

        Assert.That(
            Golden("values.csv").Numbers("value"),
            Is.EqualTo([.. model, CardSupply.StartVolts, CardSupply.StopVolts]).Within(1e-9));
    }

    [Test]
    public void The_printed_frequencies_need_the_pi_that_the_printed_formula_lacks()
    {
        foreach (var row in Golden("tank.csv").Rows)
        {
            double asPrintedKHz =
                1e-3 / (2 * Math.Sqrt(1e-18 * row.Number("inductance_uH") * row.Number("printed_capacitance_pF")));
            Assert.That(asPrintedKHz / Math.PI, Is.EqualTo(row.Number("printed_frequency_kHz")).Within(0.05));
        }
    }

    [Test]
    public void The_ID_frame_is_sent_lowest_bit_first_and_ends_in_88() => Assert.That(
        CardFormat.Frame(CardController.Id), Is.EqualTo(Bits.Parse("110 10100101 00111100 00000000 11111111 00010001")));

    // At resonance the card's loop reflects k²·Q·X into the reader's, and multiplies its EMF by Q.
    [TestCase(0.005)]
    [TestCase(0.05)]
    public void Without_a_rectifier_the_loops_settle_where_circuit_theory_says(double k)
    {
        var loops = new CoupledLoops(k, CoupledLoops.NominalC1Farads, CoupledLoops.NominalC2Farads, CardFormat.SamplesPerCycle);
        float[] volts = new float[10 * CardFormat.SamplesPerBit];
        for (int n = 0; n < volts.Length; n++)
        {
            loops.Step(driveVolts: 1);
            volts[n] = (float)loops.Volts;
        }

        double expected = k * CoupledLoops.CardQ / ((1 / CoupledLoops.ReaderQ) + (k * k * CoupledLoops.CardQ));
        Assert.That(new CyclePhasors(volts).Values[^1].Magnitude, Is.EqualTo(expected).Within(0.01).Percent);
    }

    [Test]
    public void A_shared_antenna_in_a_continuous_field_loses_most_replies_of_a_distant_card()
    {
        var record = Scenarios.Run(Scenarios.Of("contactless-card", "@ICC-11 and not @edition-2")).Single();
        Assert.That(record.Comparisons.Single().Value, Is.AtMost(30));
    }

    // At 76800 S/s the tones fall on 2400 and 1200 Hz, and the bits on 75 baud.
    [Test]
    [Category(Needs.OutsideProgram)]
    public void Minimodem_reads_the_antennas_FSK()
    {
        byte[] idle = Bits.Parse("111111");
        byte[] text = [.. "CARD".SelectMany(letter => (byte[])[0, .. Bits.FromBytes([(byte)letter], BitOrder.LsbFirst), 1])];
        var antenna = BuiltInSystems.Catalog.Function("contactless-card/antenna");
        var call = new FunctionCall(
            antenna, antenna.Bind(Setting.Typed("pfsel", "0")), new BitStream([.. idle, .. text, .. idle]));
        float[] volts = ((RealStream)new ContactlessCardModem().Run(call)).Samples;
        using var scratch = new ScratchFolder();
        string file = scratch.PathOf("a.wav");
        StreamFile.Write(file, new RealStream([.. volts.Select(value => value / 5)], 76_800));

        var run = OutsideProgram.Run("minimodem", "--rx", "-M", "2400", "-S", "1200", "-f", file, "75");

        Assert.That(run.Succeeded().Output, Is.EqualTo("CARD"));
    }

    private static CsvTable Golden(string name) => CsvTable.Read(Repository.PathOf($"Features/ContactlessCard/golden/{name}"));
}
