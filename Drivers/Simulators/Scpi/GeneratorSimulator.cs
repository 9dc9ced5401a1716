using System.Buffers.Binary;
using System.Text;
using System.Text.RegularExpressions;
using MathNet.Numerics;
using TestBench.Drivers.Instruments.Scpi;
using TestBench.Drivers.Simulators.Radio;
using TestBench.Engine.Dsp;

namespace TestBench.Drivers.Simulators.Scpi;

/// <summary>
/// A vector signal generator of either dialect. It knows only its own, and plays its waveform once for each trigger.
/// </summary>
internal sealed partial class GeneratorSimulator : ScpiSimulator
{
    private const int SamplesOfCarrier = 4096;
    private const double RateOfCarrierHz = 40e3;

    private readonly RfChannel _air;
    private readonly bool _keysight;
    private readonly Dictionary<string, byte[]> _files = [];
    private Complex32[]? _waveform;

    public GeneratorSimulator(RfChannel air, GeneratorDialect dialect)
        : base(dialect == GeneratorDialect.Keysight ? "Keysight dialect" : "Rohde&Schwarz dialect", "vector signal generator")
    {
        (_air, _keysight) = (air, dialect == GeneratorDialect.Keysight);
        DefineNumber("FREQ", air.CarrierHz, 9e3, 6e9, "Hz");
        DefineNumber("POW", -110, -144, 20, "dBm");
        DefineNumber("POW:OFFS", 0, -100, 100, "dB");
        DefineChoice("UNIT:POW", "DBM");
        DefineSwitch("OUTP");
        DefineSwitch(ArbState);
        DefineNumber(ArbClock, 1e6, 1e3, 2e8, "Hz");
        if (_keysight)
        {
            DefineSwitch("OUTP:MOD", initial: true);
            DefineChoice("RAD:ARB:TRIG:TYPE", "CONT", "SING");
            DefineChoice("RAD:ARB:TRIG", "EXT", "BUS", "KEY");
        }
        else
        {
            DefineChoice("BB:ARB:SEQ", "AUTO", "SING");
            DefineChoice("BB:ARB:TRIG:SOUR", "INT");
            DefineChoice("BB:ARB:TRIG:SLUN", "SEQ");
            DefineNumber("BB:ARB:TRIG:SLEN", 1, 1, 1, "");
        }
    }

    public bool RfOn => Value("OUTP") == "1";

    private string ArbState => _keysight ? "RAD:ARB:STAT" : "BB:ARB:STAT";

    private string ArbClock => _keysight ? "RAD:ARB:SCL:RATE" : "BB:ARB:CLOC";

    // With its waveform off it sends a bare carrier, and one that waits for no trigger repeats.
    protected override void Changed(string header)
    {
        bool isModulated = Value(ArbState) == "1";
        bool repeats = _keysight ? Value("RAD:ARB:TRIG:TYPE") == "CONT" : Value("BB:ARB:SEQ") == "AUTO";
        var waveform = isModulated ? _waveform : Oscillator.Tone(SamplesOfCarrier, 0);
        if (!RfOn || waveform is null || (isModulated && !repeats))
        {
            _air.SteadyToDevice.TryRemove(this, out _);
            return;
        }

        double gain = Decibels.ToAmplitude(Number("POW") - Number("POW:OFFS")) / Math.Sqrt(Samples.MeanPower(waveform));
        double rateHz = isModulated ? Number(ArbClock) : RateOfCarrierHz;
        _air.SteadyToDevice[this] = new Emission(Samples.Scaled(waveform, gain), rateHz, Number("FREQ"));
    }

    protected override byte[]? Execute(ScpiCommand command, CancellationToken stop)
    {
        string name = command.Argument.Trim('"', '\'', ',', ' ');
        byte[] Stored() => _files.GetValueOrDefault(name) ?? throw new ScpiException(-256, "File name not found");
        switch (command.Header, _keysight)
        {
            case ("MMEM:DATA", _):
                _files[name] = command.Block ?? throw new ScpiException(-161, "Invalid block data");
                return null;
            case ("MMEM:DATA?", _):
                return ScpiSession.Block(Stored());
            case ("RAD:ARB:WAV", true):
                _waveform = Stored() is { Length: >= 4 * 60 } file && file.Length % 8 == 0 ? Unpack(file) : throw BadWaveform();
                return null;
            case ("BB:ARB:WAV:SEL", false):
                _waveform = Unpack(SamplesOfWvFile(Stored()));
                return null;
            case ("*TRG", true) or ("BB:ARB:TRIG:EXEC", false):
                Play();
                return null;
            case ("BB:ARB:TRIG:RMOD?", false):
                return Text("STOP");
            default:
                throw Undefined();
        }
    }

    private static ScpiException BadWaveform() => new(-250, "Mass storage error; not a valid waveform");

    private static byte[] SamplesOfWvFile(byte[] file)
    {
        var tags = WvTags().Match(Encoding.Latin1.GetString(file, 0, Math.Min(file.Length, 1024)));
        return tags.Success && tags.Groups["size"].Value == $"{file.Length - tags.Length}" && file[^1] == '}'
            && (file.Length - tags.Length) % 4 == 1
            ? file[tags.Length..^1]
            : throw BadWaveform();
    }

    [GeneratedRegex(@"^\{TYPE: ?SMU-WV[^}]*\}(\{[^}#]*\})*\{WAVEFORM-(?<size>\d+): ?#")]
    private static partial Regex WvTags();

    private Complex32[] Unpack(byte[] data)
    {
        float At(int offset) => _keysight
            ? BinaryPrimitives.ReadInt16BigEndian(data.AsSpan(offset))
            : BinaryPrimitives.ReadInt16LittleEndian(data.AsSpan(offset));
        return [.. Enumerable.Range(0, data.Length / 4).Select(n => new Complex32(At(4 * n), At((4 * n) + 2)))];
    }

    private void Play()
    {
        bool armed = _keysight
            ? Value("RAD:ARB:TRIG:TYPE") == "SING" && Value("RAD:ARB:TRIG") == "BUS"
            : Value("BB:ARB:SEQ") == "SING";
        Complex32[] samples = armed && _waveform is not null && Value(ArbState) == "1"
            ? [.. _waveform]
            : throw new ScpiException(-211, "Trigger ignored");
        if (RfOn && (!_keysight || Value("OUTP:MOD") == "1") && Samples.MeanPower(samples) is > 0 and var power)
        {
            Samples.Scale(samples, Decibels.ToAmplitude(Number("POW") - Number("POW:OFFS")) / Math.Sqrt(power));
            _air.InstrumentSends(new Emission(samples, Number(ArbClock), Number("FREQ")));
        }
    }
}
