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

    public JsonArray Receive(byte[] frame)
    {
        if (frame.Length != Burst.FrameBits)
        {
            throw new InputException($"a frame holds {Burst.FrameBits} bits, not {frame.Length}");
        }

        return Message.List(frame.Chunk(Burst.SlotBits).Select(ReceiveSlot));
    }

    protected virtual bool ControlIsGood(byte[] control) => Burst.Check.Verify(control);

    protected virtual byte[][] Demultiplex(byte[] area, int subAreas) => [.. area.Chunk(area.Length / subAreas)];

    /// <summary>Whether each sub-area agrees with its monitor byte.</summary>
    protected virtual bool[] Monitor(byte[]?[] messages, byte[][] checks) =>
        [.. messages.Select((bits, subArea) => bits is null || Burst.Check.Verify([.. bits, .. checks[subArea]]))];

    private static byte[] ControlOf(byte[] burst) => burst[Burst.ControlStart..Burst.AreaStart];

    private static int SubAreasAnnounced(byte[] control) =>
        1 << (int)Bits.Read(control.AsSpan(Burst.StationBits, Burst.DivisionBits));

    private JsonObject? ReceiveSlot(byte[] slot)
    {
        for (int start = Burst.NominalStart - SearchBits; start <= Burst.NominalStart + SearchBits; start++)
        {
            byte[] candidate = slot[start..(start + Burst.Length)];
            if (IsBurst(candidate))
            {
                return Deliver(candidate);
            }
        }

        return null;
    }

    private bool IsBurst(byte[] bits)
    {
        byte[] control = ControlOf(bits);
        bool hasUniqueWord = Differences.Between<byte>(Burst.UniqueWord, bits).Length <= UniqueWordErrors;
        return hasUniqueWord && ControlIsGood(control) && SubAreasAnnounced(control) > 1;
    }

    private JsonObject Deliver(byte[] burst)
    {
        byte[] control = ControlOf(burst);
        int station = (int)Bits.Read(control.AsSpan(0, Burst.StationBits));
        byte[] inUse = control[(Burst.StationBits + Burst.DivisionBits)..];
        byte[][] subAreas = Demultiplex(burst[Burst.AreaStart..Burst.MonitorStart], SubAreasAnnounced(control));
        byte[]?[] messages = [.. subAreas.Select((bits, subArea) => inUse[subArea] == 1 ? bits : null)];
        bool[] intact = Monitor(messages, [.. burst[Burst.MonitorStart..].Chunk(Burst.CheckBits)]);
        return new Burst(station, messages).ToDelivery(subArea => intact[subArea]);
    }
}
