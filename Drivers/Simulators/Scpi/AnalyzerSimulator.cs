using System.Buffers.Binary;
using TestBench.Drivers.Instruments.Scpi;
using TestBench.Drivers.Simulators.Radio;
using TestBench.Drivers.Transports;
using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;

namespace TestBench.Drivers.Simulators.Scpi;

/// <summary>An X-series analyzer, swept or by FFT, with a Gaussian resolution filter and an RMS detector.</summary>
internal sealed class AnalyzerSimulator : ScpiSimulator
{
    private const float NotANumber = 9.91e37f;
    private const double WidestFftResolutionHz = 210;

    private readonly RfChannel _air;
    private float[] _traceDbm = [];

    public AnalyzerSimulator(RfChannel air)
        : base("Keysight dialect", "N9020B spectrum analyzer")
    {
        _air = air;
        DefineNumber("FREQ:CENT", air.CarrierHz, 9e3, 6e9, "Hz");
        DefineNumber("FREQ:SPAN", 1e5, 10, 6e9, "Hz");
        DefineNumber("BAND:RES", 1e3, 1, 8e6, "Hz");
        DefineNumber("DISP:WIND:TRAC:Y:RLEV", 0, -170, 30, "dBm");
        DefineNumber("SWE:POIN", 1001, 2, 40001, "");
        DefineNumber("SWE:TIME", 0.1, 1e-3, 4000, "s");
        DefineSwitch("SWE:TIME:AUTO", initial: true);
        DefineNumber("AVER:COUN", 100, 1, 10_000, "");
        DefineChoice("AVER:TYPE", "LOG", "RMS");
        DefineChoice("TRAC:TYPE", "WRIT", "AVER");
        DefineSwitch("INIT:CONT", initial: true);
        DefineChoice("UNIT:POW", "DBM");
        DefineChoice("DET", "RMS");
        DefineChoice("FORM", "ASC", "REAL,32");
        DefineChoice("FORM:BORD", "NORM", "SWAP");
    }

    /// <summary>How long a sweep waits for the device, so that a busy computer does not sweep an empty channel.</summary>
    public TimeSpan SignalPatience { get; init; } = TimeSpan.FromSeconds(5);

    /// <summary>For how long the latest measurement would have watched the signal.</summary>
    public double WatchedSeconds { get; private set; }

    private bool TakesFft => Number("BAND:RES") <= WidestFftResolutionHz;

    protected override void Reset()
    {
        base.Reset();
        _traceDbm = [];
        _air.AnalyzerArmed = true;
    }

    protected override void Changed(string header)
    {
        if (header == "SWE:TIME" && TakesFft)
        {
            Store("SWE:TIME", $"{AutomaticSweepSeconds():E11}");
        }
        else if (header == "SWE:TIME")
        {
            Store("SWE:TIME:AUTO", "0");
        }
        else if (Value("SWE:TIME:AUTO") == "1")
        {
            Store("SWE:TIME", $"{AutomaticSweepSeconds():E11}");
        }
    }

    protected override byte[]? Execute(ScpiCommand command, CancellationToken stop)
    {
        switch (command.Header)
        {
            case "INIT" or "INIT:IMM":
                Sweep(stop);
                return null;
            case "SWE:TYPE?":
                return Text(TakesFft ? "FFT" : "SWE");
            case "STAT:QUES:INT:UNC:COND?":
                return Text(Number("SWE:TIME") < 0.999 * AutomaticSweepSeconds() ? "+1" : "+0");
            case "TRAC?" or "TRAC:DATA?":
                return Format(_traceDbm.Length > 0 ? _traceDbm : [.. Enumerable.Repeat(NotANumber, (int)Number("SWE:POIN"))]);
            default:
                throw Undefined();
        }
    }

    // A swept filter needs the time span / RBW² to settle. An FFT takes a record of about 2 / RBW.
    private double AutomaticSweepSeconds()
    {
        double resolutionHz = Number("BAND:RES");
        return TakesFft ? 2 / resolutionHz : Number("FREQ:SPAN") / (resolutionHz * resolutionHz);
    }

    private byte[] Format(float[] levels)
    {
        byte[] data = new byte[4 * levels.Length];
        bool littleEndian = Value("FORM:BORD") == "SWAP";
        for (int i = 0; i < levels.Length; i++)
        {
            int word = BitConverter.SingleToInt32Bits(levels[i]);
            BinaryPrimitives.WriteInt32BigEndian(
                data.AsSpan(4 * i), littleEndian ? BinaryPrimitives.ReverseEndianness(word) : word);
        }

        return Value("FORM") == "ASC" ? Text(string.Join(',', levels)) : ScpiSession.Block(data);
    }

    private void Sweep(CancellationToken stop)
    {
        var patience = new Deadline(_air.AnalyzerArmed ? SignalPatience : TimeSpan.Zero);
        Emission? signal;
        while ((signal = _air.FromDevice) is null && !patience.Passed)
        {
            Deadline.Sleep(TimeSpan.FromMilliseconds(5), stop);
        }

        _air.AnalyzerArmed = false;
        WatchedSeconds = Number("SWE:TIME") * (Value("TRAC:TYPE") == "AVER" ? Number("AVER:COUN") : 1);
        var (spanHz, resolutionHz, points) = (Number("FREQ:SPAN"), Number("BAND:RES"), (int)Number("SWE:POIN"));
        double startHz = Number("FREQ:CENT") - (spanHz / 2);
        double noise = Decibels.ToPower(_air.NoiseDbmPerHz) * SpectrumTrace.NoiseBandwidthFactor * resolutionHz;
        double[] powers = [.. Enumerable.Repeat(noise, points)];
        double cable = Decibels.ToPower(-_air.LossDb);
        foreach (var emission in signal is null ? _air.Keyed : [signal, .. _air.Keyed])
        {
            double reachHz = ((spanHz + emission.RateHz) / 2) + (3 * resolutionHz);
            bool isInSight = Math.Abs(emission.CarrierHz - Number("FREQ:CENT")) < reachHz;
            var spectrum = isInSight ? SpectrumOf(emission, resolutionHz) : null;
            for (int point = 0; spectrum is not null && point < points; point++)
            {
                double offsetHz = startHz + (point * spanHz / (points - 1)) - emission.CarrierHz;
                powers[point] += cable * SpectrumTrace.Filtered(spectrum, offsetHz, resolutionHz);
            }
        }

        _traceDbm = Array.ConvertAll(powers, power => (float)Decibels.FromPower(power));
    }

    private static Spectrum? SpectrumOf(Emission signal, double resolutionHz) =>
        Math.Min(Fft.SizeFor((int)Math.Min(1 << 20, 4 * signal.RateHz / resolutionHz) + 64), signal.Samples.Length)
            is >= 64 and var segment
            ? Spectrum.Of(signal.Samples, signal.RateHz, segment)
            : null;
}
