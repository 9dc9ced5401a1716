using System.Text.Json.Nodes;
using MathNet.Numerics;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.DabMultires;

/// <summary>The reference modem of EP 0 869 649 B1, wired from its blocks. The properties are those blocks.</summary>
internal sealed class DabMultiresModem : ReferenceModem
{
    public InnerCode Inner { get; init; } = new();

    public Modulator Modulator { get; init; } = new();

    public Synchroniser Synchroniser { get; init; } = new();

    public Demodulator Demodulator { get; init; } = new();

    public byte[] Encode(byte[] packets, ProtectionProfile profile) => Inner.Encode(OuterCode.Encode(packets), profile);

    /// <param name="searches">False if the first sample is the start of a frame, and the carrier is exact.</param>
    public float[] Demodulate(Complex32[] samples, Overlay overlay, bool searches)
    {
        var frames = searches ? Synchroniser.Frames(samples) : NominalFrames(samples.Length / ModeOne.FrameSamples);
        return Demodulator.Demodulate(samples, [.. frames], overlay);
    }

    public JsonObject Decode(float[] soft, ProtectionProfile profile)
    {
        var packets = OuterCode.Decode(Inner.Decode(soft, profile));
        return new JsonObject { ["packets"] = Message.List(packets.Select(packet => packet.ToJson())) };
    }

    private static IEnumerable<FrameLock> NominalFrames(int count) =>
        from frame in Enumerable.Range(0, count)
        select new FrameLock((frame * ModeOne.FrameSamples) + ModeOne.NullSamples, OffsetCarriers: 0);
}
