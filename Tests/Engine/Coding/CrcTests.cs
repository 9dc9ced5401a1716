using TestBench.Engine.Coding;
using TestBench.Engine.Statistics;

namespace TestBench.Tests.Engine.Coding;

internal sealed class CrcTests
{
    // Check values of "123456789" from the CRC RevEng catalogue.
    [TestCase(3, 0x3UL, 0UL, false, false, 0x7UL, 0x4UL, TestName = "CRC-3/GSM")]
    [TestCase(5, 0x05UL, 0x1FUL, true, true, 0x1FUL, 0x19UL, TestName = "CRC-5/USB")]
    [TestCase(8, 0x9BUL, 0xFFUL, false, false, 0UL, 0xDAUL, TestName = "CRC-8/CDMA2000")]
    [TestCase(12, 0x80FUL, 0UL, false, true, 0UL, 0xDAFUL, TestName = "CRC-12/UMTS")]
    [TestCase(16, 0x1021UL, 0xFFFFUL, false, false, 0UL, 0x29B1UL, TestName = "CRC-16/IBM-3740")]
    [TestCase(16, 0x1021UL, 0xC6C6UL, true, true, 0UL, 0xBF05UL, TestName = "CRC-16/ISO-IEC-14443-3-A")]
    [TestCase(32, 0x04C11DB7UL, 0xFFFFFFFFUL, true, true, 0xFFFFFFFFUL, 0xCBF43926UL, TestName = "CRC-32/ISO-HDLC")]
    [TestCase(64, 0x42F0E1EBA9EA3693UL, ulong.MaxValue, true, true, ulong.MaxValue, 0x995DC9BBDF1939FAUL, TestName = "CRC-64/XZ")]
    public void Bytes_and_bits_give_the_catalogue_value(
        int width, ulong polynomial, ulong initial, bool reflectIn, bool reflectOut, ulong finalXor, ulong check)
    {
        var crc = new Crc(width, polynomial, initial, reflectIn, reflectOut, finalXor);
        byte[] bytes = "123456789"u8.ToArray();
        byte[] bits =
            [.. bytes.SelectMany(value => Enumerable.Range(0, 8).Select(i => (byte)((value >> (reflectIn ? i : 7 - i)) & 1)))];

        Assert.That((crc.OfBytes(bytes), crc.OfBits(bits)), Is.EqualTo((check, check)));
    }

    [Test]
    public void A_frame_with_its_check_bits_divides_evenly_and_any_wrong_bit_shows([Values] bool reflected)
    {
        var crc = new Crc(12, 0xF13, 0xFFF, reflected, reflected);
        byte[] data = new SeededRandom(1).Bits(172);
        byte[] frame = [.. data, .. crc.CheckBits(data)];

        Assert.That(crc.OfBits(frame), Is.Zero);
        Assert.That(crc.Verify(frame));
        for (int i = 0; i < frame.Length; i++)
        {
            frame[i] ^= 1;
            Assert.That(crc.Verify(frame), Is.False, $"bit {i}");
            frame[i] ^= 1;
        }
    }
}
