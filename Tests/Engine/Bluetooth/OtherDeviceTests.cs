using System.Text.Json.Nodes;
using MathNet.Numerics;
using TestBench.Cli;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Routing;
using TestBench.Engine.Bluetooth;
using TestBench.Engine.Channels;
using TestBench.Engine.Contracts;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems;
using TestBench.Engine.Systems.BleRfphy;
using TestBench.Reports.Record;
using TestBench.Runner.Execution;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.Bluetooth;

/// <summary>Flaws that are not among the seeded ones, and sound devices that differ from the reference.</summary>
internal sealed class OtherDeviceTests
{
    private const string TransmitterTags = "@BLE-01 or @BLE-02 or @BLE-04 or @BLE-05 or @BLE-11 or @BLE-12 or @BLE-14 or @BLE-15";

    private static readonly LeCapabilities Short = BleRfphyModem.Declared with { TransmitOctets = 37, ReceiveOctets = 37 };

    private static readonly Dictionary<string, (string Requirement, Func<IModem> Create)> Flaws = new()
    {
        ["I and Q swapped"] = ("01", () => Mapping((sample, _) => new Complex32(sample.Imaginary, sample.Real))),
        ["a wrong access address"] = ("11", () => Framing(bits => Flipped(bits, 30))),
        ["a wrong preamble"] = ("01", () => Framing(bits => Flipped(bits, 0))),
        ["a wrong last CRC bit"] = ("01", () => Framing(bits => Flipped(bits, bits.Length - 1))),
        ["a ramp that cuts the CRC"] = ("11", () => Framing(bits => bits[..^6])),
        ["every fifth packet missing"] = ("01", () => Mapping((sample, n) => n / 5000 % 5 == 4 ? 0 : sample)),
        ["one packet too weak"] = ("02", () => Mapping((sample, n) => sample * (n / 5000 == 7 ? 0.09f : 0.5f))),
        ["0 dBm in class 1"] = ("02", () => new BleRfphyModem { Capabilities = Short with { IsPowerClass1 = true } }),
        ["a noisy oscillator"] = ("04", () => Noisy(snrDb: 15)),
        ["the next channel"] = ("05", () => Sending(new() { CarrierOffsetHz = 2e6 })),
        ["one packet off tune"] = ("05", () => Mapping((sample, n) => n / 5000 == 3 ? sample * Phase.Phasor(0.13 * n) : sample)),
        ["ripple on the carrier"] = ("05", () => Independent(new() { Carrier = time => 12 * Math.Sin(Math.Tau * time / 100) })),
        ["a slow lock, lawful on 1M"] = ("15", () => Independent(new() { Carrier = time => time < 15 ? 16 : 0 })),
        ["no Gaussian filter, at +19 dBm"] = ("03", () => Sending(new() { PowerDbm = 19, Modulator = new(BandwidthTime: 20) })),
        ["a counter of 8 bits"] = ("09", () => Counting((_, count) => count % 256)),
        ["a count of what was sent"] = ("20", () => Counting((signal, _) => signal.Packets)),
        ["deaf after a wrong CRC"] = ("10", () => Counting((signal, count) => signal.SpoilsEverySecondCrc ? 1 : count)),
        ["deaf to a low index"] = ("06", () => Counting((signal, count) => signal.Dirts.Length > 0 ? count * 6 / 10 : count)),
        ["an undeclared image"] =
            ("07", () => new BleRfphyModem { Receiver = new() { ImageSteps = 6, ImageRejectionDb = 25 } }),
        ["six spurious responses"] = ("17", () => WithResponses(6)),
    };

    private static readonly Dictionary<string, (string Tags, Func<IModem> Create)> SoundDevices = new()
    {
        ["a long bare carrier before each packet"] = (TransmitterTags, () => Independent(new() { Index = 0.46, Power = _ => 4 })),
        ["no ramps at all"] = (TransmitterTags, () => Sending(new Abrupt())),
        ["noise 35 dB down"] = (TransmitterTags, () => Noisy(snrDb: 35)),
        ["a stable index, in class 1"] = (TransmitterTags, () => new BleRfphyModem
        {
            Capabilities = Short with { HasStableIndex = true, IsPowerClass1 = true },
            Transmitter = new() { PowerDbm = 19.9, Modulator = new(0.5045) },
        }),
        ["five spurious responses"] = ("@BLE-17", () => WithResponses(5)),
    };

    private static IEnumerable<string> FlawNames => Flaws.Keys;

    private static IEnumerable<string> SoundNames => SoundDevices.Keys;

    [TestCaseSource(nameof(FlawNames))]
    public void A_flawed_device_fails(string flaw) =>
        Assert.That(Run($"@BLE-{Flaws[flaw].Requirement}", Flaws[flaw].Create()).First().Verdict, Is.EqualTo(Verdict.Fail));

    [TestCaseSource(nameof(SoundNames))]
    public void A_sound_device_passes(string name) => Assert.That(
        Run(SoundDevices[name].Tags, SoundDevices[name].Create()).Where(record => record.Verdict != Verdict.Pass)
            .Select(Wording.Reason),
        Is.Empty);

    private static IEnumerable<ScenarioRecord> Run(string tags, IModem device)
    {
        var context = new RunContext(Rig.Simulated(BuiltInSystems.Catalog), 1) { Variant = _ => device };
        using var equipment = new DeviceUnderTest(context.Rig);
        var runner = new ScenarioRunner(BuiltIn.Library.Vocabulary);
        foreach (var scenario in Scenarios.Of("ble-rfphy", tags))
        {
            yield return runner.Run(context, equipment, scenario).Record;
        }
    }

    private static byte[] Flipped(byte[] bits, int place) => [.. bits.Select((bit, n) => n == place ? (byte)(bit ^ 1) : bit)];

    private static BleRfphyModem Sending(LeTransmitter transmitter) => new() { Capabilities = Short, Transmitter = transmitter };

    private static BleRfphyModem Framing(Func<byte[], byte[]> change) => Sending(new Misframed(change));

    private static IModem Mapping(Func<Complex32, int, Complex32> map) =>
        Sending(new()).ChangingAnswers(BleRfphySystem.Transmit, (_, good) => good.Mapped(map));

    private static IModem Noisy(double snrDb) => Sending(new()).ChangingAnswers(
        BleRfphySystem.Transmit,
        (_, good) => new IqStream(Awgn.Apply(good.AsComplex(), Decibels.ToPower(-snrDb), new SeededRandom(1))));

    private static IModem Independent(ImpairedTransmitter transmitter) => Sending(new()).Replacing(
        BleRfphySystem.Transmit, (_, call) => transmitter.Send(LeTest.Of(call.Arguments), LeTest.PacketsIn(call.Message)));

    private static IModem Counting(Func<TesterSignal, int, int> report) => Sending(new()).ChangingAnswers(
        BleRfphySystem.Receive,
        (call, good) =>
        {
            int count = (int)((MessageStream)good).Json!["received"]!;
            return new MessageStream(new JsonObject { ["received"] = report(TesterSignal.Read(call.Message), count) });
        });

    // It bears the eased interferer on these frequencies, and not the full one.
    private static IModem WithResponses(int count) => Counting((signal, received) =>
        signal.Interferers is [{ LevelDbm: > -45, OffsetMHz: >= 10 and var offset }] && offset < 10 + (2 * count) ? 0 : received);

    private sealed record Misframed(Func<byte[], byte[]> Change) : LeTransmitter
    {
        protected override byte[] PacketBits(LeTest test) => Change(base.PacketBits(test));
    }

    private sealed record Abrupt : LeTransmitter
    {
        protected override void Amplify(LeTest test, Span<Complex32> burst, double rateHz)
        {
            int margin = (int)Math.Round(Gfsk.MarginSeconds * rateHz);
            burst[..margin].Clear();
            burst[^margin..].Clear();
        }
    }
}
