using TestBench.Engine;
using TestBench.Engine.Coding;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.TdmaSubslots;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.Systems;

/// <summary>Checks of the reference alone, which therefore count towards no device's verdict.</summary>
internal sealed class TdmaSubslotsTests
{
    [Test]
    [Category(Needs.OutsideProgram)]
    public void Crcmod_computes_the_same_monitor_bytes()
    {
        var random = new SeededRandom(1);
        byte[][] messages = [.. Enumerable.Range(0, 8).Select(_ => random.Bytes(4))];
        byte[] burst = new SlaveStation().Build(9, 8, [.. messages.Select(bytes => Bits.FromBytes(bytes))]);

        const string Script = "import crcmod, sys; crc = crcmod.mkCrcFun(0x107, 0xFF, False); "
            + "print(bytes(crc(bytes.fromhex(text)) for text in sys.argv[1:]).hex())";
        string theirs = OutsideProgram.Run("/usr/bin/python3", ["-c", Script, .. messages.Select(Convert.ToHexString)])
            .Succeeded().Output;

        Assert.That(Convert.ToHexStringLower(Bits.ToBytes(burst.AsSpan(Burst.MonitorStart))), Is.EqualTo(theirs.Trim()));
    }

    [Test]
    public void A_frame_of_the_wrong_length_is_refused() => Assert.That(
        () => new MasterStation().Receive(new byte[1500]), Throws.TypeOf<InputException>().With.Message.Contains("1536 bits"));
}
