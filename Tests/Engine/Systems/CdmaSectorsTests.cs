using TestBench.Engine.Coding;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.CdmaSectors;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.Systems;

/// <summary>Checks of the reference and the prior art alone, which therefore count towards no device's verdict.</summary>
internal sealed class CdmaSectorsTests
{
    [Test]
    [Category(Needs.OutsideProgram)]
    public void Libfec_decodes_a_frame_and_its_crc()
    {
        var channel = new TrafficChannel(9, 0, 9600);
        Assert.That(Decode(new byte[172]), Is.EqualTo((byte[])[.. new byte[172], .. Bits.FromHex("3D7")]));
        Assert.That(Decode(new SeededRandom(1).Bits(172))[..172], Is.EqualTo(new SeededRandom(1).Bits(172)));

        byte[] Decode(byte[] payload) => Libfec.DecodeViterbi29(
            [
                .. channel.Encode(payload).Index()
                    .OrderBy(each => (each.Index % 6, new string([.. $"{each.Index / 6:B6}".Reverse()])))
                    .Select(each => (byte)(255 * each.Item)),
            ],
            0x1af,
            0x11d);
    }

    [TestCase("""
        Given sector 1 is on beams 2 and 3
        And no beam is delayed
        And 4 frames of random data at 9600 bit/s from a sector with PN offset 0
        When that signal reaches beam 2 and, turned by 180 degrees, beam 3 of the device's matrix, with noise for G = -3 dB on every beam
        """, TestName = "Undelayed_beams_in_antiphase_lose_every_frame")]
    [TestCase("""
        Given a sector gives 20 % of its power to the pilot, and shares 80 % among Walsh codes 1 to 63
        And 4 frames of random data at 9600 bit/s from sectors with PN offsets 0 and 0
        And a mobile hears sector 1, and sector 2 at 0 dB
        And noise brings the level G to 6 dB
        """, TestName = "Two_sets_of_channels_on_one_polarization_lose_every_frame")]
    public void Every_frame_is_lost(string steps)
    {
        var record = Scenarios.RunSteps(
            $"{steps}\nWhen the device's rake receives Walsh code 9 of sector 1\nThen exactly 4 frames are bad",
            suite: "cdma-sectors");
        Assert.That(record.Verdict, Is.EqualTo(TestBench.Reports.Record.Verdict.Pass), record.Message);
    }

    [Test]
    public void Fixed_pairs_of_beams_block_over_a_quarter_of_the_calls() =>
        Assert.That(SectorController.Blocking([20, 20, 100], [63, 63, 63]), Is.EqualTo(0.275).Within(0.001));
}
