using System.Device.Spi;
using Iot.Device.Mfrc522;
using Iot.Device.Rfid;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Transports;

namespace TestBench.Drivers.Instruments.Cards;

/// <summary>NXP's MFRC522 on SPI.</summary>
internal sealed class Mfrc522Reader(RigValue entry) : CardReader(entry)
{
    private const byte ReadVersionRegister = 0x80 | (0x37 << 1);

    private readonly SpiPort _port = SpiPort.From(entry);
    private SpiDevice? _spi;
    private MfRc522? _chip;
    private byte _version;

    public static Driver Driver { get; } = new(
        "mfrc522",
        "An NXP MFRC522 card reader on SPI, for the card steps.",
        [SpiPort.Settings[0] with { Required = true }, SpiPort.Settings[1], Key, Endpoint.TimeoutSetting],
        (entry, _) => new Mfrc522Reader(entry));

    public override bool Simulated => _port.Simulated;

    public override string Resource => _port.Name;

    protected override MfRc522 Chip => _chip ?? throw new InvalidOperationException("The reader is not open.");

    protected override string Connect(CancellationToken cancel)
    {
        _spi = _port.Open(cancel);
        _version = ReadVersion();
        if (_version is 0x00 or 0xFF)
        {
            throw new BenchException(
                $"no MFRC522 answers (its version reads {_version:X2}); check the wiring and that RST is high");
        }

        _chip = new MfRc522(_spi); // with its field on
        return $"{(Simulated ? $"{SimulatorMark}: " : "")}MFRC522, version {_version:X2}";
    }

    protected override void SwitchField(bool on)
    {
        // A chip that has restarted since the last switch would have lost its settings, and its field.
        bool intact = on || Chip.Enabled;
        Chip.Enabled = on;
        if (!intact || Chip.Enabled != on || ReadVersion() != _version)
        {
            throw new BenchException("the MFRC522 has restarted or stopped answering; check its wiring and its supply");
        }
    }

    protected override Data106kbpsTypeA? Select() => Chip.ListenToCardIso14443TypeA(out var card, TimeSpan.Zero) ? card : null;

    protected override void Release()
    {
        _spi?.Dispose();
        (_spi, _chip) = (null, null);
    }

    // The class knows NXP's two versions only, and cannot tell a clone from an empty socket.
    private byte ReadVersion()
    {
        byte[] reply = new byte[2];
        _spi!.TransferFullDuplex([ReadVersionRegister, 0], reply);
        return reply[1];
    }
}
