using TestBench.Engine.Cards;
using TestBench.Engine.Functions;
using TestBench.Engine.Statistics;

namespace TestBench.Engine.Systems.SmartCard;

/// <summary>Cards with a wrong answer to reset or wrong responses. <see cref="ProtocolFaults"/> has the rest.</summary>
internal static class SmartCardFaults
{
    private const string Parameters = ReferenceCard.InterfaceBytes, History = ReferenceCard.HistoricalBytes;

    private static readonly byte[] GoodAtr = ReferenceCard.AtrOf(Parameters, History);

    public static SeededFault[] All { get; } =
    [
        Answering("atr-wrong-tck", "Includes TS in TCK", "CRD-01", [.. GoodAtr[..^1], (byte)(GoodAtr[^1] ^ GoodAtr[0])]),
        Answering("atr-no-tck", "Leaves out TCK", "CRD-01", GoodAtr[..^1]),
        Answering("atr-surplus", "Sends a byte after TCK", "CRD-01", [.. GoodAtr, 0]),
        Stating("atr-reserved-di", "Has a reserved Di in TA1", "1A 80 31 40 45"),
        Stating("atr-reserved-fi", "Has a reserved Fi in TA1", "78 80 31 40 45"),
        Stating("atr-wi-0", "Has a waiting time of zero for T=0", "18 C0 00 31 40 45"),
        Stating("atr-ifsc-255", "Announces blocks of 255 bytes", "18 80 31 FF 45"),
        Stating("atr-bwi-10", "Has a BWI above 9", "18 80 31 40 A5"),
        Stating("atr-t1-before-t0", "Names its protocols in falling order", "18 81 B1 40 45 00"),
        Stating("atr-no-class", "Supports no class of supply", "18 80 B1 40 45 1F C0"),
        Answering("atr-cut-tlv", "Has an object that overruns", "CRD-03", ReferenceCard.AtrOf(Parameters, "80 55 5442")),
        Answering("atr-no-status", "Lacks the status after category 00", "CRD-03", ReferenceCard.AtrOf(Parameters, "00 51 54")),
        new("atr-unsteady", "Sends uninitialised memory as its issuer's data", ["CRD-04"], () => new UnsteadyCard()),
        Replacing("swapped-status", "Sends SW2 before SW1", "CRD-05", 0x6A82, [0x82, 0x6A]),
        Replacing("data-with-error", "Sends stale data with a refusal", "CRD-05", 0x6A82, [0x3F, 0x00, 0x6A, 0x82]),
        Running("always-crashes", "Answers 6F00 to everything", "CRD-05", () => new Rewritten((_, _) => [0x6F, 0x00])),
        Replacing("any-instruction", "Completes an unknown instruction", "CRD-06", 0x6D00, [0x90, 0x00]),
        Replacing("any-class", "Completes a command of the invalid class", "CRD-06", 0x6E00, [0x90, 0x00]),
        Replacing("any-parameters", "Ignores reserved values of P1", "CRD-06", 0x6A86, [0x90, 0x00]),
        Running("stuck-after-refusal", "Stays in an error state after an unknown instruction", "CRD-06", () => new Sulking()),
        Replacing("any-file", "Selects what is not there", "CRD-07", 0x6A82, [0x90, 0x00]),
        Replacing("reads-no-file", "Reads although no file is selected", "CRD-07", 0x6986, [0x00, 0x90, 0x00]),
        Replacing("any-length", "Does not compare Lc with what came", "CRD-08", 0x6700, [0x90, 0x00]),
        Replacing("any-identifier", "Takes a file identifier of any length", "CRD-08", 0x6A87, [0x90, 0x00]),
        Running("fci-overruns", "Has an object that overruns its template", "CRD-09", () => new() { FileControl = [0x83, 2, 0] }),
        Running("ignores-le", "Sends its whole response, whatever Le says", "CRD-10", () => new IgnoringLe()),
        Running("announces-too-much", "Counts the status word into 61xx", "CRD-10", () => new Rewritten(AnnounceTwoMore)),
        Skewing("challenge-short", "Gives half the challenge that is asked for", good => good[..^(good.Length / 2)]),
        Skewing("challenge-stuck-bit", "Has one bit of each challenge stuck", good => [(byte)(good[0] | 1), .. good[1..]]),
        Running("challenge-counts", "Counts up from a random start", "CRD-11", () => new Counting()),
        Running("challenge-reseeds", "Gives the same challenges after each reset", "CRD-11", () => new Reseeding()),
        Running("tires-at-256", "Fails when its count of commands wraps", "CRD-12", () => new Tiring()),
        .. ProtocolFaults.All,
    ];

    private static SeededFault Answering(string name, string description, string requirement, byte[] atr) =>
        new(name, description, [requirement], () => new ReferenceCard { Atr = atr });

    private static SeededFault Stating(string name, string description, string interfaceBytes) =>
        Answering(name, description, "CRD-02", ReferenceCard.AtrOf(interfaceBytes, History));

    private static SeededFault Running(string name, string description, string requirement, Func<CardApplication> create) =>
        new(name, description, [requirement], () => new ReferenceCard { Application = create() });

    private static SeededFault Skewing(string name, string description, Func<byte[], byte[]> skew) =>
        Running(name, description, "CRD-11", () => new Skewed(skew));

    private static SeededFault Replacing(string name, string description, string requirement, int statusWord, byte[] response)
    {
        byte[] Rewrite(CommandApdu command, byte[] good) => ((good[^2] << 8) | good[^1]) == statusWord ? response : good;
        return Running(name, description, requirement, () => new Rewritten(Rewrite));
    }

    private static byte[] AnnounceTwoMore(CommandApdu command, byte[] good) => good[^2] switch
    {
        ApduPair.MoreData or ApduPair.WrongLe => [.. good[..^1], (byte)(good[^1] + 2)],
        _ => good,
    };

    private sealed class UnsteadyCard : ReferenceCard
    {
        private int _resets;

        public override byte[] Atr => AtrOf(Parameters, $"80 51 {_resets % 256:X2}");

        public override IActiveCard Activate()
        {
            _resets++;
            return base.Activate();
        }
    }

    private sealed class Rewritten(Func<CommandApdu, byte[], byte[]> rewrite) : CardApplication
    {
        public override byte[] Execute(CommandApdu command) => rewrite(command, base.Execute(command));
    }

    private sealed class Sulking : CardApplication
    {
        private bool _isStuck;

        public override byte[] Execute(CommandApdu command)
        {
            byte[] response = _isStuck ? [0x6F, 0x00] : base.Execute(command);
            _isStuck |= response is [0x6D, 0x00];
            return response;
        }
    }

    private sealed class Tiring : CardApplication
    {
        private byte _commands;

        public override byte[] Execute(CommandApdu command) => ++_commands == 0 ? [0x6F, 0x00] : base.Execute(command);
    }

    private sealed class IgnoringLe : CardApplication
    {
        protected override byte[] Deliver(byte[] data, int mostExpected) => [.. data, 0x90, 0x00];
    }

    private sealed class Skewed(Func<byte[], byte[]> skew) : CardApplication
    {
        protected override byte[] Challenge(int count) => skew(base.Challenge(count));
    }

    private sealed class Counting : CardApplication
    {
        private byte _count;

        protected override byte[] Challenge(int count) => [.. new SeededRandom(Seed).Bytes(count - 1), ++_count];
    }

    private sealed class Reseeding : CardApplication
    {
        public override void Reset()
        {
            base.Reset();
            Random = new SeededRandom(Seed);
        }
    }
}
