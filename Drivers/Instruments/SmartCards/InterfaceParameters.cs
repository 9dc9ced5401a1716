using System.Buffers.Binary;
using TestBench.Engine.Cards;

namespace TestBench.Drivers.Instruments.SmartCards;

/// <summary>
/// The CIP of GlobalPlatform's T=1': a version, the issuer, the kind of bus, the parameters of the bus, those of the link, and
/// historical bytes. All but the version and the kind of bus follow a byte with their length.
/// </summary>
internal sealed class InterfaceParameters : ResetAnswer
{
    private const byte SpiBus = 1;
    private const int SpiParameterBytes = 12, LinkParameterBytes = 4;

    private readonly byte[] _bus;
    private readonly byte[] _link;

    public InterfaceParameters(byte[] bytes)
        : base(bytes)
    {
        int next = 1;
        byte[] TakeField()
        {
            int length = bytes.ElementAtOrDefault(next);
            byte[] field = [.. bytes.Skip(next + 1).Take(length)];
            next += 1 + length;
            return field;
        }

        int issuerBytes = TakeField().Length;
        byte busKind = bytes.ElementAtOrDefault(next++);
        _bus = TakeField();
        _link = TakeField();
        HistoricalBytes = TakeField();
        Problems = next != bytes.Length ? [$"it has {bytes.Length} bytes, and announces {next}"]
            : issuerBytes is not (0 or 3 or 4) ? ["the issuer's number is there, but has neither 3 nor 4 bytes"]
            : busKind != SpiBus || _bus.Length < SpiParameterBytes ? ["it lacks the parameters of SPI"]
            : _link.Length < LinkParameterBytes ? ["it lacks BWT and IFSC"]
            : Ifsc is 0 or > SpiBlockLine.MostInformationBytes ? [$"IFSC is not from 1 to {SpiBlockLine.MostInformationBytes}"]
            : [];
    }

    public override string Kind => "CIP";

    public override IReadOnlyList<string> Problems { get; }

    public override byte[] HistoricalBytes { get; }

    public int FastestClockHz => 1000 * Word(_bus, 2);

    /// <summary>MPOT, which is sent in units of 100 µs.</summary>
    public TimeSpan PollTime => TimeSpan.FromMicroseconds(100 * _bus[5]);

    /// <summary>SEGT, between two accesses.</summary>
    public TimeSpan GuardTime => TimeSpan.FromMicroseconds(Word(_bus, 6));

    /// <summary>SEAL, the most bytes in one access.</summary>
    public int AccessBytes => Word(_bus, 8);

    public TimeSpan BlockWaitingTime => TimeSpan.FromMilliseconds(Word(_link, 0));

    public int Ifsc => Word(_link, 2);

    private static int Word(byte[] field, int start) => BinaryPrimitives.ReadUInt16BigEndian(field.AsSpan(start));
}
