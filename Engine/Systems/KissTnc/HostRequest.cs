using TestBench.Engine.Coding;

namespace TestBench.Engine.Systems.KissTnc;

/// <summary>What some KISS bytes ask of a TNC: frames to send, and parameters. The defaults are of KISS section 4.</summary>
internal sealed record HostRequest
{
    /// <summary>The unit of TXDELAY and SlotTime.</summary>
    public const double TickS = 0.01;

    public IReadOnlyList<byte[]> Frames { get; init; } = [];

    public int TxDelayTicks { get; init; } = 50;

    public int Persistence { get; init; } = 63;

    public int SlotTicks { get; init; } = 10;

    public bool IsFullDuplex { get; init; }

    public static HostRequest Parse(byte[] stream) =>
        Kiss.Split(stream).Select(Kiss.Unescaped).Aggregate(new HostRequest(), (request, frame) => request.After(frame));

    private HostRequest After(byte[] frame) => frame switch
    {
        [(byte)KissCommand.Data, _, ..] => this with { Frames = [.. Frames, frame[1..]] },
        [(byte)KissCommand.TxDelay, var ticks, ..] => this with { TxDelayTicks = ticks },
        [(byte)KissCommand.Persistence, var persistence, ..] => this with { Persistence = persistence },
        [(byte)KissCommand.SlotTime, var ticks, ..] => this with { SlotTicks = ticks },
        [(byte)KissCommand.FullDuplex, var mode, ..] => this with { IsFullDuplex = mode != 0 },
        _ => this,
    };
}
