using TestBench.Engine.Coding;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.KissTnc;

namespace TestBench.StepDefinitions.Suites.KissTnc;

/// <summary>The frames of a scenario, whichever way they then pass the TNC.</summary>
[Binding]
[Scope(Tag = "kiss-tnc")]
internal sealed class FrameSteps(Bench bench)
{
    private const int MostOctets = 100_000;

    [Given("a TNC at (1200|9600) bit/s")]
    public void BitRate(int rate) => bench.Set(KissTncSystem.Baud.Is(rate));

    [Given($"{Number} UI frames? with {Number} random octets of information")]
    public void Random(int count, int length)
    {
        RequireSize(count, length);
        bench.Stimulate(trial => Packets.Waiting(Enumerable.Range(0, count).Select(_ => Packet.RandomUi(length, trial.Random))));
    }

    [Given($"one UI frame, {Number} times over")]
    public void Repeated(int count)
    {
        RequireSize(count, length: 20);
        bench.Stimulate(trial => Packets.Waiting(Enumerable.Repeat(Packet.RandomUi(20, trial.Random), count)));
    }

    /// <summary>The columns are "octets", in hexadecimal or as a range such as "00 to FF", and "times".</summary>
    [Given("a UI frame for each of these information fields:")]
    public void Listed(Table table)
    {
        bench.WarnOfOtherColumns(table, "octets", "times");
        Packet[] packets = [.. table.Rows.Select(row => Packet.Ui(Information(row.Cell("octets"), (int)row.Number("times"))))];
        Guard.Positive(packets.Length, "number of frames");
        bench.Stimulate(_ => Packets.Waiting(packets));
    }

    /// <summary>The column "frame" holds each in hexadecimal, without its FCS.</summary>
    [Given($"the frames of the golden table {Quoted}")]
    public void Golden(string name)
    {
        Packet[] packets = [.. bench.Golden(name).Table().Rows.Select(row => new Packet(row.Read("frame", Octets)))];
        Guard.Positive(packets.Length, "number of frames");
        bench.Stimulate(_ => Packets.Waiting(packets));
    }

    /// <summary>An x stands for either bit.</summary>
    [Given("a further UI frame whose FCS is sent as the bits ([01x]{8} [01x]{8})")]
    public void WithFcs(string pattern)
    {
        string wanted = pattern.Replace(" ", "", StringComparison.Ordinal);
        bench.Refine((stimulus, trial) =>
            stimulus.With(new Packets([.. stimulus.Fact<Packets>().All, FindByFcs(wanted, trial.Random)])));
    }

    private static void RequireSize(int count, int length) =>
        Guard.That(count > 0 && length >= 0 && count * (length + 1L) <= MostOctets, $"give 1 to {MostOctets} octets in all");

    private static byte[] Octets(string hex) => Bits.ToBytes(Bits.FromHex(hex));

    private static byte[] Information(string octets, int times)
    {
        byte[] unit = Array.ConvertAll(octets.Split(" to "), Octets) switch
        {
            [var listed] => listed,
            [[var first], [var last]] when first <= last => [.. Enumerable.Range(first, last - first + 1).Select(n => (byte)n)],
            _ => throw new InputException($"'{octets}' is neither octets in hexadecimal nor a range such as '00 to FF'"),
        };
        RequireSize(times, unit.Length);
        return [.. Enumerable.Repeat(unit, times).SelectMany(each => each)];
    }

    // The last two octets of a frame can give it any FCS.
    private static Packet FindByFcs(string pattern, SeededRandom random)
    {
        int mask = pattern.Select((bit, n) => bit == 'x' ? 0 : 1 << n).Sum();
        int wanted = pattern.Select((bit, n) => bit == '1' ? 1 << n : 0).Sum();
        var packet = Packet.RandomUi(12, random);
        int FcsWith(int ending) => (int)Hdlc.Fcs.OfBytes([.. packet.Octets[..^2], (byte)(ending >> 8), (byte)ending]);

        // A CRC is linear, so each of the two octets has an effect of its own.
        int[] ofFirst = [.. Enumerable.Range(0, 256).Select(octet => FcsWith(octet << 8) ^ FcsWith(0))];
        int[] ofSecond = [.. Enumerable.Range(0, 256).Select(FcsWith)];
        int found = Enumerable.Range(0, 1 << 16).First(each => ((ofFirst[each >> 8] ^ ofSecond[each & 0xFF]) & mask) == wanted);
        return new Packet([.. packet.Octets[..^2], (byte)(found >> 8), (byte)found]);
    }
}
