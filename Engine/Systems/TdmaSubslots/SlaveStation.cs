using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Systems.TdmaSubslots;

/// <summary>Gathers the messages of a station's terminals into one burst.</summary>
internal class SlaveStation
{
    public byte IdleFill { get; init; } = 1;

    /// <summary>No bits at all for messages that do not divide the area equally.</summary>
    public virtual byte[] Build(int station, double rateKbps, byte[]?[] messages)
    {
        var burst = new Burst(station, messages);
        if (!Burst.RatesKbps.Any(rate => rate == rateKbps) || messages.Length * rateKbps != Burst.AreaKbps
            || messages.Any(bits => bits is not null && bits.Length != burst.MessageBits))
        {
            return [];
        }

        var subAreas = Padding.Slice<byte[]?>(messages, 0, Burst.MostSubAreas);
        byte[] control =
        [
            .. Bits.FromWords([station], 6),
            .. Bits.FromWords([int.Log2(messages.Length)], 2),
            .. subAreas.Select(bits => (byte)(bits is null ? 0 : 1)),
        ];
        return
        [
            .. Burst.UniqueWord, .. control, .. Burst.Check.CheckBits(control),
            .. Multiplex([.. messages.Select(bits => bits ?? [.. Enumerable.Repeat(IdleFill, burst.MessageBits)])]),
            .. subAreas.SelectMany(bits => bits is null ? Bits.FromHex("FF") : Burst.Check.CheckBits(bits)),
        ];
    }

    protected virtual IEnumerable<byte> Multiplex(byte[][] subAreas) => subAreas.SelectMany(bits => bits);
}
