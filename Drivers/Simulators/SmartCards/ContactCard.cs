using TestBench.Engine.Cards;

namespace TestBench.Drivers.Simulators.SmartCards;

/// <summary>
/// A card's characters from one reset to the next: PPS, then T=0 or T=1. It offers both, and Fi = 372 with Di = 12.
/// </summary>
internal sealed class ContactCard(SimulatedApplet applet, bool usesCrc, bool isInverse) : IActiveCard
{
    private const byte OwnRate = 0x18, Ifsc = 48, GetResponse = 0xC0, Verify = 0x20;

    private readonly CardBlocks _blocks = new(applet, Ifsc);
    private readonly List<byte> _heard = [];
    private bool _takesPps = true;
    private bool _speaksT1;
    private byte[] _waiting = [];

    /// <summary>Clock cycles in one bit: F/D.</summary>
    public double CyclesPerBit { get; private set; } = 372;

    public byte[] Atr => [isInverse ? (byte)0x3F : (byte)0x3B, .. AnswerAfterTs()];

    public Utterance Hear(byte character)
    {
        _heard.Add(character);
        _takesPps &= _heard[0] == 0xFF;
        return new(_takesPps ? HearPps() : _speaksT1 ? HearBlock() : applet.Flaw == CardFlaw.Mute ? [] : HearCommand());
    }

    private static byte Xor(IEnumerable<byte> bytes) => (byte)bytes.Aggregate(0, (sum, value) => sum ^ value);

    private static byte[] Checked(byte[] bytes) => [.. bytes, Xor(bytes)];

    /// <summary>From T0 to TCK. TD1 names T=0, and TD2 T=1 with its IFSC, BWI = 1, CWI = 5 and perhaps the CRC.</summary>
    private byte[] AnswerAfterTs()
    {
        byte[] forT1 = usesCrc ? [0x71, Ifsc, 0x15, 0x01] : [0x31, Ifsc, 0x15];
        byte[] answer = Checked([0x94, OwnRate, 0xC0, 1, .. forT1, .. SimulatedApplet.HistoricalBytes]);
        return applet.Flaw == CardFlaw.LongAnswer ? [.. answer, 0] : answer;
    }

    private byte[] WithEpilogue(byte[] block)
    {
        const int ReflectedPolynomial = 0x8408;
        if (!usesCrc)
        {
            return Checked(block);
        }

        int register = 0xFFFF;
        foreach (byte value in block)
        {
            register ^= value;
            for (int bit = 0; bit < 8; bit++)
            {
                register = (register >> 1) ^ ((register & 1) * ReflectedPolynomial);
            }
        }

        return [.. block, (byte)(register >> 8), (byte)register];
    }

    private byte[] TakeHeard()
    {
        byte[] bytes = [.. _heard];
        _heard.Clear();
        return bytes;
    }

    private byte[] HearPps()
    {
        if (_heard.Count < 3 || _heard.Count < 3 + byte.PopCount((byte)(_heard[1] & 0x70)))
        {
            return [];
        }

        byte[] request = TakeHeard();
        _takesPps = false;
        _speaksT1 = (request[1] & 0x0F) == 1;
        bool isValid = Xor(request) == 0 && (request[1] & 0x0F) <= 1;
        bool isOwnRate = request is [_, 0x10 or 0x11, OwnRate, _];
        CyclesPerBit = isOwnRate ? 372 / 12 : 372;
        return !isValid ? [] : isOwnRate ? request : Checked([0xFF, (byte)(request[1] & 0x0F)]);
    }

    private byte[] HearBlock()
    {
        int checkBytes = usesCrc ? 2 : 1;
        if (_heard.Count < 3 || _heard.Count < 3 + _heard[2] + checkBytes)
        {
            return [];
        }

        byte[] block = TakeHeard();
        bool isIntact = WithEpilogue(block[..^checkBytes]).SequenceEqual(block);
        byte[]? answer = isIntact ? _blocks.Answer(block[1], block[3..^checkBytes]) : _blocks.Damaged();
        return answer is null ? [] : WithEpilogue([0, answer[0], (byte)(answer.Length - 1), .. answer[1..]]);
    }

    private byte[] HearCommand()
    {
        if (_heard is not [_, var instruction, _, _, var length, ..])
        {
            return [];
        }

        bool sendsData = instruction == GetResponse || SimulatedApplet.SendsData(instruction);
        if (!sendsData && _heard.Count < 5 + length)
        {
            // A PIN is asked for a byte at a time, and other data all at once.
            return instruction == Verify ? [(byte)~instruction] : _heard.Count == 5 ? [instruction] : [];
        }

        byte[] command = TakeHeard();
        byte[] response = instruction == GetResponse && _waiting.Length > 0
            ? _waiting
            : applet.Execute(!sendsData && length == 0 ? command[..4] : command);
        byte available = (byte)(response.Length - 2);
        _waiting = response.Length > 2 && (!sendsData || instruction == GetResponse) ? response : [];
        return response.Length == 2 ? [0x60, .. response]
            : !sendsData ? [0x61, available]
            : available != length ? [0x6C, available]
            : [instruction, .. response];
    }
}
