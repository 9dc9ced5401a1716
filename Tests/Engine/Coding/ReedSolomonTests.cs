using TestBench.Engine.Coding;
using TestBench.Engine.Statistics;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.Coding;

internal sealed class ReedSolomonTests
{
    [TestCase(0x11D, 204, 16, 0)]
    [TestCase(0x187, 255, 32, 112)]
    [TestCase(0x43, 24, 12, 1)]
    [TestCase(0x13, 15, 5, 1)]
    [TestCase(0x409, 544, 30, 0)]
    [Category(Needs.OutsideProgram)]
    public void Libfec_makes_the_same_parity_and_the_same_corrections(
        int polynomial, int length, int paritySymbols, int firstRoot)
    {
        var field = new GaloisField(polynomial);
        var code = new ReedSolomon(field, paritySymbols, firstRoot);
        var random = new SeededRandom(1);
        nint peer = Libfec.CreateReedSolomon(field.SymbolBits, polynomial, firstRoot, 1, paritySymbols, field.Period - length);
        for (int errors = 0; errors <= paritySymbols / 2; errors++)
        {
            int[] data = random.Symbols(length - paritySymbols, field.Period + 1), parity = new int[paritySymbols];
            Libfec.EncodeReedSolomon(peer, data, parity);
            int[] sent = code.Encode(data);
            Assert.That(sent, Is.EqualTo(data.Concat(parity)));

            int[] ours = Damage(sent, errors, field, random), theirs = [.. ours];
            Assert.That(code.Correct<int>(ours), Is.EqualTo(errors).And.EqualTo(Libfec.DecodeReedSolomon(peer, theirs)));
            Assert.That(ours, Is.EqualTo(sent).And.EqualTo(theirs));
        }

        Libfec.FreeReedSolomon(peer);
    }

    [Test]
    public void Too_many_errors_leave_the_word_alone_or_give_a_near_codeword()
    {
        var field = new GaloisField(0x13);
        var code = new ReedSolomon(field, 4);
        var random = new SeededRandom(1);
        int refused = 0;
        for (int trial = 0; trial < 300; trial++)
        {
            int[] received = Damage(code.Encode(random.Symbols(6, 16)), 3 + random.Next(5), field, random), word = [.. received];
            int? corrected = code.Correct<int>(word);
            refused += corrected is null ? 1 : 0;
            Assert.That(word, Is.EqualTo(corrected is null ? received : code.Encode(word.AsSpan(0, 6))));
            Assert.That(Differences.Between<int>(word, received), Has.Length.EqualTo(corrected ?? 0).And.Length.AtMost(2));
        }

        // Spheres of radius 2 fill (1 + 10·15 + 45·225)/16^4 = 16 % of the space.
        Assert.That(refused, Is.InRange(230, 280));
    }

    [Test]
    public void A_dvb_packet_survives_a_burst_of_eight_bytes()
    {
        byte[] sent = ReedSolomon.Dvb.Encode(new SeededRandom(1).Bytes(188));
        byte[] word = [.. sent.Select((value, i) => (byte)(i is >= 184 and < 192 ? ~value : value))];
        Assert.That(ReedSolomon.Dvb.Correct<byte>(word), Is.EqualTo(8));
        Assert.That(word, Is.EqualTo(sent).And.Length.EqualTo(204));
    }

    private static int[] Damage(int[] word, int errors, GaloisField field, SeededRandom random)
    {
        int[] places = [.. Enumerable.Range(0, word.Length).OrderBy(_ => random.NextUInt64()).Take(errors)];
        return [.. word.Select((symbol, i) => places.Contains(i) ? symbol ^ (1 + random.Next(field.Period)) : symbol)];
    }
}
