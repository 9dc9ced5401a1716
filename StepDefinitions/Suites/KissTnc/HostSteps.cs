using TestBench.Engine.Coding;
using TestBench.Engine.Systems.KissTnc;

namespace TestBench.StepDefinitions.Suites.KissTnc;

/// <summary>The KISS bytes that the host writes. Each step adds to them.</summary>
[Binding]
[Scope(Tag = "kiss-tnc")]
internal sealed class HostSteps(Bench bench)
{
    private const byte Ordinary = (byte)'A';

    /// <summary>A TNC keeps its parameters, so each scenario states all four.</summary>
    [Given($"the host sets TXDELAY {Number}, P {Number}, SlotTime {Number} and FullDuplex {Number}")]
    public void SetParameters(int delay, int persistence, int slot, int duplex)
    {
        byte[] commands =
        [
            .. Kiss.Frame(KissCommand.TxDelay, Octet(delay)), .. Kiss.Frame(KissCommand.Persistence, Octet(persistence)),
            .. Kiss.Frame(KissCommand.SlotTime, Octet(slot)), .. Kiss.Frame(KissCommand.FullDuplex, Octet(duplex)),
        ];
        bench.Refine((stimulus, _) => Adding(stimulus, commands));
    }

    [Given("the host writes the frames")]
    public void Write() => WriteEach(DataFrame);

    /// <summary>The first stray byte would be the type of no command that KISS defines.</summary>
    [Given("the host writes the frames, each after some stray bytes")]
    public void AfterGarbage() => WriteEach(packet => [.. "GARBAGE"u8, .. DataFrame(packet)]);

    [Given($"the host writes the frames with {Number} more FENDs before each")]
    public void WithSpareEnds(int count)
    {
        byte[] ends = [.. Enumerable.Repeat(Kiss.FrameEnd, Octet(count))];
        WriteEach(packet => [.. ends, .. DataFrame(packet)]);
    }

    [Given($"the host writes the frames, each after the unknown command {Number} with a frame as its data")]
    public void WithUnknownCommand(int command)
    {
        Guard.That(command is >= 7 and <= 14, "the commands that KISS does not define are 7 to 14");
        WriteEach(packet => [.. Kiss.Frame((KissCommand)command, packet.Octets), .. DataFrame(packet)]);
    }

    /// <summary>KISS says that assembly goes on, but not whether either of the two bytes is kept.</summary>
    [Given("the host writes the frames, each with FESC and an ordinary byte before its last 4 octets")]
    public void WithBadEscape() => bench.Refine((stimulus, _) =>
    {
        static Packet Lenient(Packet packet)
        {
            byte[][] leftovers = [[Ordinary], [Kiss.Escape, Ordinary], [Kiss.Escape]];
            return packet with { Alternatives = [.. leftovers.Select(left => Inserted(packet, left, octets => octets))] };
        }

        var packets = stimulus.Fact<Packets>().All;
        var frames = packets.SelectMany<Packet, byte>(packet =>
            [Kiss.FrameEnd, (byte)KissCommand.Data, .. Inserted(packet, [Kiss.Escape, Ordinary], Kiss.Escaped), Kiss.FrameEnd]);
        return Adding(stimulus, frames).With(new Packets([.. packets.Select(Lenient)]));
    });

    [When("the TNC transmits")]
    public void Transmit() => bench.DeviceRuns(KissTncSystem.Transmit);

    private static byte Octet(int value)
    {
        Guard.That(value is >= 0 and <= byte.MaxValue, $"{value} does not lie between 0 and 255");
        return (byte)value;
    }

    private static byte[] DataFrame(Packet packet) => Kiss.Frame(KissCommand.Data, packet.Octets);

    private static byte[] Inserted(Packet packet, byte[] bytes, Func<byte[], byte[]> spell) =>
        [.. spell([.. packet.Octets.SkipLast(4)]), .. bytes, .. spell([.. packet.Octets.TakeLast(4)])];

    private static Stimulus Adding(Stimulus stimulus, IEnumerable<byte> bytes) =>
        stimulus with { Signal = new ByteStream([.. stimulus.SignalAs<ByteStream>().Bytes, .. bytes]) };

    private void WriteEach(Func<Packet, byte[]> bytesOf) =>
        bench.Refine((stimulus, _) => Adding(stimulus, stimulus.Fact<Packets>().All.SelectMany(bytesOf)));
}
