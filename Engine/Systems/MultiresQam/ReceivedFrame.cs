using MathNet.Numerics;

namespace TestBench.Engine.Systems.MultiresQam;

/// <summary>A frame after synchronisation and equalisation.</summary>
/// <param name="Symbols">The payload, at unit mean power.</param>
/// <param name="Weights">|H|² of each symbol; null where all are alike.</param>
internal sealed record ReceivedFrame(FrameHeader Header, Complex32[] Symbols, float[]? Weights = null);
