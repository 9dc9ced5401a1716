using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.TdmaSubslots;

/// <summary>Mistakes that an implementer of the burst format could make.</summary>
internal static class TdmaSubslotsFaults
{
    public static SeededFault[] All { get; } =
    [
        new("sub-areas-interleaved", "Interleaves the sub-areas bit by bit", ["TSS-01", "TSS-02"],
            () => With(new InterleavingSlave())),
        new("sub-areas-reversed", "Sends the last sub-area first", ["TSS-01", "TSS-02"], () => With(new ReversingSlave())),
        new("idle-zeros", "Fills idle sub-areas with 0", ["TSS-02"], () => With(new SlaveStation { IdleFill = 0 })),
        new("short-message-padded", "Pads a short message without a word", ["TSS-07"], () => With(new PaddingSlave())),
        new("one-check-for-all", "Gives one verdict for the whole area", ["TSS-04", "TSS-05"], () => With(new WholeAreaMaster())),
        new("always-ok", "Never flags a message", ["TSS-04", "TSS-05"], () => With(new TrustingMaster())),
        new("stale-rate", "Divides the area as the previous burst did", ["TSS-03"], () => With(new LaggingMaster())),
        new("no-timing-search", "Looks for a burst at its nominal start only", ["TSS-03"],
            () => With(new MasterStation { SearchBits = 0 })),
        new("control-unchecked", "Ignores the CRC of the control field", ["TSS-06"],
            () => With(new UncheckedControlMaster())),
        new("exact-unique-word", "Tolerates no error in the unique word", ["TSS-06"],
            () => With(new MasterStation { UniqueWordErrors = 0 })),
    ];

    private static TdmaSubslotsModem With(SlaveStation slave) => new() { Slave = slave };

    private static TdmaSubslotsModem With(MasterStation master) => new() { Master = master };

    private sealed class InterleavingSlave : SlaveStation
    {
        protected override IEnumerable<byte> Multiplex(byte[][] subAreas) =>
            BlockInterleaver.RowsToColumns(subAreas.Length, subAreas[0].Length).Interleave<byte>([.. base.Multiplex(subAreas)]);
    }

    private sealed class ReversingSlave : SlaveStation
    {
        protected override IEnumerable<byte> Multiplex(byte[][] subAreas) => base.Multiplex([.. Enumerable.Reverse(subAreas)]);
    }

    private sealed class PaddingSlave : SlaveStation
    {
        public override byte[] Build(int station, double rateKbps, byte[]?[] messages)
        {
            byte[] Padded(byte[] bits) => Padding.Slice<byte>(bits, 0, Math.Max(bits.Length, Burst.AreaBits / messages.Length));

            return base.Build(station, rateKbps, Array.ConvertAll(messages, bits => bits is null ? null : Padded(bits)));
        }
    }

    private sealed class UncheckedControlMaster : MasterStation
    {
        protected override bool ControlIsGood(byte[] control) => true;
    }

    private sealed class WholeAreaMaster : MasterStation
    {
        protected override bool[] Monitor(byte[]?[] messages, byte[][] checks) =>
            [.. Enumerable.Repeat(!base.Monitor(messages, checks).Contains(false), messages.Length)];
    }

    private sealed class TrustingMaster : MasterStation
    {
        protected override bool[] Monitor(byte[]?[] messages, byte[][] checks) => [.. messages.Select(_ => true)];
    }

    private sealed class LaggingMaster : MasterStation
    {
        private int? _previous;

        protected override byte[][] Demultiplex(byte[] area, int subAreas)
        {
            int stale = _previous ?? subAreas;
            _previous = subAreas;
            return base.Demultiplex(area, stale);
        }
    }
}
