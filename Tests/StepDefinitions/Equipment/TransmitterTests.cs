using System.Runtime.InteropServices;
using TestBench.Drivers.Simulators.Stock;
using TestBench.Engine.Dsp;
using TestBench.Reports.Record;
using TestBench.Tests.Support;

namespace TestBench.Tests.StepDefinitions.Equipment;

internal sealed class TransmitterTests
{
    private const string Carrier = "When \"radio\" is sent \"AT+TX=1\"\nThen ";
    private const string Modulated = "When \"radio\" is sent \"AT+TX=2\"\nThen ";
    private const string BySdr = "Given the transmitter is measured with \"sdr\"\n";
    private const string Spurs =
        "spurious emissions from 800 MHz to 0.9 GHz, more than 1 MHz from the carrier, are at most -36 dBm";

    [TestCase("weak", $"{Carrier}the output power is 14 ± 1.5 dBm", 14)]
    [TestCase("weak", $"{BySdr}{Modulated}the output power is 14 ± 1.5 dBm", 14)]
    [TestCase("off-frequency", $"{Carrier}the frequency error is at most 2 kHz", 20)]
    [TestCase("off-frequency", $"{BySdr}{Carrier}the frequency error is 0 ± 2000 Hz", 20)]
    [TestCase("harmonic", $"{Carrier}harmonics 3 to 3 are at most -50 dBc", -56)]
    [TestCase("spur", $"{Carrier}{Spurs} in 100 kHz", -58)]
    [TestCase("hungry", $"{Carrier}the supply current is at most 120 mA", 95)]
    [TestCase("over-deviated", $"{Modulated}the occupied bandwidth is at most 9 kHz", 8.1)]
    [TestCase("over-deviated",
        $"{Modulated}0.3 s of the signal is demodulated as c4fm\nAnd its deviation is 1800 ± 180 Hz", 1800)]
    [TestCase("over-deviated",
        $"{Modulated}the adjacent-channel power in 6 kHz, 12.5 kHz to either side, is at most -67 dBc", null)]
    [TestCase("over-deviated",
        $"{Modulated}the emission in 100 Hz stays under this mask:\n|offset|limit (dB)|\n|6 kHz|-42|", null)]
    public void A_figure_is_right_for_the_sound_radio_and_convicts_the_faulty_one(string fault, string steps, double? truth)
    {
        using var sound = new StockRig();
        using var faulty = new StockRig(fault);

        var result = sound.Run(steps);

        Assert.That(result.Verdict, Is.EqualTo(Verdict.Pass), Wording.Reason(result));
        var figure = result.Measurements().First();
        if (truth is { } value)
        {
            double room = figure.Uncertainty.High - figure.Value + (5e-3 * Math.Abs(value));
            Assert.That(figure.Value, Is.EqualTo(value).Within(room));
        }

        Assert.That(faulty.Run(steps).Verdict, Is.EqualTo(Verdict.Fail));
    }

    [TestCase("Then harmonics 2 to 5 are at most -36 dBm", Verdict.Error, "sees no signal")]
    [TestCase("Then the output power is at most 20 dBm", Verdict.Error, "sees no signal")]
    [TestCase($"Given the bench is tuned to 851.2 MHz\n{Carrier}the output power is 14 ± 2 dBm",
        Verdict.Fail, "transmits at 851")]
    [TestCase($"{BySdr}{Carrier}harmonics 2 to 2 are at most -36 dBm", Verdict.NotTested, "fullScale")]
    [TestCase($"Given the level at the device is -80 dBm\n{Carrier}its reply is \"OK\"", Verdict.Error, "never reaches")]
    public void What_was_not_measured_does_not_pass(string steps, Verdict expected, string cause)
    {
        using var rig = new StockRig();

        var result = rig.Run(steps);

        Assert.That(result.Verdict, Is.EqualTo(expected));
        Assert.That(result.Message, Does.Contain(cause));
    }

    [Test]
    public void A_radio_that_unkeys_by_itself_has_no_clean_harmonics()
    {
        using var rig = new StockRig();
        rig.Stock.Analyzer.Quirk = (_, reply) =>
        {
            if (rig.Stock.Analyzer.Number("FREQ:CENT") > 1e9)
            {
                rig.Stock.Radio.Execute("AT+TX=0");
            }

            return reply;
        };

        Assert.That(rig.Run($"{Carrier}harmonics 2 to 3 are at most -36 dBm").Message, Does.Contain("must transmit steadily"));
    }

    [Test]
    public void Each_harmonic_gets_the_loss_at_its_own_frequency()
    {
        using var rig = new StockRig();
        rig.Json = rig.Json.Replace("\"loss\": \"20 dB\"", """ "loss": { "800 MHz": 20, "900 MHz": 20, "1702 MHz": "23 dB" } """);

        var result = rig.Run($"{Carrier}harmonics 2 to 2 are at most -36 dBm\nAnd harmonics 3 to 3 are at most -36 dBm");

        Assert.That(result.Measurements().Single().Value, Is.EqualTo(-42).Within(0.1));
        Assert.That(result.Message, Does.Contain("'loss' is known from 800 to 1702 MHz"));
    }

    [Test]
    public void A_capture_without_a_lock_is_an_error_that_names_the_cause()
    {
        using var rig = new StockRig();
        rig.Folder.Write("p25_38.4k.cf32", MemoryMarshal.AsBytes(TestModes.C4fm(1).AsSpan()).ToArray());

        var result = rig.Run("""
            When the capture "p25_38.4k.cf32" is demodulated as fsk4 at 2400 Bd
            Then its FSK error is at most 100 %
            """);

        Assert.That(result.Verdict, Is.EqualTo(Verdict.Error));
        Assert.That(result.Message, Does.Contain("locks as fsk4 at about 4800 Bd"));
        Assert.That(result.Measurements(), Is.Empty);
    }

    [Test]
    public void A_capture_file_is_judged_and_named()
    {
        using var rig = new StockRig();
        var samples = Oscillator.Shift(TestModes.C4fm(1), 300 / TestModes.RateHz);
        rig.Folder.Write("p25_38.4k.cf32", MemoryMarshal.AsBytes(samples.AsSpan()).ToArray());

        var result = rig.Run("""
            Given the capture's carrier is 851 MHz, and its recorder is good to 0.01 ppm
            When the capture "p25_38.4k.cf32" is demodulated as c4fm
            Then its deviation is 1800 ± 30 Hz
            And its frequency error is 300 ± 30 Hz
            """);

        Assert.That(result.Verdict, Is.EqualTo(Verdict.Pass), Wording.Reason(result));
        Assert.That(result.Remarks, Has.Some.Contains("recorded earlier"));
    }
}
