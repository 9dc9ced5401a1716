using TestBench.Engine.Systems.DectMultimod;
using static TestBench.Engine.Systems.DectMultimod.DectMultimodSystem;

namespace TestBench.StepDefinitions.Suites.DectMultimod;

/// <summary>What a transmitter or a mapper was asked to send.</summary>
/// <param name="Index">The modulation index h.</param>
internal sealed record SentBurst(byte[] Bits, FrameFormat Format, double Index)
{
    public static SentBurst Of(Answer answer)
    {
        var call = answer.Call;
        Guard.That(call.Function == Tx || call.Function == Map, "no When step has had the device map or transmit a frame");
        return new SentBurst(call.Bits, FormatOf(call), call.Get(ModulationIndex));
    }

    /// <summary>e^jθ_k of every symbol.</summary>
    public Complex32[] Points() => new PhaseComputer().Points(Bits, Format, Index);

    /// <summary>The same frame from modulators that each start from phase 0.</summary>
    public Complex32[] ByPriorArt() => new Transmitter { Computer = PhaseComputer.PriorArt }.SplitFilters(Bits, Format, Index);
}
