using System.Text.Json.Nodes;
using MathNet.Numerics;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.MultimodeDetector;

/// <summary>The reference: each block of the detector alone, and the whole under its controller.</summary>
internal sealed class MultimodeDetectorModem : IModem
{
    public Detector Detector { get; init; } = new();

    public Synchroniser Synchroniser { get; init; } = new();

    public DataStream Run(FunctionCall call) => call.Function.ShortName switch
    {
        "interpolate" => new RealStream(
            Detector.Demodulator.Interpolator.Run(call.Real, call.Arguments.Integer("n"), call.Arguments.Text("method"))),
        "quad-demod" => new IqStream(Demodulate(call.Real, call.Arguments)),
        "smooth" => new IqStream(Smooth(call, call.Arguments.Integer("M"))),
        "sync" => new MessageStream(Synchronise(call.Real, call.Arguments)),
        "control" => new MessageStream(Control(call.Message)),
        "detect" => Report(Detect(call), call.Arguments.Text("output")),
        _ => throw call.Unknown(),
    };

    private static Complex32[] Smooth(FunctionCall call, int length) => call.Arguments.Text("smoothing") switch
    {
        "extract" => Smoother.Extract(call.Iq, length),
        "mean" => Smoother.Mean(call.Iq, length),
        "weighted" => call.Setting("weights").Numbers() is var weights && weights.Length == length
            ? Smoother.Weighted(call.Iq, Array.ConvertAll(weights, weight => (float)weight))
            : throw call.Setting("weights").Mismatch($"a list of M = {length} numbers"),
        _ => Smoother.Adaptive(
            call.Iq, length, [.. call.Setting("training").Items()
                .Select(point => new Complex32((float)point[0].Number(), (float)point[1].Number()))]),
    };

    private static JsonObject Control(Message order) => Mode.TryRead(order, out string? refusal) is { } mode
        ? new()
        {
            ["amax"] = mode.Keying.PeakAmplitude,
            ["n"] = mode.Factor,
            ["M"] = mode.SmoothingLength,
            ["smoothing"] = "mean",
            ["rollOff"] = mode.Keying.RollOff,
        }
        : new() { ["error"] = refusal };

    private static DataStream Report(Detection?[] segments, string output) => output switch
    {
        "bits" => new BitStream([.. segments.OfType<Detection>().SelectMany(segment => segment.Bits)]),
        "symbols" => new IqStream([.. segments.OfType<Detection>().SelectMany(segment => segment.Symbols)]),
        _ => new MessageStream(Message.List(
            segments.Select(segment => new JsonObject { ["gain"] = segment?.AgcGain, ["dropped"] = segment is null }))),
    };

    private Complex32[] Demodulate(float[] y, Arguments set) => Detector.Demodulator.Run(
        y,
        new LocalOscillator(set.Real("f"), set.Integer("n"), set.Integer("shift"), set.Real("phase"), set.Real("BL")),
        set.Text("method"),
        average: set.Text("decimation") == "mean");

    private JsonObject Synchronise(float[] y, Arguments set)
    {
        var local = Synchroniser.Run(y, set.Real("f"), set.Flag("auto") ? null : set.Integer("n"));
        return new JsonObject { ["f"] = local.FrequencyHz, ["n"] = local.Factor, ["shift"] = local.Shift };
    }

    private Detection?[] Detect(FunctionCall call)
    {
        var schedule = Array.ConvertAll(call.Setting("schedule").Items(),
            entry => Mode.TryRead(entry, out string? refusal) ?? throw entry.Mismatch($"a mode ({refusal})"));
        int frames = call.Arguments.Integer("frames");
        return schedule.Length == 0
            ? Detector.InBand(call.Real, call.Arguments.Real("f"), frames)
            : Detector.BySchedule(call.Real, [.. Enumerable.Range(0, frames).Select(i => schedule[i % schedule.Length])]);
    }
}
