using CsCheck;
using TestBench.Drivers.Instruments.SmartCards;
using TestBench.Engine.Cards;
using TestBench.Tests.Support;

namespace TestBench.Tests.Drivers.Instruments.SmartCards;

internal sealed class AnswerToResetTests
{
    [Test]
    public void The_virtual_cards_answer_gives_its_parameters()
    {
        var answer = new AnswerToReset(Convert.FromHexString("3B951381018073FF01000B"));

        Assert.That((answer.Fi, answer.Di, answer.Ifsc, answer.Bwi, answer.Cwi), Is.EqualTo((372, 4, 32, 4, 13)));
        Assert.That(answer.Protocols, Is.EqualTo([1]));
        Assert.That(Convert.ToHexString(answer.HistoricalBytes), Is.EqualTo("8073FF0100"));
        Assert.That(answer.Problems, Is.Empty);
    }

    // The counts are those of version 1.6.2, found by a separate program.
    [Test]
    [Category(Needs.OutsideProgram)]
    public void The_public_list_of_pcsc_tools_sorts_by_length_and_check()
    {
        var answers = File.ReadLines(Repository.PathOf("artifacts/unpacked/usr/share/pcsc/smartcard_list.txt"))
            .Where(line => line is ['3', ..] && line.All(letter => char.IsAsciiHexDigit(letter) || letter == ' '))
            .Select(line => new AnswerToReset(Convert.FromHexString(line.Replace(" ", "")))).ToList();
        int Count(Func<AnswerToReset, bool> fits) => answers.Count(fits);

        Assert.That(Count(answer => !answer.FrameProblems().Any()), Is.EqualTo(3711));
        Assert.That(Count(answer => answer.Bytes.Length < answer.AnnouncedLength), Is.EqualTo(42));
        Assert.That(Count(answer => answer.Bytes.Length > answer.AnnouncedLength), Is.EqualTo(33));
        Assert.That(Count(answer => answer.Problems.Contains("TCK is wrong")), Is.EqualTo(17));
    }

    [Test]
    public void Any_bytes_can_be_read_and_no_sound_answer_stays_sound_with_a_byte_more() => Gen.Byte.Array[0, 12].Sample(
        bytes =>
        {
            Func<byte[], ResetAnswer>[] readers =
                [all => new AnswerToReset([0x3B, .. all]), all => new AnswerToSelect(all), all => new InterfaceParameters(all)];
            return readers.All(read => read(bytes).Problems.Count > 0 || read([.. bytes, 0]).Problems.Count > 0);
        },
        seed: "0N0XIzNsQ0O2",
        iter: 2000);

    [TestCase(4, "0200000008000000")]
    [TestCase(8, "02000000000000001000000000000000")]
    public void The_request_of_PCSC_has_the_width_of_its_system(int wordBytes, string bytes) =>
        Assert.That(Convert.ToHexString(PcscApi.IoRequest(PcscApi.T1, wordBytes)), Is.EqualTo(bytes));
}
