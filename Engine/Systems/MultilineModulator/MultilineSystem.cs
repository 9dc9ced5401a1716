using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.MultilineModulator;

/// <summary>The device functions of multiline-modulator: a time-shared FSK, DPSK and multifrequency modulator.</summary>
internal static class MultilineSystem
{
    private static readonly StreamType Audio = StreamType.Real(PhaseRom.SampleRateHz);

    public static ModemSystem Definition { get; } = new(
        "multiline-modulator",
        [
            new("multiline-modulator/fsk", "Data bits to an FSK signal", StreamType.Bits, Audio,
                Parameter.Choice("lcw", LineControlWord.Names<FskWord>()), Parameter.Flag("shaped", true)),
            new("multiline-modulator/dpsk", "Data bits to a DPSK signal", StreamType.Bits, Audio,
                Parameter.Choice("lcw", LineControlWord.Names<DpskWord>()),
                Parameter.Choice("shape", "full", "phase", "am", "abrupt"),
                Parameter.Flag("invert", false)),
            new("multiline-modulator/mf", "Symbols 0 to 15 to pairs of tones; -1 is a pause", StreamType.Symbols, Audio,
                Parameter.Choice("lcw", LineControlWord.Names<MfWord>()),
                Parameter.Integer("samplesPerSymbol", MfWord.SamplesPerSymbol, 1, 1_000_000)),
            new("multiline-modulator/multiline", "For each line a list of {at, lcw, data}, to the lines' samples, interleaved",
                StreamType.Message, StreamType.Real(),
                Parameter.Integer("samples", 3600, 1, 1_000_000),
                    Parameter.Integer("n", Multiplexer.MostLines, 1, Multiplexer.MostLines)),
            new("multiline-modulator/line-filter", "The converter's hold and the one RC filter",
                Audio, StreamType.Real(MultilineModem.LineOversampling * PhaseRom.SampleRateHz)),
        ],
        () => new MultilineModem(),
        MultilineFaults.All);
}
