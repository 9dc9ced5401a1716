using TestBench.Drivers.Instruments.Link;
using TestBench.Engine;
using TestBench.Engine.Functions;

namespace TestBench.Tests.Drivers.Instruments.Link;

internal sealed class CompactStreamsTests
{
    [Test]
    public void The_examples_of_the_manual_hold()
    {
        Assert.That(Hex(new BitStream([1, 0, 1, 1, 0, 0, 0, 0, 1])), Is.EqualTo("01000000" + "09000000" + "0D01"));
        Assert.That(Hex(new IqStream([new(0.5f, -0.5f)])), Is.EqualTo("88000000" + "0000003F" + "01FF"));
        Assert.That(((SymbolStream)Decode("04000000FFFFFFFF" + "530701", StreamKind.Symbols)).Symbols, Is.EqualTo([3, 5, 7]));
    }

    [TestCase(float.NaN)]
    [TestCase(float.PositiveInfinity)]
    public void An_output_that_is_no_number_is_not_rounded_away(float value)
    {
        byte[] bytes = CompactStreams.EncodeOutput(new RealStream([0.3f, value]), mayRound: true);

        Assert.That(((RealStream)CompactStreams.Decode(bytes, StreamKind.Real, "it")).Samples, Is.EqualTo([0.3f, value]));
    }

    [TestCase("010000", StreamKind.Bits, "header")]
    [TestCase("0100010001000000" + "01", StreamKind.Bits, "header")]
    [TestCase("0300000001000000" + "01", StreamKind.Symbols, "header")]
    [TestCase("880000000000803F" + "01", StreamKind.Bits, "header")]
    [TestCase("0100000009000000" + "01", StreamKind.Bits, "not the 9 values")]
    [TestCase("01000000FFFFFFFF" + "01" + "09", StreamKind.Bits, "values")]
    [TestCase("01000000FFFFFFFF", StreamKind.Bits, "values")]
    [TestCase("0200000001000000" + "02", StreamKind.Bits, "bit 0 has the value 2")]
    [TestCase("8800000000000000" + "01", StreamKind.Real, "its step is 0")]
    [TestCase("900000000000803F" + "01", StreamKind.Real, "whole number")]
    [TestCase("880000000000803F" + "01", StreamKind.Iq, "whole number")]
    public void A_stream_that_is_malformed_is_refused(string hex, StreamKind kind, string message) =>
        Assert.That(() => Decode(hex, kind), Throws.TypeOf<InputException>().With.Message.Contains(message));

    private static string Hex(DataStream stream) => Convert.ToHexString(CompactStreams.Encode(stream, LinkWords.ForSamples)!);

    private static DataStream Decode(string hex, StreamKind kind) =>
        CompactStreams.Decode(Convert.FromHexString(hex), kind, "it");
}
