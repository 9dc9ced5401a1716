using System.Text.Json.Nodes;
using MathNet.Numerics;
using TestBench.Engine.Coding;
using TestBench.Engine.Functions;
using TestBench.Engine.SignalFiles;
using TestBench.Engine.Systems.C4fmCqpsk;
using TestBench.Tests.Engine.Captures;
using TestBench.Tests.Support;

namespace TestBench.Tests.Cli;

internal sealed class MeasureCommandTests
{
    [Test]
    public void A_capture_gives_json_bits_and_a_page()
    {
        using var folder = new ScratchFolder();
        string capture = Directory.GetFiles(Repository.PathOf("examples/recording/captures"), "*.sigmf-meta").Single();
        folder.Write("mask.csv", "offset_hz;limit_db\r\n5625;-19,96\r\n12500;-70\r\n");
        var result = folder.TestBench(
            "measure", capture, "--as", "C4FM", "--offset", "2,5kHz", "--mask", "mask.csv", "--json", "--bits", "out.bits",
                "--html", "out.html").Succeeded();

        var figures = JsonNode.Parse(result.Output)!["measurements"]!;
        double Value(string name) => (double)figures[name]!["value"]!;
        Assert.That(new[] { Value("deviation"), Value("frequencyError"), Value("symbolRateError") },
            Is.EqualTo(new[] { 1804, 230, 3 }).Within(0.5));
        Assert.That(Value("maskMargin"), Is.InRange(10, 21));
        Assert.That(figures.AsObject().Select(figure => (double)figure.Value!["uncertainty"]!), Is.All.Positive);
        Assert.That(File.ReadAllText(folder.PathOf("out.bits")), Does.Contain(Bits.Format(TestPatterns.Generate("v52", 9600))));
        Assert.That(File.ReadAllText(folder.PathOf("out.html")),
            Does.Contain("Spectrum").And.Contain("Eye diagram").And.Contain("Levels"));
    }

    [Test]
    public void The_rate_the_filters_and_each_burst_are_in_json_and_on_the_page()
    {
        using var folder = new ScratchFolder();
        var sender = new TestTransmitter("qpsk", 600) { SnrDb = 30 };
        folder.Write("a.cf32", StreamFile.Encode(new IqStream([.. sender.Send(), .. new Complex32[2000], .. sender.Send()])));
        var result = folder.TestBench(
            "measure", "a.cf32", "--as", "qpsk", "--rate", "24k", "--bursts", "--equalise", "--json", "--html", "a.html");
        result.Succeeded();

        var report = JsonNode.Parse(result.Output)!;
        Assert.That((bool)report["symbolRateEstimated"]!);
        Assert.That((double)report["measurements"]!["symbolRate"]!["value"]!, Is.EqualTo(4800).Within(0.5));
        Assert.That(report["eachBurst"]!.AsArray().Select(burst => (double)burst!["measurements"]!["evmEqualised"]!["value"]!),
            Is.EqualTo(new[] { 3.16, 3.16 }).Within(0.4));
        Assert.That(report["filters"]!.ToJsonString(), Does.Contain("rrc:").And.Contain("equaliser"));
        Assert.That(File.ReadAllText(folder.PathOf("a.html")), Does.Contain("21 taps").And.Contain("<th>Burst</th>"));
    }

    [TestCase("noise.cf32 --as qpsk --rate 48k --symbol-rate 12k --bits kept.bits", "no signal")]
    [TestCase("noise.cf32 --as c4fm", "--rate")]
    [TestCase("noise.cf32 --as qpsk --rate 48k", "--symbol-rate")]
    [TestCase("noise.cf32 --as c4fm --rate 48k --format f32", "--input")]
    [TestCase("noise.cf32 --as c4fm --rate 48k --bits noise.cf32", "the capture itself")]
    public void What_cannot_be_measured_says_why_and_loses_nothing(string arguments, string message)
    {
        using var folder = new ScratchFolder();
        byte[] noise = StreamFile.Encode(new IqStream(TestSignals.Noise(2000)));
        folder.Write("noise.cf32", noise);
        folder.Write("kept.bits", "01");
        var result = folder.TestBench(["measure", .. arguments.Split(' ')]);
        Assert.That((result.ExitCode, File.ReadAllText(folder.PathOf("kept.bits"))), Is.EqualTo((2, "01")));
        Assert.That(result.AllText, Does.Contain(message).And.Not.Contain("±"));
        Assert.That(File.ReadAllBytes(folder.PathOf("noise.cf32")), Is.EqualTo(noise));
    }
}
