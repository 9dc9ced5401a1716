using System.Text.Json.Nodes;
using MathNet.Numerics;
using TestBench.Engine.Coding;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.CdmaSectors;

/// <summary>The reference: a sector's transmitter, the beam matrix and its controller, and a mobile's rake.</summary>
internal sealed class CdmaSectorsModem : IModem
{
    public const int CalibratedBeams = 6;

    public SectorTransmitter Transmitter { get; init; } = new();

    public SwitchMatrix Matrix { get; init; } = new();

    public Rake Rake { get; init; } = new();

    public SectorController Controller { get; init; } = new();

    public DataStream Run(FunctionCall call)
    {
        var set = call.Arguments;
        return call.Function.ShortName switch
        {
            "transmit" => new IqStream(Transmit(call, set.Integer("frames"))),
            "matrix" => new IqStream(Matrix.Run(call.Iq, MatrixSetting.Read(call), transmit: set.Text("direction") == "tx")),
            "rake" => new MessageStream(Rake.Receive(
                call.Iq,
                set.Integer("offset"),
                new TrafficChannel(set.Integer("walsh"), TrafficChannel.ParseMask(set.Text("mask")), set.Integer("rate")),
                set.Integer("frames"))),
            "calibrate" => new MessageStream(
                new JsonObject { ["phases"] = Message.List(SwitchMatrix.Calibrate(call.Iq, CalibratedBeams)) }),
            "panel" => new IqStream(Panel.Feed(call.Iq)),
            "control" => new MessageStream(Control(call.Message, set.Integer("sectors"), set.Integer("pool"))),
            _ => throw call.Unknown(),
        };
    }

    private Complex32[] Transmit(FunctionCall call, int frames)
    {
        var channels = Array.ConvertAll(call.Setting("channels").Items(), TrafficChannel.Read);
        var payloads = Bits.Split(call.Bits, [.. channels.Select(channel => frames * channel.PayloadBits)], "channel");
        return Transmitter.Send(call.Arguments.Integer("offset"), frames, call.Arguments.Real("pilot"), channels.Zip(payloads));
    }

    private JsonObject Control(Message erlangs, int sectors, int pool)
    {
        double[] demand = erlangs.Numbers();
        if (demand.Length < sectors || demand.Length > SectorController.MostBeams || demand.Any(load => load is < 0 or > 1e6))
        {
            throw erlangs.Mismatch($"{sectors} to {SectorController.MostBeams} loads of 0 to 1000000 erlangs");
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
