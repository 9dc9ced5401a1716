using MathNet.Numerics;
using TestBench.Engine.Bluetooth;
using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.BleRfphy;

/// <summary>Each fault is a wrong part and no wrapper, so that the simulated device has it too.</summary>
internal static class BleRfphyFaults
{
    private static readonly string[] Packets = ["BLE-01", "BLE-11"];
    private static readonly string[] Power = ["BLE-02", "BLE-12"];
    private static readonly string[] Emissions = ["BLE-03", "BLE-13"];
    private static readonly string[] Modulation = ["BLE-04", "BLE-14"];
    private static readonly string[] Carrier = ["BLE-05", "BLE-15"];
    private static readonly string[] Sensitivity = ["BLE-06", "BLE-16"];
    private static readonly string[] Selectivity = ["BLE-07", "BLE-17"];
    private static readonly string[] Intermodulation = ["BLE-08", "BLE-18"];
    private static readonly string[] StrongSignal = ["BLE-09", "BLE-19"];
    private static readonly string[] Counting = ["BLE-10", "BLE-20"];

    public static SeededFault[] All { get; } =
    [
        Sending("whitened", "Leaves whitening on in test mode", Packets, new Whitened()),
        Sending("six-bit-length", "Drops the upper two bits of the length", Packets, new SixBitLength()),
        Sending("short-preamble", "Sends the 1M preamble on 2M too", ["BLE-11"], new ShortPreamble()),
        Sending("skips-slots", "Leaves a slot out after each packet", Packets, new SkipsSlots()),
        Sending("too-strong", "Sends +10.5 dBm without being of class 1", Power, new() { PowerDbm = 10.5 }),
        Sending("band-edge-droop", "Falls to −21 dBm on the top channels", Power, new BandEdgeDroop()),
        Sending("power-overshoot", "Is 3.5 dB too strong at the start of each packet", Power, new Overshoot()),
        Declaring("high-gain-antenna", "Has an antenna of 21 dBi", Power, BleRfphyModem.Declared with { AntennaGainDbi = 21 }),
        Sending("strong-spur", "Has a spur of −19 dBm, 32 MHz up", Emissions, new() { Spurs = [new(32, -19)] }),
        Sending(
            "four-spurs", "Has four spurs of −29 dBm", Emissions,
            new() { Spurs = [new(8, -29), new(16, -29), new(24, -29), new(32, -29)] }),
        Sending("index-low", "Has a modulation index of 0.44", Modulation, new() { Modulator = new(0.44) }),
        Sending("index-high", "Has a modulation index of 0.56", Modulation, new() { Modulator = new(0.56) }),
        Sending("narrow-gaussian", "Has a Gaussian filter with BT 0.38", Modulation, new() { Modulator = new(0.54, 0.38) }),
        Sending("fast-symbols", "Has a symbol clock 70 ppm fast", Modulation, new() { Modulator = new(ClockErrorPpm: 70) }),
        new("unstable-index", "Declares a stable index, and has one of 0.51", Modulation, () => new BleRfphyModem
        {
            Capabilities = BleRfphyModem.Declared with { HasStableIndex = true },
            Transmitter = new() { Modulator = new(0.51) },
        }),
        Sending("crystal-off", "Sends 153 kHz too low", Carrier, new() { CarrierOffsetHz = -153e3 }),
        Sending("thermal-drift", "Drifts by 50 kHz in each millisecond", Carrier, new ThermalDrift()),
        Sending("late-lock", "Is still 25 kHz off during the preamble", Carrier, new LateLock()),
        Sending("carrier-jump", "Jumps by 22 kHz within the payload", Carrier, new CarrierJump()),
        Receiving("noisy-front-end", "Has a noise figure of 33 dB", Sensitivity, new() { NoiseFigureDb = 33 }),
        Receiving("narrow-pull-in", "Takes out no more than 40 kHz of offset", Sensitivity, new() { PullInHz = 40e3 }),
        Receiving("wide-channel-filter", "Lets in the second neighbour", Selectivity, new() { RejectionsDb = [0, 15, 25, 55] }),
        Receiving("noisy-oscillator", "Rejects far signals by 38 dB", Selectivity, new() { RejectionsDb = [0, 15, 45, 38] }),
        Receiving("poor-image", "Rejects its image by only 18 dB", Selectivity, new() { ImageRejectionDb = 18 }),
        Receiving("low-intercept", "Has its third-order intercept at −40 dBm", Intermodulation, new() { InterceptDbm = -40 }),
        Receiving("early-overload", "Is overloaded from about −15 dBm on", StrongSignal, new() { OverloadDbm = -7 }),
        Receiving("ignores-crc", "Counts packets with a wrong CRC", Counting, new IgnoresCrc()),
        Receiving("count-one-short", "Reports one packet fewer than it has received", Counting, new Miscounting(-1)),
        Receiving("count-one-over", "Reports one packet more than it has received", Counting, new Miscounting(1)),
    ];

    private static SeededFault Sending(string name, string description, string[] caughtBy, LeTransmitter transmitter) =>
        new(name, description, caughtBy, () => new BleRfphyModem { Transmitter = transmitter });

    private static SeededFault Receiving(string name, string description, string[] caughtBy, LeReceiver receiver) =>
        new(name, description, caughtBy, () => new BleRfphyModem { Receiver = receiver });

    private static SeededFault Declaring(string name, string description, string[] caughtBy, LeCapabilities capabilities) =>
        new(name, description, caughtBy, () => new BleRfphyModem { Capabilities = capabilities });

    private sealed record Whitened : LeTransmitter
    {
        protected override byte[] PacketBits(LeTest test)
        {
            byte[] bits = base.PacketBits(test);
            int pduStart = LeTestPacket.PayloadStart(test.Phy) - (8 * LeTestPacket.HeaderOctets);
            return [.. bits[..pduStart], .. new Lfsr(0x40, 4, 7).Whiten(bits.AsSpan(pduStart))];
        }
    }

    private sealed record SixBitLength : LeTransmitter
    {
        protected override byte[] PacketBits(LeTest test) => base.PacketBits(test with { Octets = test.Octets % 64 });
    }

    private sealed record ShortPreamble : LeTransmitter
    {
        protected override byte[] PacketBits(LeTest test) => base.PacketBits(test with { Phy = LePhy.Le1M });
    }

    private sealed record SkipsSlots : LeTransmitter
    {
        protected override int IntervalMicroseconds(LeTest test) => test.IntervalMicroseconds + 625;
    }

    private sealed record BandEdgeDroop : LeTransmitter
    {
        protected override void Amplify(LeTest test, Span<Complex32> burst, double rateHz) =>
            Samples.Scale(burst, Decibels.ToAmplitude(test.Channel > 36 ? -21 : PowerDbm));
    }

    private sealed record Overshoot : LeTransmitter
    {
        protected override void Amplify(LeTest test, Span<Complex32> burst, double rateHz) =>
            Samples.Scale(burst[..(int)(20e-6 * rateHz)], Decibels.ToAmplitude(3.5));
    }

    private sealed record ThermalDrift : LeTransmitter
    {
        protected override double CarrierHz(LeTest test, double seconds) => 50e3 * seconds / 1e-3;
    }

    private sealed record LateLock : LeTransmitter
    {
        protected override double CarrierHz(LeTest test, double seconds) => seconds < 15e-6 ? 25e3 : 0;
    }

    private sealed record CarrierJump : LeTransmitter
    {
        protected override double CarrierHz(LeTest test, double seconds) => seconds < 120e-6 ? 0 : 22e3;
    }

    private sealed record IgnoresCrc : LeReceiver
    {
        protected override bool Accepts(HeardPacket packet) => true;
    }

    private sealed record Miscounting(int Error) : LeReceiver
    {
        public override int Report(int accepted) => Math.Max(0, accepted + Error);
    }
}
