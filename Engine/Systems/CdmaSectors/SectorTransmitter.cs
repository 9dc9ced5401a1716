using System.Runtime.CompilerServices;
using MathNet.Numerics;
using TestBench.Engine.Dsp;
using static TestBench.Engine.Systems.CdmaSectors.Spreading;

namespace TestBench.Engine.Systems.CdmaSectors;

/// <summary>A traffic channel with the payloads of its frames, back to back.</summary>
internal sealed record UserTraffic(TrafficChannel Channel, byte[] Data);

/// <summary>Figs 7-9: a pilot and traffic channels on Walsh codes, under the sector's offset of the PN code.</summary>
internal sealed record SectorTransmitter
{
    private static readonly FirInterpolator Shaper = new(Taps, SamplesPerChip);

    /// <summary>The PN code, which repeats.</summary>
    public Complex32[] Code { get; init; } = Pn;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Complex32[] Send(int offset, int frames, double pilotPower, IEnumerable<UserTraffic> traffic)
    {
        int symbols = frames * TrafficChannel.FrameSymbols;
        ulong[] longCode = LongCodeStates(symbols);
        float[] levels = new float[symbols * WalshLength];
        foreach (var (channel, data) in traffic)
        {
            float amplitude = (float)Math.Sqrt(channel.Power / channel.Repeats);
            byte[] coded = channel.Encode(data);
            for (int n = 0; n < symbols; n++)
            {
                levels[(n * WalshLength) + channel.Walsh] += amplitude * (1 - (2 * coded[n])) * Sign(longCode[n] & channel.Mask);
            }
        }

        for (int start = 0; start < levels.Length; start += WalshLength)
        {
            levels[start] = (float)Math.Sqrt(pilotPower);
            WalshTransform(levels.AsSpan(start, WalshLength));
        }

        var chips = GC.AllocateUninitializedArray<Complex32>(levels.Length);
        for (int n = 0, place = Code.Length - (WalshLength * offset); n < chips.Length; n++, place++)
        {
            place = place == Code.Length ? 0 : place;
            chips[n] = Code[place] * levels[n];
        }

        return Shaper.Convolve(chips);
    }
}
