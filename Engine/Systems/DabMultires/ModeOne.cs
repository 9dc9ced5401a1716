using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Modulation;

namespace TestBench.Engine.Systems.DabMultires;

/// <summary>Transmission mode I of ETS 300 401: a null symbol, the phase reference, three symbols of FIC and four CIFs.</summary>
internal static class ModeOne
{
    public const double SampleRateHz = 2.048e6;
    public const int Carriers = 1536;
    public const int BitsPerSymbol = 2 * Carriers;
    public const int NullSamples = 2656;
    public const int Symbols = 76;
    public const int FrameSamples = 196608;
    public const int FirstCifSymbol = 4;
    public const int FicBits = (FirstCifSymbol - 1) * BitsPerSymbol;

    /// <summary>Of one stream in one frame.</summary>
    public const int StreamBits = (Symbols - FirstCifSymbol) * BitsPerSymbol;

    /// <summary>Of both streams in one frame.</summary>
    public const int FrameBits = 2 * StreamBits;

    private const int FftSize = 2048;

    // The phase reference in quarter turns, from carrier −768 up. Each entry serves twice in a row, for 32 carriers.
    private static readonly string[] ReferenceRuns =
    [
        "1311112231113322", "2101231203010112", "0002021322022013", "1232100330323203", "3133330013331100", "2101231203010112",
        "2220203100200231", "3010322112101021", "2022223302220033", "1030120132303001", "2220203100200231", "3010322112101021",
        "1311112231113322", "2101231203010112", "3331310211311302", "3010322112101021", "2022223302220033", "2101231203010112",
        "2220203100200231", "1232100330323203", "1311112231113322", "3212302310121223", "1113132033133120", "2303211001030310",
        "3133330013331100", "1232100330323203", "1113132033133120", "1030120132303001", "2022223302220033", "2303211001030310",
        "1113132033133120", "0323013021232330", "2022223302220033", "2303211001030310", "3331310211311302", "3212302310121223",
        "0200001120002211", "2303211001030310", "1113132033133120", "3212302310121223", "3133330013331100", "3010322112101021",
        "3331310211311302", "0323013021232330", "3133330013331100", "0121033223212132", "1113132033133120", "1030120132303001",
    ];

    /// <summary>
    /// Cell n carries the bits n and n + 1536 of a symbol, so the order of the carriers is the frequency interleaver.
    /// </summary>
    public static Ofdm Ofdm { get; } = new(FftSize, prefixLength: 504, [.. InterleavedCarriers()]);

    /// <summary>DQPSK keeps every phase at a whole number of eighths of a turn. These are their points.</summary>
    public static Complex32[] Eighths { get; } =
        [.. Enumerable.Range(0, 8).Select(eighths => Phase.Phasor(Math.Tau * eighths / 8))];

    /// <summary>The phase of each cell of the reference symbol, in eighths.</summary>
    public static int[] ReferencePhases { get; } = Array.ConvertAll(Ofdm.Carriers.ToArray(), ReferencePhaseOf);

    public static Complex32[] ReferenceCells { get; } = Array.ConvertAll(ReferencePhases, eighths => Eighths[eighths]);

    private static int ReferencePhaseOf(int carrier)
    {
        const int RunLength = 16;

        // There is no carrier 0.
        int fromLowest = carrier + (Carriers / 2) - (carrier > 0 ? 1 : 0);
        int quarterTurns = ReferenceRuns[fromLowest / (2 * RunLength)][fromLowest % RunLength] - '0';
        return 2 * quarterTurns;
    }

    // Π(i) = 13·Π(i − 1) + 511 modulo 2048, of which the values that name a carrier are kept.
    private static IEnumerable<int> InterleavedCarriers()
    {
        int permuted = 0;
        for (int i = 0; i < FftSize; i++)
        {
            int carrier = permuted - (FftSize / 2);
            if (carrier != 0 && Math.Abs(carrier) <= Carriers / 2)
            {
                yield return carrier;
            }

            permuted = ((13 * permuted) + 511) % FftSize;
        }
    }
}
