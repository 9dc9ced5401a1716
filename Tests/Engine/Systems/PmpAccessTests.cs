using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.PmpAccess;
using TestBench.Engine.Text;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.Systems;

/// <summary>Checks of the reference and the bench alone, which therefore count towards no device's verdict.</summary>
internal sealed class PmpAccessTests
{
    [TestCase(0, "1", "1")]
    [TestCase(1, "101", "110")]
    [TestCase(2, "1000101", "1111010")]
    [Category(Needs.OutsideProgram)]
    public void Libfec_decodes_the_punctured_types(int number, string x, string y)
    {
        var type = LinkType.All[number];
        byte[] data = new SeededRandom(1).Bits(type.PayloadBits);
        var sent = new Queue<float>(
            new FrameCodec().Encode(data, type).Skip(32).SelectMany(point => new[] { point.Real, point.Imaginary }));
        byte[] soft = [.. Enumerable.Range(0, data.Length + 6).SelectMany(n => new[] { x[n % x.Length], y[n % y.Length] })
            .Select(kept => (byte)(kept == '0' ? 128 : sent.Dequeue() > 0 ? 0 : 255))];
        Assert.That(Libfec.DecodeViterbi27(soft, 0x4f, 0x6d), Is.EqualTo(data));
    }

    [Test]
    public void The_types_are_those_of_table_I() => Assert.That(
        LinkType.All.SelectMany(
            type => new[] { type.CarrierToNoiseDb, type.CarrierToInterferenceDb, type.Efficiency, type.RangeKm / 10 }),
        Is.EqualTo(CsvTable.Read(Repository.PathOf("Features/PmpAccess/golden/table-1.csv")).Rows
            .SelectMany(_ => new[] { "cn_db", "ci_db", "efficiency_bit_s_hz", "relative_range" },
                (row, column) => row.Number(column))).Within(1e-9));

    // The last row is terminal 3 of the bench's network, with the type that its range alone would allow.
    [TestCase(0, 2.5, 100, 1e-4)]
    [TestCase(1, 5, 100, 1e-4)]
    [TestCase(2, 7, 100, 1e-4)]
    [TestCase(3, 7.5, 100, 1e-4)]
    [TestCase(4, 13, 100, 1e-4)]
    [TestCase(4, 21.54, 12.72, 3e-3)]
    public void Noise_and_interference_are_as_strong_as_the_bench_says(
        int type, double noiseDb, double interferenceDb, double leastRate)
    {
        var record = Scenarios.RunSteps(
            $"""
            Given 100 frames of random data on a link of 2048 kbit/s at 500 kHz, of type {type}
            And it arrives at -130 dBm/Hz, with its own phase, a delay of up to 4 symbols and an offset of ±1e-4 of its symbol rate
            And another sector's QPSK 1/2 carrier of 4096 kbit/s at 500 kHz interferes at {interferenceDb} dB C/I
            And the receiver has noise for {noiseDb} dB C/N
            When the device demodulates it
            Then the bit error rate is at most 1e-2
            """,
            suite: "pmp-access");
        Assert.That(record.Steps[^1].Measurements.Single().Value, Is.GreaterThan(leastRate));
    }
}
