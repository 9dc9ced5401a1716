using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.Systems.MultilineModulator;

namespace TestBench.StepDefinitions.Suites.MultilineModulator;

/// <summary>Sending on one line, in any mode, and the noise of that line.</summary>
[Binding]
[Scope(Tag = "multiline-modulator")]
internal sealed class LineSteps(Bench bench)
{
    /// <summary>The function that serves an LCW.</summary>
    public static string FunctionFor(LineControlWord word) =>
        "multiline-modulator/" + word switch { FskWord => "fsk", DpskWord => "dpsk", _ => "mf" };

    /// <summary>The LCW of the trial's last call, which must be of the kind that the step can judge.</summary>
    public static T WordOf<T>(Trial trial)
        where T : LineControlWord => trial.LastCall.Arguments.Names.Contains("lcw")
        ? LineControlWord.Named<T>(trial.LastCall.Arguments.Text("lcw"))
        : throw new InputException("this step judges a signal that the device sent on one line");

    /// <summary>b[n] = b[n − 14] xor b[n − 15], from a register of 15 ones.</summary>
    [Given($"{Number} bits of the PN15 sequence")]
    public void Sequence(int count) => bench.Do(trial => trial.Send(new Lfsr(0x7FFF, 14, 15).Next(count)));

    [When($@"the device sends it as (\w+){WithSettings}")]
    public void Send(string lcw, string settings) =>
        bench.DeviceRuns(FunctionFor(LineControlWord.Named<LineControlWord>(lcw)), $"lcw={lcw} {settings}");

    [Given($@"the reference sends it as (\w+){WithSettings}")]
    public void ReferenceSends(string lcw, string settings) =>
        bench.ReferenceRuns(FunctionFor(LineControlWord.Named<LineControlWord>(lcw)), $"lcw={lcw} {settings}");

    /// <summary>The variance is P·fs/(2·bit rate·Eb/N0), where P is the power that the device sent.</summary>
    [When($"the line adds noise at {Number} dB Eb/N0")]
    public void NoiseAtEbN0(double level) => bench.Do(trial =>
    {
        double bitRate = WordOf<LineControlWord>(trial) switch
        {
            FskWord word => word.Baud,
            DpskWord word => word.BitsPerBaud * DpskWord.Baud,
            _ => throw new InputException("Eb/N0 has no meaning for pairs of tones"),
        };
        trial.EbN0Db = level;
        AddNoise(trial, Samples.MeanPower(trial.OutputReal) * PhaseRom.SampleRateHz / (2 * bitRate * Decibels.ToPower(level)));
    });

    [When($"the line adds noise of {Number} rms")]
    public void NoiseOfRms(double amplitude) => bench.Do(trial => AddNoise(trial, amplitude * amplitude));

    private static void AddNoise(Trial trial, double variance) =>
        trial.Output =
            trial.OutputAs<RealStream>() with { Samples = Engine.Channels.Awgn.Apply(trial.OutputReal, variance, trial.Random) };
}
