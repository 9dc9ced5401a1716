using System.Diagnostics;
using Iot.Device.Card;
using Iot.Device.Rfid;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Transports;
using TestBench.Engine;

namespace TestBench.Drivers.Instruments.Cards;

/// <summary>
/// An ISO/IEC 14443 A reader for MIFARE Classic cards and NFC Forum Type 2 tags. The card is the device under test:
/// null or false means that it did not answer while the reader did. The field is on only during an operation, or while
/// a card takes APDUs.
/// </summary>
internal abstract class CardReader(RigValue entry) : Instrument
{
    public const byte AuthenticateA = 0x60, ReadCommand = 0x30, WriteBlockCommand = 0xA0, WritePageCommand = 0xA2;

    // ISO/IEC 14443-3 gives a card 5 ms to reset, and 5 ms to power up.
    private static readonly TimeSpan PowerTime = TimeSpan.FromMilliseconds(6);

    private readonly byte[] _key = entry["key"]?.Read(ParseKey) ?? [0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF];
    private bool _fieldMayBeOn;

    protected static RigKey Key { get; } = new("key", "Key A of a MIFARE Classic card, in hexadecimal. Default FFFFFFFFFFFF.");

    protected abstract CardTransceiver Chip { get; }

    /// <summary>True from <see cref="HoldField"/> until the field is next switched.</summary>
    protected bool HoldsField { get; private set; }

    public sealed override string Open(CancellationToken cancel) => Guard(() =>
    {
        string identity = Connect(cancel);
        SwitchField(on: false);
        (_fieldMayBeOn, HoldsField) = (false, false);
        return identity;
    });

    public byte[]? ReadUid(CancellationToken cancel) => WithCard(card => card.NfcId, cancel);

    /// <summary>A block of a Classic card or a page of a tag, and how long the read command took through the reader.</summary>
    public CardRead? Read(int block, CancellationToken cancel) => WithCard(
        card =>
        {
            if (!Unlock(card, block))
            {
                return null;
            }

            byte[] data = new byte[16];
            long start = Stopwatch.GetTimestamp();
            return Chip.Transceive(card.TargetNumber, [ReadCommand, (byte)block], data, NfcProtocol.Mifare) == data.Length
                ? new CardRead(data[..BlockBytes(card)], Stopwatch.GetElapsedTime(start))
                : null;
        },
        cancel);

    /// <summary>Only reading back shows that a write took: the MFRC522 class does not tell an ACK from a NAK.</summary>
    public bool Write(int block, byte[] data, CancellationToken cancel) => WithCard(
        card =>
        {
            // A wrong value in a sector trailer, a lock byte or a configuration page ruins a card for good.
            if (IsClassic(card) ? block is < 1 or > 127 || block % 4 == 3 : block is < 4 or > 15)
            {
                throw new InputException(
                    $"block {block} may hold keys or lock bits, so the bench does not write it; use block 4, 5 or 6");
            }

            byte[] command = data.Length == BlockBytes(card)
                ? [IsClassic(card) ? WriteBlockCommand : WritePageCommand, (byte)block, .. data]
                : throw new NotTestedException(
                    $"this card's blocks hold {BlockBytes(card)} bytes, and the scenario writes {data.Length}");
            return Unlock(card, block) && Chip.Transceive(card.TargetNumber, command, [], NfcProtocol.Mifare) >= 0 ? card : null;
        },
        cancel) is not null;

    public sealed override void Close()
    {
        try
        {
            if (_fieldMayBeOn)
            {
                // The old connection may be out of step.
                Release();
                Open(CancellationToken.None);
            }
        }
        catch (BenchException e)
        {
            throw new BenchException($"the reader's field may still be on: {e.Message}", e);
        }
        finally
        {
            Release();
        }
    }

    /// <summary>Powers the card afresh, and leaves the field on after the work.</summary>
    protected T HoldField<T>(Func<T> work, CancellationToken cancel) => Guard(() =>
    {
        PowerUp(cancel);
        HoldsField = true;
        return work();
    });

    protected abstract string Connect(CancellationToken cancel);

    /// <summary>
    /// Throws <see cref="BenchException"/> unless the chip confirms it, so it also proves that the reader is alive.
    /// </summary>
    protected abstract void SwitchField(bool on);

    protected abstract Data106kbpsTypeA? Select();

    /// <summary>Lets go of the port without talking to the chip.</summary>
    protected abstract void Release();

    // Bit 4 of SAK (NXP AN10833).
    private static bool IsClassic(Data106kbpsTypeA card) => (card.Sak & 0x08) != 0;

    private static int BlockBytes(Data106kbpsTypeA card) => IsClassic(card) ? 16 : 4;

    private static byte[] ParseKey(string text) =>
        text.Replace(" ", "", StringComparison.Ordinal) is { Length: 12 } digits && digits.All(char.IsAsciiHexDigit)
        ? Convert.FromHexString(digits)
        : throw new InputException("a key has 12 hexadecimal digits");

    // The Iot.Device classes throw all sorts, plain Exception too, when the chip is absent or its reply is garbled.
    private static T Guard<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception e) when (
            e is not (BenchException or InputException or NotTestedException or WrongAnswerException)
            && e is not OperationCanceledException)
        {
            throw new BenchException(
                $"the reader does not answer as it should ({e.Message}); check its wiring and its interface switches", e);
        }
    }

    private bool Unlock(Data106kbpsTypeA card, int block) => !IsClassic(card)
        || Chip.Transceive(
            card.TargetNumber, [AuthenticateA, (byte)block, .. _key, .. card.NfcId[^4..]], [], NfcProtocol.Mifare) >= 0;

    private void PowerUp(CancellationToken cancel)
    {
        if (HoldsField)
        {
            HoldsField = false;
            SwitchField(on: false);
            Deadline.Sleep(PowerTime, cancel);
        }

        _fieldMayBeOn = true;
        SwitchField(on: true);
        Deadline.Sleep(PowerTime, cancel);
    }

    private T? WithCard<T>(Func<Data106kbpsTypeA, T?> work, CancellationToken cancel)
        where T : class => Guard(() =>
        {
            PowerUp(cancel);
            try
            {
                return Select() is { } card ? work(card) : null;
            }
            finally
            {
                SwitchField(on: false);
                _fieldMayBeOn = false;
                Thread.Sleep(PowerTime);
            }
        });
}

internal sealed record CardRead(byte[] Data, TimeSpan Time);
