using TestBench.Engine.Coding;
using TestBench.Engine.Systems.MultiresQam;

namespace TestBench.StepDefinitions.Suites.MultiresQam;

/// <summary>One frame as it was sent.</summary>
internal sealed record SentFrame(int Order, double Shift, Layer[] Layout, byte[] Bytes)
{
    /// <summary>With four points there is no D2, and the header states n = 1.</summary>
    public bool HasFineStream => Order > 4;

    public byte[] BytesOf(int layer) =>
        Bytes.AsSpan(Layout.Take(layer).Sum(earlier => earlier.Bytes), Layout[layer].Bytes).ToArray();
}

internal sealed record SentFrames(SentFrame[] All) : IFact
{
    public static string WhenMissing => "no Given step has sent a frame of random packets";
}

/// <summary>The layers of the scenario's frames.</summary>
internal sealed record SentLayout(Layer[] Layers) : IFact
{
    public static string WhenMissing => SentFrames.WhenMissing;

    public int IndexOf(string name)
    {
        int index = Array.FindIndex(Layers, layer => layer.Name == name);
        Guard.That(index >= 0, $"the layout has no layer {name}");
        return index;
    }
}

/// <summary>A frame that was sent, and what the device reports of it.</summary>
internal sealed record ReportedFrame(SentFrame Sent, Message Report)
{
    public static ReportedFrame[] In(Answer answer)
    {
        var sent = answer.Fact<SentFrames>().All;
        var reports = answer.Message["frames"].Items();

        // Two limits, not an exact one: a lost frame must fail on any route, also over the air.
        Require.Length(reports.Length, Limit.AtLeast(sent.Length), "frame");
        Require.Length(reports.Length, Limit.AtMost(sent.Length), "frame");
        return [.. sent.Zip(reports, (frame, report) => new ReportedFrame(frame, report))];
    }

    /// <summary>One tally for each frame that carries the layer.</summary>
    public static PacketTally[] Tallies(Answer answer, int layer) =>
    [
        .. from frame in In(answer)
           where frame.Sent.HasFineStream || frame.Sent.Layout[layer].Stream == 1
           select PacketTally.Of(frame.Sent.BytesOf(layer), frame.Packets(layer)),
    ];

    public bool ReportsAbsent(int layer) => Report["layers"][layer].Json?.ToString() == "absent";

    public TransportPacket[] Packets(int layer)
    {
        var packets = Report["layers"][layer];
        int expected = Sent.Layout[layer].Packets;
        if (packets.Items().Length != expected)
        {
            throw packets.Mismatch($"a list of {expected} packets");
        }

        return Array.ConvertAll(packets.Items(), TransportPacket.Read);
    }
}
