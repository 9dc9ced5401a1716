using TestBench.Engine.Cards;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.SmartCard;

/// <summary>Cards with a wrong PPS, T=0 or T=1.</summary>
internal static class ProtocolFaults
{
    private const byte Resynch = 0xC0, Ifs = 0xC1, More = 0x20;

    public static SeededFault[] All { get; } =
    [
        Pps("pps-keeps-rate", "Confirms its own rate, and stays at the default", "CRD-13", () => new StayingSlow()),
        Pps("pps-wrong-pck", "Leaves PPSS out of PCK", "CRD-13", () => new ShortPck()),
        Pps("pps-unchecked", "Confirms any request", "CRD-14", () => new Credulous()),
        T0("t0-old-ack", "Acknowledges with INS + 1, which once switched VPP on", "CRD-15", () => new OldAcknowledgement()),
        T0("t0-no-ack", "Sends its data with no procedure byte", "CRD-15", () => new Unannounced()),
        T0("t0-late", "Works for 1.1 s without asking for time", "CRD-16", () => new() { Delay = TimeSpan.FromSeconds(1.1) }),
        T1("t1-wrong-nad", "Answers with a node address of its own", "CRD-17", () => new() { Address = 0x12 }),
        T1("t1-wrong-lrc", "Leaves LEN out of the check", "CRD-17", () => new ShortCheck()),
        T1("t1-stuck-number", "Numbers every I-block 0", "CRD-17", () => new StuckNumber()),
        T1("t1-loses-links", "Keeps only the last link of a chain", "CRD-18", () => new LosingLinks()),
        T1("t1-small-buffer", "Takes one byte less than its IFSC", "CRD-18", () => new SmallBuffer()),
        T1("t1-ignores-ifsd", "Confirms a new IFSD, and keeps the old", "CRD-19", () => new KeepingIfsd()),
        T1("t1-no-chain", "Starts with an IFSD of 254", "CRD-19", () => new LargeIfsd()),
        T1("t1-unchecked", "Does not look at the check", "CRD-20", () => new Unchecked()),
        T1("t1-any-number", "Does not look at N(S)", "CRD-20", () => new AnyNumber()),
        T1("t1-cannot-repeat", "Does not keep its last block", "CRD-20", () => new Forgetful()),
        T1("t1-resynch-keeps-numbers", "Confirms S(RESYNCH), and counts on", "CRD-21", () => new HollowResynch()),
        T1("t1-late", "Works for 1.7 s without asking for time", "CRD-22", () => new() { Delay = TimeSpan.FromSeconds(1.7) }),
    ];

    private static SeededFault Pps(string name, string description, string requirement, Func<CardPps> create) =>
        new(name, description, [requirement], () => new ReferenceCard { Pps = create() });

    private static SeededFault T0(string name, string description, string requirement, Func<CardCharacters> create) =>
        new(name, description, [requirement], () => new ReferenceCard { Characters = create() });

    private static SeededFault T1(string name, string description, string requirement, Func<CardBlocks> create) =>
        new(name, description, [requirement], () => new ReferenceCard { Blocks = create() });

    private sealed class StayingSlow : CardPps
    {
        protected override double OwnCyclesPerBit(AnswerToReset atr) => AnswerToReset.DefaultFi;
    }

    private sealed class ShortPck : CardPps
    {
        protected override byte[] WithCheck(byte[] response) => [.. response, CardLine.Xor(response[1..])];
    }

    private sealed class Credulous : CardPps
    {
        protected override bool Accepts(byte[] request) => true;
    }

    private sealed class OldAcknowledgement : CardCharacters
    {
        protected override byte Acknowledgement(byte instruction, bool forAll) =>
            (byte)(base.Acknowledgement(instruction, forAll) ^ 1);
    }

    private sealed class Unannounced : CardCharacters
    {
        protected override byte[] Announced(byte[] data, byte instruction) => data;
    }

    private sealed class ShortCheck : CardBlocks
    {
        protected override byte[] WithCheck(byte[] block) => [.. block, (byte)(CardLine.Xor(block) ^ block[2])];
    }

    private sealed class StuckNumber : CardBlocks
    {
        protected override byte[] Respond(byte pcb, byte[] information, CardApplication application)
        {
            NumberToSend = 0;
            return base.Respond(pcb, information, application);
        }
    }

    private sealed class LosingLinks : CardBlocks
    {
        protected override byte[] Respond(byte pcb, byte[] information, CardApplication application) =>
            base.Respond(pcb, (pcb & (0x80 | More)) == More ? [] : information, application);
    }

    private sealed class SmallBuffer : CardBlocks
    {
        public override void Reset(AnswerToReset atr)
        {
            base.Reset(atr);
            Ifsc--;
        }
    }

    private sealed class KeepingIfsd : CardBlocks
    {
        protected override byte[] Respond(byte pcb, byte[] information, CardApplication application) =>
            pcb == Ifs ? [0xE1, .. information] : base.Respond(pcb, information, application);
    }

    private sealed class LargeIfsd : CardBlocks
    {
        public override void Reset(AnswerToReset atr)
        {
            base.Reset(atr);
            Ifsd = CardScript.LargestBlock;
        }
    }

    private sealed class Unchecked : CardBlocks
    {
        protected override bool IsIntact(byte[] block, byte[] check) => true;
    }

    private sealed class AnyNumber : CardBlocks
    {
        protected override byte[] Respond(byte pcb, byte[] information, CardApplication application)
        {
            NumberDue = pcb < 0x80 ? pcb >> 6 : NumberDue;
            return base.Respond(pcb, information, application);
        }
    }

    private sealed class Forgetful : CardBlocks
    {
        protected override byte[] Respond(byte pcb, byte[] information, CardApplication application) =>
            pcb is 0x81 or 0x91 ? [(byte)(0x82 | (NumberDue << 4))] : base.Respond(pcb, information, application);
    }

    private sealed class HollowResynch : CardBlocks
    {
        protected override byte[] Respond(byte pcb, byte[] information, CardApplication application) =>
            pcb == Resynch ? [0xE0] : base.Respond(pcb, information, application);
    }
}
