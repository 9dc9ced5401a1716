using System.Buffers.Binary;
using System.Text;
using System.Text.RegularExpressions;
using MathNet.Numerics;
using TestBench.Drivers.Instruments.Scpi;
using TestBench.Drivers.Simulators.Radio;
using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;
using TestBench.Engine.Statistics;
using TestBench.Engine.Text;

namespace TestBench.Drivers.Simulators.Scpi;

/// <summary>
/// A vector signal generator of either dialect. It knows only its own, and plays its waveform once for each trigger.
/// </summary>
internal sealed partial class GeneratorSimulator : ScpiSimulator
{
    private const int SamplesOfCarrier = 4096;
    private const double RateOfCarrierHz = 40e3;
    private const double FixedReferenceVolts = 0.5;
    private const double LeftoverNoiseDbc = -10;

    // The manuals warn of a spike after idle time, and give no figures. These are ours.
    private const double AlcOvershoot = 3;
    private const double AlcSettlingSeconds = 0.01;

    private readonly RfChannel _air;
    private readonly bool _keysight;
    private readonly Dictionary<string, byte[]> _files = [];
    private readonly Dictionary<string, double> _headerRms = [];
    private readonly SeededRandom _random = new(1, "generator");
    private Complex32[]? _waveform;
    private string _selected = "";

    public GeneratorSimulator(RfChannel air, GeneratorDialect dialect)
        : base(
            dialect == GeneratorDialect.Keysight ? "Keysight dialect" : "Rohde&Schwarz dialect",
            $"{(dialect == GeneratorDialect.Keysight ? "N5182B" : "SMBV100B")} vector signal generator")
    {
        (_air, _keysight) = (air, dialect == GeneratorDialect.Keysight);
        DefineNumber("FREQ", air.CarrierHz, 9e3, 6e9, "Hz");
        DefineNumber("POW", -110, -144, 20, "dBm");
        DefineNumber("POW:OFFS", 0, -100, 100, "dB");
        DefineChoice("UNIT:POW", "DBM");
        DefineSwitch("OUTP");
        DefineSwitch(ArbState);
        DefineSwitch(NoiseState);
        DefineChoice("ROSC:SOUR", "INT", "EXT");
        DefineNumber(ArbClock, 1e6, 1e3, 2e8, "Hz");
        if (_keysight)
        {
            DefineSwitch("POW:ALC", initial: true);
            DefineChoice("POW:ALC:SEAR", "ON", "OFF", "ONCE");
            DefineChoice("POW:ALC:SEAR:REF", "FIX", "RMS");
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

    private string NoiseState => _keysight ? "RAD:ARB:NOIS" : "AWGN:STAT";

    private bool AlcIsOn => _keysight && Value("POW:ALC") == "1";

    /// <summary>As the last user may have left it: with noise on, and on the lab's reference.</summary>
    public void LeaveUsed()
    {
        Store(NoiseState, "1");
        Store("ROSC:SOUR", "EXT");
    }

    protected override void Reset()
    {
        base.Reset();
        Store("FREQ", "1E9");
        _waveform = null;
        Changed("OUTP");
    }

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

        double rateHz = isModulated ? Number(ArbClock) : RateOfCarrierHz;
        _air.SteadyToDevice[this] = new Emission(AtOutput(waveform, isModulated), rateHz, Number("FREQ"));
    }

    protected override byte[]? Execute(ScpiCommand command, CancellationToken stop)
    {
        string name = command.Argument.Trim('"', '\'', ',', ' ');
        byte[] Stored() => _files.GetValueOrDefault(name) ?? throw new ScpiException(-256, "File name not found");
        switch (command.Header, _keysight)
        {
            case ("MMEM:DATA", _):
                _files[name] = command.Block ?? throw new ScpiException(-161, "Invalid block data");
                _headerRms.Remove(name);
                return null;
            case ("MMEM:DATA?", _):
                return ScpiSession.Block(Stored());
            case ("RAD:ARB:WAV", true):
                _waveform = Stored() is { Length: >= 4 * 60 } file && file.Length % 8 == 0 ? Unpack(file) : throw BadWaveform();
                _selected = name;
                return null;
            case ("RAD:ARB:HEAD:RMS", true) when command.Argument.Split(',') is [var quoted, var rms]:
                _headerRms[quoted.Trim('"')] = Numbers.Parse(rms);
                return null;
            case ("RAD:ARB:HEAD:RMS?", true):
                return Text(_headerRms.TryGetValue(name, out double stored) ? $"{stored:E8}" : "UNSP");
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

    // The instrument's own figure leaves out runs of more than two zeros.
    private static double RmsWithoutIdleTime(Complex32[] waveform)
    {
        bool IsZero(int n) => n >= 0 && n < waveform.Length && waveform[n].IsZero();
        bool IsIdle(int n) => Enumerable.Range(n - 2, 3).Any(first => IsZero(first) && IsZero(first + 1) && IsZero(first + 2));
        return Math.Sqrt(Samples.MeanPower(waveform.Where((_, n) => !IsIdle(n)).ToArray()));
    }

    /// <summary>The RMS, in the waveform's own units, that comes out at the set level.</summary>
    private double Reference(Complex32[] waveform, bool isModulated)
    {
        if (!_keysight || !isModulated || AlcIsOn)
        {
            return Math.Sqrt(Samples.MeanPower(waveform));
        }

        if (Value("POW:ALC:SEAR:REF") == "FIX")
        {
            return FixedReferenceVolts * short.MaxValue;
        }

        return _headerRms.TryGetValue(_selected, out double rms) ? rms * short.MaxValue : RmsWithoutIdleTime(waveform);
    }

    private Complex32[] AtOutput(Complex32[] waveform, bool isModulated)
    {
        double levelDbm = Number("POW") - Number("POW:OFFS");
        var samples = Samples.Scaled(waveform, Decibels.ToAmplitude(levelDbm) / Reference(waveform, isModulated));
        if (Value(NoiseState) == "1")
        {
            GaussianNoise.Add(samples, Decibels.ToPower(levelDbm + LeftoverNoiseDbc), _random);
        }

        return samples;
    }

    private void Play()
    {
        bool armed = _keysight
            ? Value("RAD:ARB:TRIG:TYPE") == "SING" && Value("RAD:ARB:TRIG") == "BUS"
            : Value("BB:ARB:SEQ") == "SING";
        Complex32[] samples = armed && _waveform is not null && Value(ArbState) == "1"
            ? [.. _waveform]
            : throw new ScpiException(-211, "Trigger ignored");
        if (RfOn && (!_keysight || Value("OUTP:MOD") == "1") && Samples.MeanPower(samples) > 0)
        {
            samples = AtOutput(samples, isModulated: true);

            // The level control has wound up on the zero that was held before the trigger.
            double settlingSamples = AlcSettlingSeconds * Number(ArbClock);
            int disturbed = AlcIsOn ? samples.Length : 0;
            for (int n = 0; n < disturbed; n++)
            {
                samples[n] *= (float)(1 + (AlcOvershoot * Math.Exp(-n / settlingSamples)));
            }

            _air.InstrumentSends(new Emission(samples, Number(ArbClock), Number("FREQ")));
        }
    }
}
