using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.TdmaSubslots;

/// <summary>The reference: a slave station that builds bursts, and the master that takes them apart.</summary>
internal sealed class TdmaSubslotsModem : ReferenceModem
{
    public SlaveStation Slave { get; init; } = new();

    public MasterStation Master { get; init; } = new();

    public byte[] Build(Message request)
    {
        int station = request["station"].Integer(0, Burst.Stations - 1);
        double rateKbps = request["rate"].Number();
        byte[]?[] messages = Array.ConvertAll(request["messages"].Items(), message => message.IsNull ? null : message.Bits());
        return Slave.Build(station, rateKbps, messages);
    }
}
