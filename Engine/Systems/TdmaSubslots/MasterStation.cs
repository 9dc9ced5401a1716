using System.Text.Json.Nodes;
using TestBench.Engine.Coding;
using TestBench.Engine.Functions;
using TestBench.Engine.Statistics;

namespace TestBench.Engine.Systems.TdmaSubslots;

/// <summary>
/// Finds the burst in each slot of a frame, and hands each sub-area to its terminal with a verdict on its quality.
/// </summary>
internal class MasterStation
{
    /// <summary>How far from its nominal start a burst is looked for.</summary>
    public int SearchBits { get; init; } = 4;

    public int UniqueWordErrors { get; init; } = 1;

    public Func<byte[], bool> ControlIsGood { get; init; } = field => Burst.Check.Verify(field);

    public JsonArray Receive(byte[] frame) => frame.Length == Burst.FrameBits
        ? Message.List([.. frame.Chunk(Burst.SlotBits).Select(ReceiveSlot)])
        : throw new InputException($"a frame holds {Burst.FrameBits} bits, not {frame.Length}");

    protected virtual int SubAreaCount(int announced) => announced;

    /// <summary>Whether each sub-area agrees with its monitor byte.</summary>
    protected virtual bool[] Monitor(byte[]?[] messages, byte[][] checks) =>
        [.. messages.Select((bits, subArea) => bits is null || Burst.Check.Verify([.. bits, .. checks[subArea]]))];

    private JsonNode? ReceiveSlot(byte[] slot)
    {
        for (int start = Burst.NominalStart - SearchBits; start <= Burst.NominalStart + SearchBits; start++)
        {
            byte[] bits = slot[start..(start + Burst.Length)], control = bits[Burst.ControlStart..Burst.AreaStart];
            int announced = 1 << (int)Bits.Read(control.AsSpan(6, 2));
            if (Differences.Between<byte>(Burst.UniqueWord, bits).Length <= UniqueWordErrors && ControlIsGood(control)
                && announced > 1)
            {
                byte[]?[] messages = [.. bits[Burst.AreaStart..Burst.MonitorStart].Chunk(Burst.AreaBits / SubAreaCount(announced))
                    .Select((message, subArea) => control[8 + subArea] == 1 ? message : null)];
                bool[] intact = Monitor(messages, [.. bits[Burst.MonitorStart..].Chunk(8)]);
                return new Burst((int)Bits.Read(control.AsSpan(0, 6)), messages).ToDelivery(subArea => intact[subArea]);
            }
        }

        return null;
    }
}
