using TestBench.Engine.Channels;
using TestBench.Engine.Coding;
using TestBench.Engine.Coding.Viterbi;
using TestBench.Engine.Statistics;

namespace TestBench.Tests.Engine.Coding.Viterbi;

internal sealed class SoftViterbiTests
{
    [Test]
    public void It_finds_the_codeword_that_a_search_of_all_finds([Values(3, 7)] int constraintLength, [Values] bool terminated)
    {
        var code = constraintLength == 7 ? ConvolutionalCode.K7 : new ConvolutionalCode(3, "7", "5", "7");
        byte[][] messages = [.. Enumerable.Range(0, 512).Select(word => Bits.FromWords([word], 9))];
        float[][] codewords = [.. messages.Select(message => Levels(code.Encode(message, terminated)))];
        var random = new SeededRandom(1);
        for (int trial = 0; trial < 50; trial++)
        {
            float[] soft = Awgn.Apply(codewords[random.Next(512)], noisePower: 2, random);
            float Match(float[] codeword) => codeword.Zip(soft, (a, b) => a * b).Sum();
            float found = Match(Levels(code.Encode(SoftViterbi.Decode(code, soft, terminated), terminated)));
            Assert.That(found, Is.EqualTo(codewords.Max(Match)).Within(0.15), "quantising may swap near ties");
        }
    }

    // Pure noise makes the metrics saturate and rise fastest. Erasures make ties.
    [Test]
    public void Every_vector_width_decides_as_the_textbook_does(
        [Values(7, 287, 288, 2054, 3001)] int steps, [Values("signal", "noise", "impulses", "silence")] string kind)
    {
        var random = new SeededRandom(steps);
        float[] clean = Levels(ConvolutionalCode.K7.Encode(random.Bits(steps)));
        float[] soft = kind switch
        {
            "signal" => Awgn.Apply(clean, noisePower: 0.6, random),
            "noise" => Awgn.Apply(new float[clean.Length], noisePower: 1, random),
            "impulses" => [.. clean.Select((level, n) => n % 97 == 0 ? -1000 * level : level)],
            _ => [.. clean.Select((level, n) => Math.Abs(n - steps) < 300 && n % 2 == 0 ? 0 : level)],
        };
        byte[] Decode(VectorWidth width) => SoftViterbi.Decode(ConvolutionalCode.K7, soft, terminated: false, width);
        Assert.That(Enum.GetValues<VectorWidth>().Select(Decode), Is.All.EqualTo(Decode(VectorWidth.Plain)));
    }

    [Test]
    public void Every_vector_width_decides_alike_wherever_a_frame_ends_in_a_round([Values] bool terminated, [Values] bool swapped)
    {
        var code = swapped ? new ConvolutionalCode(7, "133", "171") : ConvolutionalCode.K7;
        var random = new SeededRandom(1);
        for (int steps = 0; steps <= 5 * ByteViterbi.StepsInRound; steps++)
        {
            float[] soft = Awgn.Apply(new float[2 * steps], noisePower: 1, random);
            byte[] Decode(VectorWidth width) => SoftViterbi.Decode(code, soft, terminated, width);
            Assert.That(Enum.GetValues<VectorWidth>().Select(Decode), Is.All.EqualTo(Decode(VectorWidth.Plain)), $"{steps} steps");
        }
    }

    [Test]
    public void It_decodes_a_long_punctured_frame_through_noise()
    {
        var random = new SeededRandom(1);
        var puncturer = new Puncturer("11 01 10");
        byte[] sent = random.Bits(3001), coded = ConvolutionalCode.K7.Encode(sent, terminated: true);
        float[] received = Awgn.Apply(Levels(puncturer.Puncture<byte>(coded)), noisePower: 0.15, random);
        Assert.That(received, Has.Length.EqualTo(4010));
        Assert.That(
            SoftViterbi.Decode(ConvolutionalCode.K7, puncturer.Depuncture(received, coded.Length), terminated: true),
            Is.EqualTo(sent));
    }

    [Test]
    public void The_quick_traceback_follows_the_survivor_also_where_paths_never_merge(
        [Values(383, 384, 1001, 1013)] int steps, [Values] bool merging)
    {
        // Deciding for the newest bit rotates the state, so no two paths ever meet.
        var random = new SeededRandom(steps);
        byte[] decisions = merging
            ? random.Bytes(8 * steps)
            : [.. Enumerable.Range(0, 8 * steps).Select(i => (byte)(i % 8 < 4 ? 0 : 255))];
        byte[] expected = new byte[steps], bits = new byte[steps];
        for (int step = steps - 1, state = 37; step >= 0; step--)
        {
            expected[step] = (byte)(state >> 5);
            state = ((2 * state) + ((decisions[(8 * step) + (state / 8)] >> (state % 8)) & 1)) % 64;
        }

        Traceback.Whole(ConvolutionalCode.K7, decisions, endState: 37, bits);
        Assert.That(bits, Is.EqualTo(expected));
    }

    [Test]
    public void Frames_shorter_than_the_tail_and_silence_give_no_error([Values(0, 1, 5, 40)] int length) =>
        Assert.That(
            SoftViterbi.Decode(ConvolutionalCode.K7, new float[length], terminated: true),
            Has.Length.EqualTo(length == 40 ? 14 : 0));

    private static float[] Levels(byte[] bits) => Array.ConvertAll(bits, bit => 1 - (2f * bit));
}
