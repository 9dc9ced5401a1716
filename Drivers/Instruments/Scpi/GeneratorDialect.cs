using System.Buffers.Binary;
using System.Text;
using System.Text.RegularExpressions;
using MathNet.Numerics;
using TestBench.Engine.Dsp;

namespace TestBench.Drivers.Instruments.Scpi;

/// <summary>How one family of vector signal generators takes a waveform and plays it once.</summary>
/// <param name="File">The waveform's name on the instrument, quoted.</param>
/// <param name="Clock">The header of the sample clock.</param>
/// <param name="Arm">Selects the waveform and waits for a trigger.</param>
/// <param name="RunningQuery">Answers RUN or STOP; null where only the clock tells that the waveform is over.</param>
internal sealed partial record GeneratorDialect(
    string Name,
    string File,
    Func<Complex32[], double, byte[]> Encode,
    string Stop,
    string Clock,
    string[] Arm,
    string Trigger,
    string? RunningQuery)
{
    private const int FewestSamples = 512;

    public static GeneratorDialect Keysight { get; } = new(
        "keysight",
        "\"WFM1:TESTBENCH\"",
        (samples, _) => Quantise(samples, bigEndian: true),
        "RAD:ARB:STAT OFF",
        "RAD:ARB:SCL:RATE",
        ["RAD:ARB:WAV \"WFM1:TESTBENCH\"", "RAD:ARB:TRIG:TYPE SING", "RAD:ARB:TRIG BUS", "RAD:ARB:STAT ON", "OUTP:MOD ON"],
        "*TRG",
        RunningQuery: null)
    {
        Models = MxgModels(),
        RmsHeader = "RAD:ARB:HEAD:RMS",
        LevelForWaveform = ["POW:ALC:SEAR:REF RMS", "POW:ALC:SEAR ON", "POW:ALC OFF"],
        LevelForCarrier = ["POW:ALC ON"],
        PowerSearch = ["POW:ALC:SEAR ONCE"],
    };

    public static GeneratorDialect RohdeSchwarz { get; } = new(
        "rohde-schwarz",
        "\"/var/user/testbench.wv\"",
        WaveformFile,
        "BB:ARB:STAT OFF",
        "BB:ARB:CLOC",
        [
            "BB:ARB:WAV:SEL \"/var/user/testbench.wv\"", "BB:ARB:SEQ SING", "BB:ARB:TRIG:SOUR INT", "BB:ARB:TRIG:SLUN SEQ",
            "BB:ARB:TRIG:SLEN 1", "BB:ARB:STAT ON",
        ],
        "BB:ARB:TRIG:EXEC",
        "BB:ARB:TRIG:RMOD?")
    {
        Models = SmModels(),
    };

    /// <summary>Fits the identities of the models that speak this dialect.</summary>
    public required Regex Models { get; init; }

    /// <summary>The header of the waveform's RMS, from which the level follows; null where the file itself holds that.</summary>
    public string? RmsHeader { get; init; }

    /// <summary>Keeps the level control from following a waveform's envelope, or winding up while it waits.</summary>
    public string[] LevelForWaveform { get; init; } = [];

    public string[] LevelForCarrier { get; init; } = [];

    /// <summary>Calibrates the level of a waveform. It works only while RF is on.</summary>
    public string[] PowerSearch { get; init; } = [];

    public static GeneratorDialect[] All { get; } = [Keysight, RohdeSchwarz];

    /// <summary>Selects the waveform and repeats it without end.</summary>
    public string[] Repeat => this == Keysight
        ? [Arm[0], "RAD:ARB:TRIG:TYPE CONT", "RAD:ARB:STAT ON", "OUTP:MOD ON"]
        : [Arm[0], "BB:ARB:SEQ AUTO", "BB:ARB:STAT ON"];

    /// <summary>The dialect for an <c>*IDN?</c> reply. Throws for a model that is not known to speak one.</summary>
    /// <param name="stated">The rig's word, which is taken unless the model is known to differ.</param>
    public static GeneratorDialect Of(string identity, GeneratorDialect? stated)
    {
        if (OtherKeysightModels().IsMatch(identity))
        {
            throw new BenchException($"'{identity}' takes waveforms in another way than an MXG, and no dialect is known for it");
        }

        return stated
            ?? Array.Find(All, dialect => dialect.Models.IsMatch(identity))
            ?? throw ScpiSession.UnknownModel(identity, All.Select(dialect => dialect.Name));
    }

    /// <summary>
    /// The signal with its peak at full scale. Zeros follow it: the instruments want an even count above a minimum, and
    /// hold a sample of the waveform while they wait.
    /// </summary>
    public static Complex32[] Prepare(Complex32[] signal)
    {
        var waveform = new Complex32[Math.Max(FewestSamples, (signal.Length + 4) & ~1)];
        signal.CopyTo(waveform, 1);
        Samples.Scale(waveform, 1 / Math.Sqrt(Samples.Powers(signal).Max()));
        return waveform;
    }

    /// <summary>The signal with its peak at full scale, and as often as gives an even count above the minimum.</summary>
    public static Complex32[] PrepareLoop(Complex32[] signal)
    {
        int copies = (FewestSamples + signal.Length - 1) / signal.Length;
        copies += copies * signal.Length % 2;
        Complex32[] waveform = [.. Enumerable.Repeat(signal, copies).SelectMany(copy => copy)];
        Samples.Scale(waveform, 1 / Math.Sqrt(Samples.Powers(signal).Max()));
        return waveform;
    }

    [GeneratedRegex(@"^(Keysight|Agilent)[^,]*,\s*(N5182[AB]|N5172B|N5166B|N5162A)\b", RegexOptions.IgnoreCase)]
    private static partial Regex MxgModels();

    [GeneratedRegex(@"^[^,]*,\s*(M938[0-9]|M948[0-9]|N5186)[A-Z]\b", RegexOptions.IgnoreCase)]
    private static partial Regex OtherKeysightModels();

    [GeneratedRegex(@"^Rohde[^,]*,\s*(SMBV100[AB]|SMCV100B|SMM100A|SMW200A)\b", RegexOptions.IgnoreCase)]
    private static partial Regex SmModels();

    private static byte[] Quantise(Complex32[] samples, bool bigEndian)
    {
        var values = Samples.Interleaved(samples);
        byte[] bytes = new byte[2 * values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            short value = (short)Math.Round(Math.Clamp(values[i], -1, 1) * short.MaxValue);
            BinaryPrimitives.WriteInt16LittleEndian(
                bytes.AsSpan(2 * i), bigEndian ? BinaryPrimitives.ReverseEndianness(value) : value);
        }

        return bytes;
    }

    private static byte[] WaveformFile(Complex32[] samples, double rateHz)
    {
        string tags = $"{{TYPE: SMU-WV,0}}{{CLOCK:{rateHz}}}{{SAMPLES:{samples.Length}}}"
            + $"{{LEVEL OFFS:{Math.Abs(Decibels.FromPower(Samples.MeanPower(samples))):0.0000},0.0}}"
            + $"{{WAVEFORM-{(4 * samples.Length) + 1}:#";
        return [.. Encoding.ASCII.GetBytes(tags), .. Quantise(samples, bigEndian: false), (byte)'}'];
    }
}
