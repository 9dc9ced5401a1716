using System.Text;
using TestBench.Engine;
using TestBench.Engine.SignalFiles;

namespace TestBench.Tests.Engine.SignalFiles;

internal sealed class TextSamplesTests
{
    [TestCase("0.5,-1.25\n0.001,2", true)]
    [TestCase("Capture of 3 May\r\nI;Q\r\n0,5;-1,250\r\n;\r\n1e-3;2\r\n", true)]
    [TestCase("Q,I\n-1.25,0.5\n2,0.001", true)]
    [TestCase("# numpy\n5.0e-01 -1.25e+00\n1.0e-03 2.0e+00\n", true)]
    [TestCase("0,5 -1,25\n0,001 2", true)]
    [TestCase("0,5\r-1,25\r0,001\r2", false)]
    [TestCase("level\n0.5\n−1.25\n\"0.001\"\n2", false)]
    public void Every_way_of_saving_samples_gives_the_same_values(string text, bool complex)
    {
        foreach (var encoding in new[] { Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode })
        {
            var capture = Open([.. encoding.Preamble, .. encoding.GetBytes(text)], complex ? true : null);
            Assert.That(CaptureFileTests.Values(capture), Is.EqualTo(new[] { 0.5f, -1.25f, 0.001f, 2 }));
            Assert.That(capture.IsComplex, Is.EqualTo(complex));
        }
    }

    [TestCase("Time (ms),CH1\n0,7\n0.125,8\n0.25,9\n")]
    [TestCase("CH1,Time (ms)\n7,0\n8,0.125\n9,0.25\n")]
    [TestCase("Time,CH1\n(ms),(V)\n0,7\n0.125,8\n0.25,9\n")]
    public void A_time_column_gives_the_rate(string text)
    {
        var capture = Open(Encoding.UTF8.GetBytes(text));
        Assert.That(CaptureFileTests.Values(capture), Is.EqualTo(new[] { 7, 8, 9 }));
        Assert.That(capture.SampleRateHz, Is.EqualTo(8000).Within(1e-6));
    }

    [TestCase("3,25\n4,5", "--input")]
    [TestCase("1.5,2\n3.5", "x.csv:2: the line has 1 values")]
    [TestCase("1\n2\nNaN", "x.csv:3: 'NaN' is not a number")]
    [TestCase("1.5,2,3\n4,5,6", "--channel")]
    [TestCase("t,v\n0,1\n1.0,1\n2,1\n3,1\n6,1", "equal steps")]
    [TestCase("t,v\n#DIV/0!,1.5\n1,2.5\n2,3.5", "x.csv:2:")]
    [TestCase("I,Q\nNaN,1.5\n1,2.5", "x.csv:2:")]
    [TestCase("I,Q\n1.5,\n2.5,", "names 2 columns")]
    [TestCase("0,5;1.250\n0,25;2", "ambiguous")]
    [TestCase("no numbers", "no line of numbers")]
    public void Unclear_text_is_refused_with_the_cause(string text, string message) => Assert.That(
        () => Open(Encoding.UTF8.GetBytes(text)).ReadAll(), Throws.TypeOf<InputException>().With.Message.Contains(message));

    private static CapturedSignal Open(byte[] content, bool? complex = null) =>
        CaptureFile.Open(FileSource.InMemory("x.csv", content), new() { Complex = complex });
}
