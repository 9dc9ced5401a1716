using System.Device.Spi;
using Iot.Device.Card;
using Iot.Device.Pn532;
using Iot.Device.Pn532.ListPassive;
using Iot.Device.Pn532.RfConfiguration;
using Iot.Device.Rfid;
using TestBench.Drivers.Instruments.SmartCards;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Transports;
using TestBench.Engine;
using TestBench.Engine.Cards;

namespace TestBench.Drivers.Instruments.Cards;

/// <summary>NXP's PN532 on a serial line or SPI.</summary>
internal sealed class Pn532Reader : CardReader, ISmartCardReader
{
    /// <summary>The firmware revision that our simulator gives.</summary>
    public const byte SimulatedRevision = 0xFE;

    private const byte SetParameters = 0x12, AutomaticAnswers = 0x14, InListPassiveTarget = 0x4A;

    // In SAK: the card speaks ISO/IEC 14443-4.
    private const byte TakesApdus = 0x20;

    private readonly Endpoint _endpoint;
    private Pn532Bridge? _bridge;
    private Pn532? _chip;

    private Pn532Reader(RigValue entry)
        : base(entry)
    {
        var spi = entry.OneOf("port", "address", "spi").Key == "spi" ? SpiPort.From(entry, order: DataFlow.LsbFirst) : null;
        _endpoint = spi is null
            ? Endpoint.From(entry)
            : new Endpoint(spi.Name, Endpoint.TimeoutOf(entry), cancel => new Pn532SpiChannel(spi.Open(cancel)));
        Latency = entry["latency"]?.Duration();
        Simulated = spi?.Simulated ?? false;
    }

    public static Driver Driver { get; } = new(
        "pn532",
        "An NXP PN532 card reader on a serial line or SPI, for the card steps and APDUs.",
        [.. Endpoint.Settings, .. SpiPort.Settings, Key, ISmartCardReader.LatencyKey],
        (entry, _) => new Pn532Reader(entry));

    public override bool Simulated { get; }

    public TimeSpan? Latency { get; }

    public override string Resource => _endpoint.Name;

    protected override Pn532 Chip => _chip ?? throw new InvalidOperationException("The reader is not open.");

    public ResetAnswer? Reset(CancellationToken cancel) => HoldField(
        () =>
        {
            // With this, the chip itself asks for the ATS, and gives it behind the UID.
            Ask([SetParameters, AutomaticAnswers]);
            return Ask([InListPassiveTarget, 1, 0]) switch
            {
                [0, ..] => null,
                [1, _, _, _, var sak, var uidBytes, .. var rest] when (sak & TakesApdus) != 0 =>
                    new AnswerToSelect(rest[uidBytes..]),
                [1, _, _, _, _, _, ..] => throw new WrongAnswerException("the card does not speak ISO/IEC 14443-4"),
                _ => throw new BenchException("the PN532 gives a list of cards that cannot be read"),
            };
        },
        cancel);

    public IApduChannel StartProtocol(CancellationToken cancel) => new Pn532ApduChannel(Ask);

    protected override string Connect(CancellationToken cancel)
    {
        var channel = _endpoint.Open(cancel);
        _bridge = new Pn532Bridge(channel, _endpoint.Timeout);
        channel.Drain(_endpoint.TimeFor(256), _endpoint.Timeout, cancel);
        _chip = new Pn532(_bridge, checkVersion: false);

        // Left alone, the chip looks for a card for ever.
        Require(
            _chip.FirmwareVersion is { IsPn532: true }
                && _chip.SetMaxRetriesInitialization(new MaxRetriesMode { MaxRetryPassiveActivation = 2 }));
        var version = _chip.FirmwareVersion!.Version;
        return version.Minor == SimulatedRevision ? $"{SimulatorMark}: PN532" : $"PN532, firmware {version}";
    }

    protected override void SwitchField(bool on) => Require(Chip.SetRfField(on ? RfFieldMode.RF : RfFieldMode.None));

    protected override Data106kbpsTypeA? Select() =>
        Chip.ListPassiveTarget(MaxTarget.One, TargetBaudRate.B106kbpsTypeA) is { } list
            ? Chip.TryDecode106kbpsTypeA(list.AsSpan(1))
            : null;

    protected override void Release()
    {
        _bridge?.Dispose();
        (_chip, _bridge) = (null, null);
    }

    private byte[] Ask(byte[] command) => HoldsField
        ? _bridge!.Ask(command)
        : throw new InputException("an earlier step has switched the field off; reset the card before the next APDU");

    private void Require(bool answered)
    {
        if (!answered || _bridge?.Failure is not null)
        {
            throw _bridge?.Failure ?? BenchException.Timeout("no PN532 answers; check its wiring and its interface switches");
        }
    }
}
