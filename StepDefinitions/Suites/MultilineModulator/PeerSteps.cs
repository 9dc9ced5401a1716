using System.Text;
using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.SignalFiles;
using TestBench.Engine.Systems.MultilineModulator;

namespace TestBench.StepDefinitions.Suites.MultilineModulator;

/// <summary>Text, packets and dialled digits, for programs that we did not write to read from the device's signal.</summary>
[Binding]
[Scope(Tag = "multiline-modulator")]
internal sealed class PeerSteps(Bench bench)
{
    private const int MultimonRateHz = 22_050;
    private const int MostCharactersShown = 200;
    private const byte LeadInByte = 0xF0;

    private static readonly PeerProgram Minimodem = new("minimodem", "minimodem");
    private static readonly PeerProgram Multimon = new("multimon-ng", "multimon-ng");

    /// <summary>F0 has the fewest edges, so a receiver finds the frame on it most surely.</summary>
    [Given($"{Number} random printable characters in 8N1 after a lead-in of {Number} bytes F0, between {Number} mark bits")]
    public void Characters(int count, int leadIn, int idle) => bench.Stimulate(trial =>
    {
        byte[] text = [.. trial.Random.Symbols(count, '~' - ' ').Select(n => (byte)('!' + n))];
        byte[] framed = SerialFraming.StartStop([.. Enumerable.Repeat(LeadInByte, leadIn), .. text]);
        byte[] marks = [.. Enumerable.Repeat((byte)1, idle)];
        return Stimulus.OfBits([.. marks, .. framed, .. marks]).With(new SentText(Encoding.ASCII.GetString(text), leadIn));
    });

    [Given($"an AX.25 frame from (\\w{{1,6}}) to (\\w{{1,6}}) with the text {Quoted}, in NRZI between {Number} flags")]
    public void Packet(string source, string destination, string text, int flags)
    {
        // Each letter is shifted left, and the low bit marks the last address. 03 F0 is an unnumbered frame with no layer 3.
        static byte[] Address(string call, int last) =>
            [.. call.PadRight(6).Select(letter => (byte)(letter << 1)), (byte)(0x60 | last)];
        byte[] frame = [.. Address(destination, 0), .. Address(source, 1), 0x03, 0xF0, .. Encoding.ASCII.GetBytes(text)];
        bench.Stimulate(_ => Stimulus.OfBits(SerialFraming.HdlcNrzi(frame, flags)).With(new SentText(text, LeadInBytes: 0)));
    }

    [Then("minimodem reads exactly those characters")]
    public void MinimodemReads() => JudgeText("minimodem", TextSent, trial =>
    {
        var word = trial.Answer.ControlWord<FskWord>();

        // At 600 Bd and above, minimodem's own grid of 200 Hz would put its filters 100 Hz beside the tones of V.23.
        string[] grid = word.Baud >= 600 ? ["-b", "100"] : [];
        string[] tones = ["-M", $"{word.MarkHz}", "-S", $"{word.SpaceHz}", .. grid];

        // Shaped V.23 comes close to minimodem's usual squelch, a confidence of 1.5, below which it drops the frame.
        string[] arguments = ["--rx", "-q", "-c", "1.2", "-f", "-", .. tones, $"{word.Baud}"];
        string read = Minimodem.Run(trial, CaptureWriter.Wav(trial.Answer.OutputAs<RealStream>()), arguments);

        // It may have lost some or all of the lead-in.
        var sent = trial.Answer.Fact<SentText>();
        return read[Math.Clamp(read.Length - sent.Text.Length, 0, sent.LeadInBytes)..];
    });

    /// <summary>It prints a line of addresses and then the text, and only if the frame check sequence is right.</summary>
    [Then("multimon-ng reads that frame's text")]
    public void MultimonReadsPacket() =>
        JudgeText("multimon-ng", TextSent, trial => string.Concat(RunMultimon(trial, "AFSK1200").Skip(1)));

    [Then($"multimon-ng reads the digits {Quoted}")]
    public void MultimonReadsDigits(string digits) => JudgeText("multimon-ng", _ => digits, trial =>
        string.Concat(RunMultimon(trial, "DTMF")).Replace("DTMF: ", "", StringComparison.Ordinal));

    private static string TextSent(Trial trial) => trial.Answer.Fact<SentText>().Text;

    private static string[] RunMultimon(Trial trial, string decoder)
    {
        float[] audio = Resampler.Resample(trial.Answer.Real, (double)MultimonRateHz / PhaseRom.SampleRateHz);
        string printed = Multimon.Run(trial, SampleFormat.Parse("s16")!.Encode(audio), "-q", "-t", "raw", "-a", decoder, "-");
        return printed.Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }

    private void JudgeText(string peer, Func<Trial, string> sentIn, Func<Trial, string> readIn) =>
        bench.Judge.Worst($"characters that {peer} misread", "", Limit.AtMost(0), trial =>
        {
            string sent = sentIn(trial);
            Guard.That(sent.Length > 0, "nothing was sent, so a dead device would pass");
            Require.Length(trial.Answer.Output.Length, Limit.AtLeast(1), "sample");

            string read = readIn(trial);
            int wrong = sent.Zip(read).Count(pair => pair.First != pair.Second) + Math.Abs(sent.Length - read.Length);
            string shown = read[..Math.Min(read.Length, MostCharactersShown)];
            return Reading.Exact(wrong, wrong == 0 ? null : $"sent \"{sent}\", read \"{shown}\"");
        });

    private sealed record SentText(string Text, int LeadInBytes) : IFact
    {
        public static string WhenMissing => "no Given step has made characters or a frame with a text";
    }
}
