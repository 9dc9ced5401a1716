using TestBench.Engine.Coding;
using TestBench.Engine.Systems.MultilineModulator;

namespace TestBench.StepDefinitions.Suites.MultilineModulator;

/// <summary>Sending on one line, in any mode, and the noise of that line.</summary>
[Binding]
[Scope(Tag = "multiline-modulator")]
internal sealed class LineSteps(Bench bench)
{
    /// <summary>b[n] = b[n − 14] xor b[n − 15], from a register of 15 ones.</summary>
    [Given($"{Number} bits of the PN15 sequence")]
    public void Sequence(int count) => bench.Stimulate(_ => Stimulus.OfBits(new Lfsr(0x7FFF, 14, 15).Next(count)));

    [When($@"the device sends it as (\w+){WithSettings}")]
    public void Send(string lcw, string settings)
    {
        bench.DeviceRuns(Sender(lcw, settings));
        bench.TakeOutLatency();
    }

    [Given($@"the reference sends it as (\w+){WithSettings}")]
    public void ReferenceSends(string lcw, string settings) => bench.ReferenceRuns(Sender(lcw, settings));

    /// <summary>Eb is taken from the power that the device sent.</summary>
    [When($"the line adds noise at {Number} dB Eb/N0")]
    public void NoiseAtEbN0(double level) => bench.OverTheLine(() =>
    {
        bench.Refine((stimulus, trial) => stimulus with { BitsPerSample = BitRate(trial.Answer) / PhaseRom.SampleRateHz });
        bench.AddNoise(new NoiseLevel(NoiseAxis.EbN0, level));
    });

    [When($"the line adds noise of {Number} rms")]
    public void NoiseOfRms(double amplitude) => bench.OverTheLine(() => bench.AddNoise(NoiseLevel.OfRms(amplitude)));

    private static double BitRate(Answer answer) => answer.ControlWord<LineControlWord>() switch
    {
        FskWord word => word.Baud,
        DpskWord word => word.BitsPerBaud * DpskWord.Baud,
        _ => throw new InputException("Eb/N0 has no meaning for pairs of tones"),
    };

    private BoundFunction Sender(string lcw, string settings) =>
        bench.SenderFor(LineControlWord.Named<LineControlWord>(lcw), Setting.ParseList(settings));
}
