using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using TestBench.Benchmarks.Peers;
using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;
using TestBench.Engine.Statistics;

namespace TestBench.Benchmarks;

/// <summary>128 real taps on complex samples. The taps are random, so that nobody gains from symmetry.</summary>
internal static class FirRace
{
    private const int TapCount = 128;
    private const int Samples = 16384;

    public static RaceResult Run()
    {
        var random = new SeededRandom(1, "fir");
        float[] taps = Awgn.Apply(new float[TapCount], 1.0 / TapCount, random), reversed = [.. taps.Reverse()];
        float[] input = Awgn.Apply(new float[2 * (Samples + TapCount - 1)], 1, random);
        float[] ours = new float[2 * Samples], theirs = new float[2 * Samples];
        var fir = new Fir(taps);
        void Ours() => fir.Convolve<Complex32>(
            MemoryMarshal.Cast<float, Complex32>(input), first: TapCount - 1,
            MemoryMarshal.Cast<float, Complex32>(ours.AsSpan()));

        Runner[] peers =
        [
            new("liquid-dsp", () => Native.LiquidFir(taps, TapCount, input, Samples, theirs)),
            .. from volk in Native.Kernels(Native.VolkFirKernel).Prepend((Name: "default", Kernel: 0))
               select new Runner(
                   $"VOLK {volk.Name}", () => Native.VolkFir(volk.Kernel, reversed, TapCount, input, Samples, theirs)),
        ];

        Ours();
        double worst = peers.Max(peer =>
        {
            Array.Clear(theirs);
            peer.Work();
            return TensorPrimitives.Distance(ours, theirs) / TensorPrimitives.Norm(ours);
        });
        Race.Require(worst < 1e-5, $"a peer's filter output differs from ours by {worst:0.0e0}");
        var ceiling = new Runner("multiply-adds", () => Native.MultiplyAdds(2 * TapCount * Samples));
        double shareOfLimit = Race.Run("limit", "S", Samples, Ours, [ceiling], check: "").Ratio;
        string check = $"outputs agree within {worst:0.0e0}; {shareOfLimit:P0} of the limit of 256-bit multiply-adds";
        return Race.Run("fir", "S", Samples, Ours, peers, check);
    }
}
