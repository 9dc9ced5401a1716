using TestBench.Engine.Dsp;

namespace TestBench.StepDefinitions.Suites.MultiresQam;

/// <summary>The document's C/N, which is Es/N0.</summary>
internal static class CarrierToNoise
{
    public const string Axis = "C/N (dB)";

    public static double Db(Trial trial) => trial.Stimulus.FindFact<NoiseLevel>() switch
    {
        { Axis: NoiseAxis.EsN0 } level => level.Db,
        { Axis: NoiseAxis.EbN0 } level => level.Db + Decibels.FromPower(trial.Stimulus.BitsPerSymbol),
        _ => throw new InputException("no Given step has added noise at some Es/N0"),
    };
}
