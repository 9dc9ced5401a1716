namespace TestBench.Engine.Systems.VoiceFaxRelay;

/// <summary>One of the five rates of a fax modem ([0021] to [0025]), and how packets carry it.</summary>
/// <param name="DemodulatorHz">The rate of the complex samples that its demodulator works on.</param>
/// <param name="LinesHz">The spectral lines of P2, the alternating start of the training.</param>
/// <param name="EmptyPackets">E: the packets that stand for the training.</param>
internal sealed record FaxRate(
    int BitRate, int Baud, int DemodulatorHz, double CarrierHz, double RollOff, int[] LinesHz, byte Label, int EmptyPackets)
{
    public static IReadOnlyList<FaxRate> All { get; } =
    [
        new(9600, 2400, 7200, 1700, 0.25, [500, 1700, 2900], Label: 6, EmptyPackets: 12),
        new(7200, 2400, 7200, 1700, 0.25, [500, 1700, 2900], Label: 5, EmptyPackets: 12),
        new(4800, 1600, 4800, 1800, 0.5, [1000, 2600], Label: 4, EmptyPackets: 36),
        new(2400, 1200, 4800, 1800, 0.5, [1200, 2400], Label: 3, EmptyPackets: 48),
        new(300, 300, 2400, 1750, 0, [], Label: 2, EmptyPackets: 0),
    ];

    public int BitsPerSymbol => BitRate / Baud;

    public int SamplesPerSymbol => DemodulatorHz / Baud;

    public int BitsPerPacket => BitRate * Telephony.FrameSamples / Telephony.SampleRateHz;

    public bool IsV29 => Baud == 2400;

    public bool IsV21 => BitRate == 300;

    public static FaxRate Of(int bitRate) => All.FirstOrDefault(rate => rate.BitRate == bitRate)
        ?? throw new InputException($"a fax modem sends 9600, 7200, 4800, 2400 or 300 bit/s, not {bitRate}");
}
