using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.TdmaSubslots;

/// <summary>The reference: a slave station that builds bursts, and the master that takes them apart.</summary>
internal sealed class TdmaSubslotsModem : IModem
{
    public SlaveStation Slave { get; init; } = new();

    public MasterStation Master { get; init; } = new();

    public DataStream Run(FunctionCall call) => call.Function.ShortName switch
    {
        "build" => new BitStream(Slave.Build(
            call.Message["station"].Integer(0, 63),
            call.Message["rate"].Number(),
            [.. call.Message["messages"].Items().Select(message => message.IsNull ? null : message.Bits())])),
        "receive" => new MessageStream(Master.Receive(call.Bits)),
        _ => throw call.Unknown(),
    };
}
