using TestBench.Engine.Coding;
using TestBench.Engine.Functions;
using TestBench.Engine.SignalFiles;
using TestBench.Engine.Systems.MultilineModulator;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.Systems;

internal sealed class MultilineModulatorTests
{
    [Test]
    public void The_words_for_45_degrees_are_those_of_a_model_written_apart()
    {
        var rom = new StoredWords().Dpsk(45);
        Assert.That(rom.PhaseIncrements, Is.EqualTo(new[] { 82, 321, 621, 839, 890, 746, 477, 161 }));
        Assert.That((rom.EnvelopeAngles[0], rom.WholeStep), Is.EqualTo((10_942, 8192)));
    }

    // Fig. 5 has 34 words for a control word, where p. 21 says 44. Two of them are Δτ and the carrier.
    [Test]
    public void The_memories_hold_the_words_of_figures_3_and_5()
    {
        var fsk = new StoredWords().Fsk(LineControlWord.Named<FskWord>("v23_600"));
        Assert.That((fsk.TauIncrement, fsk.PhaseIncrements.Length), Is.EqualTo((120, 8)));
        var roms = LineControlWord.Named<DpskWord>("dpsk4").StepsDegrees.Select(new StoredWords().Dpsk);
        Assert.That(2 + roms.Sum(rom => rom.PhaseIncrements.Length + rom.EnvelopeAngles.Length), Is.EqualTo(34));
    }

    [Test]
    public void With_the_printed_increment_tau_moves_between_480_and_3600()
    {
        var word = LineControlWord.Named<FskWord>("v23_600");
        var program = new FskProgram(word, new StoredWords().Fsk(word), [1, 0, 1, 0], shaped: true);
        var registers = new Registers();
        int[] tau = [.. Enumerable.Range(0, program.Length).Select(n => (program.Step(registers, n), registers.Second).Second)];
        tau = tau[word.SamplesPerBit..];
        Assert.That((tau.Min(), tau.Max()), Is.EqualTo((480, 3600)));
    }

    [TestCase(64, 32, TestName = "A_sine_table_sampled_at_half_steps_shows_the_same_steps")]
    [TestCase(1, 0, TestName = "A_sine_that_is_computed_shows_the_same_steps")]
    public void Another_sine_table_shows_the_same_steps(int phasesPerWord, int offset)
    {
        var word = LineControlWord.Named<FskWord>("v23_600");
        var program = new FskProgram(word, new StoredWords().Fsk(word), [1, 1, 0, 0, 1, 1], shaped: true);
        var registers = new Registers();
        float[] samples = new float[program.Length];
        int[] steps = new int[program.Length];
        for (int n = 0; n < program.Length; n++)
        {
            program.Step(registers, n);
            int phase = (registers.Phase / phasesPerWord * phasesPerWord) + offset;
            samples[n] = (float)(0.5 * Math.Sin(phase / PhaseRom.UnitsPerRadian));
            steps[n] = registers.Second >> PhaseRom.StepShift;
        }

        Assert.That(TrajectoryReader.Read(samples, word).Steps, Is.EqualTo(steps));
    }

    [Test]
    public void A_line_is_silent_before_its_first_write_and_after_its_data()
    {
        var lines = new MessageStream(StreamFile.ParseJson("""[[], [{"at": 5, "lcw": "bell202", "data": "1"}]]""", "lines"));
        float[] output = ((RealStream)Reference.Run("multiline-modulator/multiline", lines, "n=2, samples=30")).Samples;
        Assert.That(output.Index().Where(each => each.Item != 0).Select(each => each.Index),
            Is.EqualTo(Enumerable.Range(5, 15).Select(n => (2 * n) + 1)));
    }

    [Test]
    public void The_frame_check_is_crc_16_x25() =>
        Assert.That(SerialFraming.FrameCheck.OfBytes("123456789"u8), Is.EqualTo(0x906E));
}
