using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.DcOffset;

/// <summary>The reference framer and receiver of WO 91/05427.</summary>
internal sealed class DcOffsetModem : IModem
{
    public OffsetCompensator Compensator { get; init; } = new();

    public DataStream Run(FunctionCall call) => call.Function.ShortName switch
    {
        "frame" => new RealStream(Pulses(call).Shape(Layout(call).Build(call.Bits, Bits.Parse(call.Arguments.Text("sync"))))),
        "estimate" => new RealStream(Estimate(call)),
        "compensate" => (RealStream)call.Input with { Samples = Compensate(call) },
        "receive" =>
            new BitStream(Layout(call).Detect(Pulses(call).Average(Compensate(call)), (float)call.Arguments.Real("gain"))),
        _ => throw call.Unknown(),
    };

    private static HalfFrame Layout(FunctionCall call) => new(call.Arguments.Integer("levels"));

    private static RectangularPulses Pulses(FunctionCall call) => new(call.Arguments.Integer("sps"));

    private float[] Estimate(FunctionCall call) =>
        Compensator.Estimate(
            call.Real, SyncSchedule.From(call.Arguments), call.Arguments.Real("alpha"), call.Arguments.Real("gain"));

    private float[] Compensate(FunctionCall call) =>
        Compensator.Compensate(call.Real, SyncSchedule.From(call.Arguments), Estimate(call));
}
