namespace TestBench.Engine.Cards;

/// <summary>The answer to reset of ISO/IEC 7816-3, clause 8. Any bytes can be read; what is absent has its default.</summary>
internal sealed class AnswerToReset : ResetAnswer
{
    public const byte DirectConvention = 0x3B, InverseConvention = 0x3F;
    public const int MostBytes = 33;
    public const int DefaultFi = 372;

    /// <summary>"T=15" announces bytes that belong to no protocol.</summary>
    public const int GlobalBytes = 15;

    private const int LargestBwi = 9;

    // Tables 7 and 8. A 0 is reserved.
    private static readonly int[] FiOfCode = [372, 372, 558, 744, 1116, 1488, 1860, 0, 0, 512, 768, 1024, 1536, 2048, 0, 0];
    private static readonly int[] DiOfCode = [0, 1, 2, 4, 8, 16, 32, 64, 12, 20, 0, 0, 0, 0, 0, 0];
    private static readonly double[] FastestClockMHzOfCode = [4, 5, 6, 8, 12, 16, 20, 0, 0, 5, 7.5, 10, 15, 20, 0, 0];

    private readonly List<Group> _groups = [];
    private readonly bool _hasCheckByte;

    public AnswerToReset(byte[] bytes)
        : base(bytes)
    {
        int next = 1;
        byte? Take(bool isAnnounced) => isAnnounced && next++ < bytes.Length ? bytes[next - 1] : null;

        byte? indicator = Take(true);
        int historicalCount = (indicator ?? 0) & 0x0F;
        int? protocol = null;
        while (indicator is { } flags)
        {
            _groups.Add(new Group(protocol, Take((flags & 0x10) != 0), Take((flags & 0x20) != 0), Take((flags & 0x40) != 0)));
            indicator = Take((flags & 0x80) != 0);
            protocol = indicator & 0x0F;
        }

        NamedProtocols = [.. _groups.Select(group => group.Protocol).OfType<int>()];
        Protocols = [.. NamedProtocols.Where(number => number != GlobalBytes).Distinct().DefaultIfEmpty(0)];
        HistoricalBytes = [.. bytes.Skip(next).Take(historicalCount)];
        _hasCheckByte = NamedProtocols.Any(number => number != 0);
        AnnouncedLength = next + historicalCount + (_hasCheckByte ? 1 : 0);
    }

    public override string Kind => "ATR";

    public override IReadOnlyList<string> Problems => [.. FrameProblems().Concat(ParameterProblems())];

    public override byte[] HistoricalBytes { get; }

    /// <summary>The length that the bytes so far announce.</summary>
    public int AnnouncedLength { get; }

    /// <summary>The numbers T of the protocols on offer. The first is the default.</summary>
    public IReadOnlyList<int> Protocols { get; }

    /// <summary>The number T in TD1, TD2 and so on.</summary>
    public IReadOnlyList<int> NamedProtocols { get; }

    /// <summary>From the first TA for T=15: a bit for each class of supply voltage that the card takes.</summary>
    public int? SupplyClasses => FirstFor(GlobalBytes, group => group.Ta) & 0x3F;

    /// <summary>TA1: the codes of Fi and Di.</summary>
    public byte RateCode => Numbered(1)?.Ta ?? 0x11;

    public int Fi => FiOfCode[RateCode >> 4];

    public int Di => DiOfCode[RateCode & 0x0F];

    public double FastestClockHz => FastestClockMHzOfCode[RateCode >> 4] * 1e6;

    /// <summary>N, the extra guard time between the characters that the reader sends.</summary>
    public int ExtraGuardEtu => Numbered(1)?.Tc is { } n and not 0xFF ? n : 0;

    /// <summary>TA2. A card that sends it takes no PPS, and its low half names the protocol.</summary>
    public byte? SpecificMode => Numbered(2)?.Ta;

    /// <summary>WI, for the waiting time of T=0.</summary>
    public int Wi => Numbered(2)?.Tc ?? 10;

    public int Ifsc => FirstFor(1, group => group.Ta) ?? 32;

    public int Bwi => (FirstFor(1, group => group.Tb) >> 4) ?? 4;

    public int Cwi => (FirstFor(1, group => group.Tb) & 0x0F) ?? 13;

    public bool UsesCrc => (FirstFor(1, group => group.Tc) & 1) == 1;

    /// <summary>The rules on TS, the length and TCK. If one is broken, no other byte can be trusted.</summary>
    public IEnumerable<string> FrameProblems()
    {
        if (Bytes is not [DirectConvention or InverseConvention, ..])
        {
            yield return "TS is neither 3B nor 3F";
        }

        if (Bytes.Length != AnnouncedLength)
        {
            yield return $"it has {Bytes.Length} bytes, and announces {AnnouncedLength}";
        }
        else if (_hasCheckByte && Bytes.Skip(1).Aggregate(0, (sum, value) => sum ^ value) != 0)
        {
            yield return "TCK is wrong";
        }

        if (Bytes.Length > MostBytes)
        {
            yield return $"it has more than {MostBytes} bytes";
        }
    }

    /// <summary>The reserved values among the interface bytes.</summary>
    public IEnumerable<string> ParameterProblems()
    {
        if (Fi == 0 || Di == 0)
        {
            yield return "TA1 has a reserved value";
        }

        if (Wi == 0)
        {
            yield return "TC2 is 0";
        }

        if (Ifsc is 0x00 or 0xFF)
        {
            yield return "IFSC is 00 or FF";
        }

        if (Bwi > LargestBwi)
        {
            yield return $"BWI is above {LargestBwi}";
        }
    }

    private Group? Numbered(int number) => _groups.ElementAtOrDefault(number - 1);

    // The first two groups are global, whatever protocol TD1 names.
    private byte? FirstFor(int protocol, Func<Group, byte?> pick) =>
        _groups.Skip(2).Where(group => group.Protocol == protocol).Select(pick).FirstOrDefault(value => value is not null);

    /// <param name="Protocol">That named by the TD before it.</param>
    private sealed record Group(int? Protocol, byte? Ta, byte? Tb, byte? Tc);
}
