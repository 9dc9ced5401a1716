using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Systems.TdmaSubslots;

/// <summary>Gathers the messages of a station's terminals into one burst.</summary>
internal class SlaveStation
{
    private static readonly byte[] IdleMonitor = Bits.FromHex("FF");

    public byte IdleFill { get; init; } = 1;

    /// <summary>No bits at all for messages that do not divide the area equally.</summary>
    public virtual byte[] Build(int station, double rateKbps, byte[]?[] messages)
    {
        var burst = new Burst(station, messages);
        bool fillsArea = Burst.RatesKbps.Any(rate => rate == rateKbps) && messages.Length * rateKbps == Burst.AreaKbps;
        if (!fillsArea || messages.Any(bits => bits is not null && bits.Length != burst.MessageBits))
        {
            return [];
        }

        var subAreas = Padding.Slice<byte[]?>(messages, 0, Burst.MostSubAreas);
        byte[] control =
        [
            .. Bits.FromWords([station], Burst.StationBits),
            .. Bits.FromWords([int.Log2(messages.Length)], Burst.DivisionBits),
            .. subAreas.Select(bits => (byte)(bits is null ? 0 : 1)),
        ];
        byte[] idle = [.. Enumerable.Repeat(IdleFill, burst.MessageBits)];
        var area = Multiplex(Array.ConvertAll(messages, bits => bits ?? idle));
        var monitor = subAreas.SelectMany(bits => bits is null ? IdleMonitor : Burst.Check.CheckBits(bits));
        return [.. Burst.UniqueWord, .. control, .. Burst.Check.CheckBits(control), .. area, .. monitor];
    }

    protected virtual IEnumerable<byte> Multiplex(byte[][] subAreas) => subAreas.SelectMany(bits => bits);
}
