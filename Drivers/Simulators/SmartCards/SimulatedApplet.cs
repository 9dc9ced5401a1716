using System.Security.Cryptography;

namespace TestBench.Drivers.Simulators.SmartCards;

/// <summary>What is wrong with a simulated IC card.</summary>
internal enum CardFlaw
{
    None,

    /// <summary>Its answer to reset has a byte too many.</summary>
    LongAnswer,

    /// <summary>It takes any PIN.</summary>
    AnyPin,

    /// <summary>Its challenge is always the same.</summary>
    FixedChallenge,

    /// <summary>It answers the reset, and no command.</summary>
    Mute,
}

/// <summary>
/// A card's commands, after ISO/IEC 7816-4: a master file, and in it the transparent file 0101, which anyone may read and only
/// the holder of the PIN may write.
/// </summary>
internal sealed class SimulatedApplet(CardFlaw flaw = CardFlaw.None)
{
    private const int MostTries = 3;
    private const byte ControlBytes = 6;

    private readonly byte[] _file = [.. Enumerable.Range(0, 512).Select(index => (byte)index)];
    private bool _isFileSelected;
    private bool _isVerified;

    public static byte[] HistoricalBytes => [0x80, 0x52, .. "TB"u8];

    public CardFlaw Flaw => flaw;

    public byte[] Pin { get; init; } = [.. "1234"u8];

    public int TriesLeft { get; private set; } = MostTries;

    /// <summary>Whether an instruction's P3 counts bytes that the card sends. T=0 needs to know.</summary>
    public static bool SendsData(byte instruction) => instruction is 0x84 or 0xB0;

    public void Reset() => (_isFileSelected, _isVerified) = (false, false);

    /// <summary>Returns the response with its status word.</summary>
    public byte[] Execute(byte[] apdu)
    {
        int lc = apdu.Length > 5 ? apdu[4] : 0;
        if (apdu.Length < 4 || (apdu.Length > 5 && apdu.Length - 5 - lc is not (0 or 1)))
        {
            return [0x67, 0x00];
        }

        byte[] data = [.. apdu.Skip(5).Take(lc)];
        int le = apdu.Length != 5 ? 0 : apdu[4] == 0 ? 256 : apdu[4];
        int offset = (apdu[2] << 8) | apdu[3];
        return apdu[1] switch
        {
            _ when apdu[0] != 0x00 => [0x6E, 0x00],
            0xA4 when apdu[2] is not (0x00 or 0x04) => [0x6A, 0x86],
            0xA4 when apdu[3] == 0x04 && apdu.Length == 6 + lc && apdu[^1] is > 0 and < ControlBytes => [0x6C, ControlBytes],
            0xA4 => Select(data, wantsControl: apdu[3] == 0x04),
            0x84 => [.. flaw == CardFlaw.FixedChallenge ? new byte[le] : RandomNumberGenerator.GetBytes(le), 0x90, 0x00],
            0x20 => Verify(data),
            0xB0 or 0xD6 when !_isFileSelected => [0x69, 0x86],
            0xB0 or 0xD6 when offset + Math.Max(1, lc) > _file.Length => [0x6B, 0x00],
            0xB0 => [.. _file.Skip(offset).Take(le), 0x90, 0x00],
            0xD6 => Update(offset, data),
            _ => [0x6D, 0x00],
        };
    }

    private byte[] Select(byte[] file, bool wantsControl)
    {
        if (file is not ([0x3F, 0x00] or [0x01, 0x01]))
        {
            return [0x6A, 0x82];
        }

        _isFileSelected = file[0] == 0x01;
        return wantsControl ? [0x62, 0x04, 0x83, 0x02, .. file, 0x90, 0x00] : [0x90, 0x00];
    }

    private byte[] Verify(byte[] pin)
    {
        if (TriesLeft == 0)
        {
            return [0x69, 0x83];
        }

        if (pin.Length > 0)
        {
            _isVerified = flaw == CardFlaw.AnyPin || pin.SequenceEqual(Pin);
            TriesLeft = _isVerified ? MostTries : TriesLeft - 1;
        }

        return _isVerified ? [0x90, 0x00] : [0x63, (byte)(0xC0 | TriesLeft)];
    }

    private byte[] Update(int offset, byte[] data)
    {
        if (!_isVerified)
        {
            return [0x69, 0x82];
        }

        data.CopyTo(_file, offset);
        return [0x90, 0x00];
    }
}
