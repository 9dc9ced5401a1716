using System.Globalization;
using MathNet.Numerics;
using TestBench.Drivers.Instruments;
using TestBench.Drivers.Simulators.Radio;
using TestBench.Engine.Dsp;
using TestBench.Engine.Statistics;

namespace TestBench.Drivers.Simulators.Stock;

/// <summary>A packet radio with its maker's firmware: AT commands, test modes and a packet counter.</summary>
internal sealed class StockRadio
{
    private const double LeastVolts = 1.8;
    private const double UsualVolts = 3.3;
    private const double ThermalNoiseDbmPerHz = -174;

    // The second harmonic first.
    private static readonly double[] HarmonicsDbc = [-59, -56, -69, -74];

    private readonly Lock _busy = new();
    private readonly RfChannel _air;
    private readonly string? _fault;
    private readonly PacketReceiver _receiver;
    private double _volts;
    private double _carrierHz;
    private int _transmitMode;
    private int _receiveMode;
    private long _count;

    public StockRadio(RfChannel air, string? fault, long seed)
    {
        _air = air;
        _fault = fault;
        _carrierHz = air.CarrierHz;
        _receiver = new PacketReceiver(new SeededRandom(seed, "stock radio"));
        air.Played += Hear;
    }

    /// <summary>It has a line to print unasked.</summary>
    public event Action<string>? Says;

    public static string[] Faults { get; } =
        ["weak", "off-frequency", "harmonic", "spur", "over-deviated", "hungry", "deaf", "overloads", "stays-keyed"];

    public string Serial { get; set; } = "0001";

    public bool IsAlive => _volts >= LeastVolts;

    public bool IsKeyed => _transmitMode > 0;

    public bool Echoes { get; private set; } = true;

    /// <summary>The output of its regulator, which the simulated meter is clipped to.</summary>
    public double CoreVolts => IsAlive ? 1.803 : 0;

    public double Amperes => this switch
    {
        { IsAlive: false } => 0,
        { IsKeyed: true } => (_fault == "hungry" ? 0.150 : 0.095) + (0.01 * (_volts - UsualVolts)),
        _ => _receiveMode > 0 ? 0.012 : 0.002,
    };

    private double TunedHz => _carrierHz + _air.FrequencyErrorHz + (_fault == "off-frequency" ? 5e3 : 0);

    // Below 2.7 V the low-noise amplifier starves.
    private double NoiseDbmPerHz => ThermalNoiseDbmPerHz + (_fault == "deaf" ? 15 : 8) + (30 * Math.Max(0, 2.7 - _volts));

    /// <summary>The level at which, in theory, this share of the packets is lost.</summary>
    public double SensitivityDbm(double packetErrorRate) =>
        NoiseDbmPerHz + Decibels.FromPower(PacketReceiver.BitRateHz * PacketReceiver.EbN0For(packetErrorRate));

    public void Power(double volts)
    {
        lock (_busy)
        {
            bool wasAlive = IsAlive;
            _volts = volts;
            if (IsAlive != wasAlive)
            {
                Restart();
            }

            Radiate();
        }
    }

    /// <summary>The lines of the reply; none while it has no power.</summary>
    public string[] Execute(string command)
    {
        lock (_busy)
        {
            if (!IsAlive)
            {
                return [];
            }

            string[]? body = Answer(command.ToUpperInvariant().Split('=', 2));
            Radiate();
            return body is null ? ["ERROR"] : [.. body, "OK"];
        }
    }

    private string[]? Answer(string[] command)
    {
        switch (command)
        {
            case ["AT"]:
                return [];
            case ["ATI"]:
                return [$"Stock radio 1.0 ({Instrument.SimulatorMark})"];
            case ["AT+SN?"]:
                return [$"+SN: {Serial}"];
            case ["ATE0" or "ATE1"]:
                Echoes = command[0] == "ATE1";
                return [];
            case ["AT+FREQ?"]:
                return [$"+FREQ: {_carrierHz / 1e6} MHz"];
            case ["AT+FREQ", var text]
                when double.TryParse(text, CultureInfo.InvariantCulture, out double mhz) && mhz is >= 1 and <= 4000:
                _carrierHz = 1e6 * mhz;
                return [];
            case ["AT+TX", "0"] when _fault == "stays-keyed" && IsKeyed:
                return null;
            case ["AT+TX", "0" or "1" or "2" or "3"]:
                _transmitMode = command[1][0] - '0';
                _receiveMode = IsKeyed ? 0 : _receiveMode;
                return [];
            case ["AT+RX", "0" or "1" or "2"] when !IsKeyed:
                _receiveMode = command[1][0] - '0';
                _count = 0;
                return [];
            case ["AT+COUNT?"]:
                return [$"+COUNT: {_count}"];
            case ["AT+RSSI?"]:
                double noise = Decibels.ToPower(NoiseDbmPerHz) * PacketReceiver.RateHz;
                return [$"+RSSI: {Decibels.FromPower(noise + SteadyPowerInChannel()):0}"];
            default:
                return null;
        }
    }

    private void Restart()
    {
        _transmitMode = 0;
        _receiveMode = 0;
        _count = 0;
        _carrierHz = _air.CarrierHz;
        Echoes = true;
        if (IsAlive)
        {
            Says?.Invoke("Stock radio boot loader 0.9");
            Says?.Invoke("\u001b[32m+READY\u001b[0m");
        }
    }

    private void Radiate()
    {
        if (!IsKeyed)
        {
            _air.Keyed = [];
            return;
        }

        double deviation = _fault == "over-deviated" ? 1.25 : 1;
        var signal = _transmitMode switch
        {
            1 => TestModes.Carrier(),
            2 => TestModes.C4fm(deviation),
            _ => TestModes.Dmr(deviation),
        };
        double powerDbm = (_fault == "weak" ? 10 : 14) + _volts - UsualVolts;
        double rateHz = TestModes.RateHz * (1 + (1e-6 * _air.ClockErrorPpm));
        Emission At(Complex32[] samples, double hertz, double dbc) =>
            new(Samples.Scaled(samples, Decibels.ToAmplitude(powerDbm + dbc)), rateHz, hertz);
        Emission Harmonic(double dbc, int index) =>
            At(TestModes.Carrier(), (index + 2) * TunedHz, _fault == "harmonic" && index == 1 ? -44 : dbc);
        var spur = At(TestModes.Carrier(), TunedHz + 26e6, _fault == "spur" ? -42 : -72);
        _air.Keyed = [At(signal, TunedHz, 0), spur, .. HarmonicsDbc.Select(Harmonic)];
    }

    private double SteadyPowerInChannel() => _air.SteadyToDevice.Values
        .Sum(emission => Samples.MeanPower(emission.Received(PacketReceiver.RateHz, TunedHz, -_air.LossDb)));

    // A signal that stays on, such as an interferer, counts as noise.
    private void Hear(Emission emission)
    {
        lock (_busy)
        {
            if (_receiveMode == 0)
            {
                return;
            }

            double ownNoise = Decibels.ToPower(NoiseDbmPerHz) * PacketReceiver.BitRateHz;
            double noiseDbm = Decibels.FromPower(ownNoise + SteadyPowerInChannel());
            var samples = emission.Received(PacketReceiver.RateHz, TunedHz, -_air.LossDb - noiseDbm);
            double overloadDbm = _fault == "overloads" ? -100 : -25;
            var payloads = _receiver.Receive(samples, Decibels.ToPower(overloadDbm - noiseDbm));
            _count += payloads.Count;
            foreach (byte[] payload in _receiveMode == 2 ? payloads : [])
            {
                Says?.Invoke($"+RX: {Convert.ToHexString(payload)}");
            }
        }
    }
}
