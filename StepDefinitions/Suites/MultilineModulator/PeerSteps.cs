using System.Text;
using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.SignalFiles;
using TestBench.Engine.Systems.MultilineModulator;
using TestBench.StepDefinitions.Shared;

namespace TestBench.StepDefinitions.Suites.MultilineModulator;

/// <summary>Text, packets and dialled digits, for programs that we did not write to read from the device's signal.</summary>
[Binding]
[Scope(Tag = "multiline-modulator")]
internal sealed class PeerSteps(Bench bench)
{
    private const int MultimonRateHz = 22_050;

    private static readonly PeerProgram Minimodem = new("minimodem", "minimodem");
    private static readonly PeerProgram Multimon = new("multimon-ng", "multimon-ng");

    /// <summary>F0 has the fewest edges, so a receiver finds the frame on it most surely.</summary>
    [Given($"{Number} random printable characters in 8N1 after a lead-in of {Number} bytes F0, between {Number} mark bits")]
    public void Characters(int count, int leadIn, int idle) => bench.Do(trial =>
    {
        byte[] text = [.. trial.Random.Symbols(count, '~' - ' ').Select(n => (byte)('!' + n))],
            marks = [.. Enumerable.Repeat((byte)1, idle)];
        trial.Note(new SentText(Encoding.ASCII.GetString(text), leadIn));
        trial.Send([.. marks, .. SerialFraming.StartStop([.. Enumerable.Repeat((byte)0xF0, leadIn), .. text]), .. marks]);
    });

    [Given($"an AX.25 frame from (\\w{{1,6}}) to (\\w{{1,6}}) with the text {Quoted}, in NRZI between {Number} flags")]
    public void Packet(string source, string destination, string text, int flags)
    {
        // Each letter is shifted left, and the low bit marks the last address. 03 F0 is an unnumbered frame with no layer 3.
        static byte[] Address(string call, int last) =>
            [.. call.PadRight(6).Select(letter => (byte)(letter << 1)), (byte)(0x60 | last)];
        byte[] frame = [.. Address(destination, 0), .. Address(source, 1), 0x03, 0xF0, .. Encoding.ASCII.GetBytes(text)];
        bench.Do(trial =>
        {
            trial.Note(new SentText(text));
            trial.Send(SerialFraming.HdlcNrzi(frame, flags));
        });
    }

    [Then("minimodem reads exactly those characters")]
    public void MinimodemReads() => Judge("minimodem", trial =>
    {
        var word = LineSteps.WordOf<FskWord>(trial);

        // Shaped V.23 comes close to minimodem's usual squelch, a confidence of 1.5, below which it drops the frame.
        string[] arguments =
            ["--rx", "-q", "-c", "1.2", "-f", "-", "-M", $"{word.MarkHz}", "-S", $"{word.SpaceHz}", $"{word.Baud}"];
        var sent = trial.Noted<SentText>();
        string read = Minimodem.Run(bench, CaptureWriter.Wav(trial.OutputAs<RealStream>()), arguments);
        return (sent.Text, read[Math.Clamp(read.Length - sent.Text.Length, 0, sent.LeadIn)..]);
    });

    /// <summary>It prints a line of addresses and then the text, and only if the frame check sequence is right.</summary>
    [Then("multimon-ng reads that frame's text")]
    public void MultimonReadsPacket() => Judge("multimon-ng", trial =>
        (trial.Noted<SentText>().Text, string.Concat(RunMultimon(trial, "AFSK1200").Skip(1))));

    [Then($"multimon-ng reads the digits {Quoted}")]
    public void MultimonReadsDigits(string digits) => Judge("multimon-ng", trial =>
        (digits, string.Concat(RunMultimon(trial, "DTMF").Select(line => line.Replace("DTMF: ", "", StringComparison.Ordinal)))));

    private string[] RunMultimon(Trial trial, string decoder)
    {
        float[] audio = Resampler.Resample(trial.OutputReal, (double)MultimonRateHz / PhaseRom.SampleRateHz);
        return Multimon.Run(bench, SampleFormat.Parse("s16")!.Encode(audio), "-q", "-t", "raw", "-a", decoder, "-")
            .Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }

    private void Judge(string peer, Func<Trial, (string Sent, string Read)> run) =>
        bench.MeasureWorst($"characters that {peer} misread", "", Limit.AtMost(0), trial =>
        {
            bench.Record.RequireLength(trial.Output.Length, Limit.AtLeast(1), "sample", trial);
            var (sent, read) = run(trial);
            int wrong = sent.Length > 0
                ? sent.Zip(read).Count(pair => pair.First != pair.Second) + Math.Abs(sent.Length - read.Length)
                : throw new InputException("nothing was sent, so a dead device would pass");
            return (wrong, wrong == 0 ? null : $"sent \"{sent}\", read \"{read[..Math.Min(read.Length, 200)]}\"");
        });

    private sealed record SentText(string Text, int LeadIn = 0);
}
