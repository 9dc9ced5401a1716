using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace TestBench.Engine.Statistics;

/// <summary>Four xoshiro256++ generators side by side, seeded from a <see cref="SeededRandom"/>.</summary>
internal struct RandomLanes(SeededRandom seed)
{
    private Vector256<ulong> _s0 = Draw(seed), _s1 = Draw(seed), _s2 = Draw(seed), _s3 = Draw(seed);

    /// <summary>Eight words of 32 random bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<int> Next()
    {
        Vector256<ulong> sum = _s0 + _s3, result = ((sum << 23) | (sum >> 41)) + _s0, s2 = _s2 ^ _s0, s3 = _s3 ^ _s1;
        (_s0, _s1, _s2, _s3) = (_s0 ^ s3, _s1 ^ s2, s2 ^ (_s1 << 17), (s3 << 45) | (s3 >> 19));
        return result.AsInt32();
    }

    private static Vector256<ulong> Draw(SeededRandom seed) =>
        Vector256.Create(seed.NextUInt64(), seed.NextUInt64(), seed.NextUInt64(), seed.NextUInt64());
}
