using TestBench.Engine.Captures;
using TestBench.Engine.Coding;
using TestBench.Engine.SignalFiles;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.Captures;

/// <summary>
/// We read minimodem's signals. That it, multimon-ng and dsdccx read ours is shown by the scenarios tagged @peer.
/// </summary>
[Category(Needs.OutsideProgram)]
internal sealed class MinimodemTests
{
    [TestCase(1200, 1200, 2200, 48_000)]
    [TestCase(300, 1270, 1070, 48_000)]
    [TestCase(300, 1650, 1850, 44_100)]
    [TestCase(600, 1300, 1700, 18_000)]
    public void Its_text_and_its_tones_are_read(int baud, int markHz, int spaceHz, int rateHz)
    {
        byte[] text = "The quick brown fox jumps over the lazy dog, 0123456789 times."u8.ToArray();
        using var folder = new ScratchFolder();
        string wav = folder.PathOf("sent.wav");
        using (var sender = OutsideProgram.Start(
            new("minimodem", ["--tx", "-R", $"{rateHz}", "-M", $"{markHz}", "-S", $"{spaceHz}", "-f", wav, $"{baud}"])))
        {
            sender.StandardInput.BaseStream.Write(text);
            sender.StandardInput.Close();
            sender.WaitForExit();
        }

        var settings =
            new AnalyserSettings(ModulationFormat.Named("fsk2"), InputKind.Audio, baud) { Inverted = markHz < spaceHz };
        var reading = Reading.Of(CaptureFile.Open(wav, new()), settings);
        Assert.That(reading.Bursts.Single(), Does.Contain(Bits.Format(SerialFraming.StartStop(text))));
        reading.Shows("deviation", Math.Abs(markHz - spaceHz) / 2.0, 0.05 * Math.Abs(markHz - spaceHz));
        reading.Shows("carrierFrequency", (markHz + spaceHz) / 2.0, 20);
    }
}
