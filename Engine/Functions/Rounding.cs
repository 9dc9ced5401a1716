namespace TestBench.Engine.Functions;

/// <summary>What the bench has settled about the samples of one call, for a route that can send them in short words.</summary>
/// <param name="InputStep">The input has been rounded to multiples of this; null if it has not been.</param>
/// <param name="MayRoundOutput">The device may round its output to 16 bits.</param>
internal readonly record struct Rounding(float? InputStep, bool MayRoundOutput);
