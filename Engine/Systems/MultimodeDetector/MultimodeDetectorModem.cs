using System.Text.Json.Nodes;
using TestBench.Engine.Functions;
using TestBench.Engine.Text;

namespace TestBench.Engine.Systems.MultimodeDetector;

/// <summary>The reference: each block of the detector alone, and the whole under its controller.</summary>
internal sealed class MultimodeDetectorModem : ReferenceModem
{
    public Detector Detector { get; init; } = new();

    public Synchroniser Synchroniser { get; init; } = new();

    /// <summary>The variables for a mode or service, or why there are none.</summary>
    public static JsonObject Control(Message order)
    {
        if (Mode.TryRead(order, out string? refusal) is not { } mode)
        {
            return new JsonObject { ["error"] = refusal };
        }

        return new JsonObject
        {
            ["amax"] = mode.Keying.PeakAmplitude,
            ["n"] = mode.Factor,
            ["M"] = mode.SmoothingLength,
            ["smoothing"] = SmoothingMethod.Mean.Word(),
            ["rollOff"] = mode.Keying.RollOff,
        };
    }

    /// <param name="schedule">It repeats. If it is empty, headers on <paramref name="carrierHz"/> give the modes.</param>
    public Detection?[] Detect(float[] signal, Message schedule, double carrierHz, int frames)
    {
        var modes = Array.ConvertAll(schedule.Items(), ReadMode);
        if (modes.Length == 0)
        {
            return Detector.InBand(signal, carrierHz, frames);
        }

        return Detector.BySchedule(signal, [.. Enumerable.Range(0, frames).Select(frame => modes[frame % modes.Length])]);
    }

    private static Mode ReadMode(Message entry) =>
        Mode.TryRead(entry, out string? refusal) ?? throw entry.Mismatch($"a mode ({refusal})");
}
