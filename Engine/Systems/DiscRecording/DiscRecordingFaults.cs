using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.DiscRecording;

/// <summary>Mistakes that an implementer of JP S59-113515 A could make.</summary>
internal static class DiscRecordingFaults
{
    public static SeededFault[] All { get; } =
    [
        new("table-as-printed", "Uses the 4-5 table of Fig. 4 with its two misprints", ["DSC-01"],
            () => WithTable(0x19, 0x1B, 0x12, 0x13, 0x1D, 0x15, 0x16, 0x17, 0x12, 0x09, 0x0A, 0x0B, 0x1E, 0x0D, 0x1E, 0x0F)),
        new("commodore-table", "Uses Commodore's GCR table, which has the same words in another order", ["DSC-01"],
            () => WithTable(0x0A, 0x0B, 0x12, 0x13, 0x0E, 0x0F, 0x16, 0x17, 0x09, 0x19, 0x1A, 0x1B, 0x0D, 0x1D, 0x1E, 0x15)),
        new("fm-at-data-rate", "Sends FM at the bit rate of the data field, so the two share only a clock 8 times as fast",
            ["DSC-03"],
            () => new DiscRecordingModem
            {
                Fm = new FinerClock(ClockedCode.Fm, 5),
                FourFive = new FinerClock(TableCode.FourFive, 8),
            }),
        new("mfm-too-fast", "Makes the shortest MFM interval T, not 2T", ["DSC-04"],
            () => new DiscRecordingModem { Mfm = new ClockedCode(2, clockAlways: false) }),
        new("no-merging", "Leaves P5 and the next P1 of 3PM two cells apart", ["DSC-04", "DSC-05"],
            () => new DiscRecordingModem { ThreePm = new NeverMerges() }),
        new("merging-not-undone", "Decodes 3PM without turning P6 back into P5 and P1", ["DSC-02", "DSC-05"],
            () => new DiscRecordingModem { ThreePm = new NeverUnmerges() }),
        new("period-reset", "Returns the loop to the nominal period after each gap", ["DSC-07", "DSC-08"],
            () => new DiscRecordingModem { Separator = new RestartingSeparator() }),
        new("separate-data-loop", "Reads data with a second loop, which waits at the nominal period", ["DSC-07", "DSC-08"],
            () => new DiscRecordingModem { Separator = new TwoLoops() }),
        new("phase-only-loop", "Never corrects the period", ["DSC-07", "DSC-08"],
            () => new DiscRecordingModem { Separator = new DataSeparator { PeriodGain = 0 } }),
        new("append-from-crystal", "Records at the nominal period, whatever the disc's speed", ["DSC-10"],
            () => new DiscRecordingModem { WriteClock = new Crystal() }),
        new("address-crc-ignored", "Takes an address whatever its CRC", ["DSC-13"],
            () => new DiscRecordingModem { Reader = new TrustingReader() }),
    ];

    private static DiscRecordingModem WithTable(params int[] words) => new() { FourFive = new TableCode(4, 5, words) };

    private sealed class NeverMerges : ThreePositionCode
    {
        protected override void Merge(byte[] cells)
        {
            // The words stay as the table has them.
        }
    }

    private sealed class NeverUnmerges : ThreePositionCode
    {
        protected override void Unmerge(byte[] cells)
        {
            // P6 stays, and makes its word illegal.
        }
    }

    private sealed class Crystal : WriteClock
    {
        public override float[] Times(byte[] field, int firstCell, ClockEdge frozen) =>
            base.Times(field, firstCell, frozen with { Period = 1 });
    }

    private sealed class TrustingReader : SectorReader
    {
        protected override bool IsSoundAddress(byte[] bitsWithCrc) => true;
    }

    private sealed class TwoLoops : DataSeparator
    {
        private double _addressPeriod = NominalPeriod;

        protected override ClockEdge Follow(LoopFilter loop, ClockEdge last, double time, int cells)
        {
            var edge = base.Follow(loop, last, time, cells);
            if (cells <= LongestIntervalCells)
            {
                return edge;
            }

            // The short gap leads into a data field, and the long one into the next address.
            if (cells < 2 * LongestIntervalCells)
            {
                _addressPeriod = edge.Period;
                return edge with { Period = NominalPeriod };
            }

            return edge with { Period = _addressPeriod };
        }
    }

    private sealed class FinerClock(LineCode code, int factor) : LineCode(code.BitsPerWord, factor * code.CellsPerWord)
    {
        public override byte[] Encode(byte[] bits) =>
            [.. code.Encode(bits).SelectMany(cell => new byte[factor - 1].Prepend(cell))];

        public override byte[] Decode(ReadOnlySpan<byte> cells, List<int>? illegalWords = null) =>
            code.Decode([.. cells.ToArray().Where((_, i) => i % factor == 0)], illegalWords);
    }
}
