using System.Text.Json.Nodes;
using MathNet.Numerics;
using TestBench.Engine.Coding;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.CdmaSectors;

/// <summary>The reference: a sector's transmitter, the beam matrix and its controller, and a mobile's rake.</summary>
internal sealed class CdmaSectorsModem : ReferenceModem
{
    public const int CalibratedBeams = 6;

    private const int MostErlangs = 1_000_000;

    public SectorTransmitter Transmitter { get; init; } = new();

    public SwitchMatrix Matrix { get; init; } = new();

    public Rake Rake { get; init; } = new();

    public SectorController Controller { get; init; } = new();

    public Complex32[] Transmit(byte[] bits, Message channelList, int offset, int frames, double pilotPower)
    {
        var channels = Array.ConvertAll(channelList.Items(), TrafficChannel.Read);
        var payloads = Bits.Split(bits, [.. channels.Select(channel => frames * channel.PayloadBits)], "channel");
        var calls = channels.Zip(payloads, (channel, payload) => new UserTraffic(channel, payload));
        return Transmitter.Send(offset, frames, pilotPower, calls);
    }

    public JsonObject Control(Message erlangs, int sectors, int pool)
    {
        double[] demand = erlangs.Numbers();
        bool hasBeams = demand.Length >= sectors && demand.Length <= SectorController.MostBeams;
        if (!hasBeams || demand.Any(load => load is < 0 or > MostErlangs))
        {
            throw erlangs.Mismatch($"{sectors} to {SectorController.MostBeams} loads of 0 to {MostErlangs} erlangs");
        }

        int[] firsts = Controller.FirstBeams(demand, sectors);
        double[] loads = SectorController.Loads(demand, firsts);
        return new JsonObject
        {
            ["firstBeams"] = Message.List(firsts.Select(beam => beam + 1)),
            ["loads"] = Message.List(loads),
            ["channels"] = Message.List(SectorController.Channels(loads, pool)),
        };
    }
}
