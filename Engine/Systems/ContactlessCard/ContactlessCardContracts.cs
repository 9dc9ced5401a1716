using System.Text.Json.Nodes;
using TestBench.Engine.Coding;
using TestBench.Engine.Contracts;
using TestBench.Engine.Functions;
using static TestBench.Engine.Systems.ContactlessCard.ContactlessCardSystem;

namespace TestBench.Engine.Systems.ContactlessCard;

/// <summary>What a device owes for each function of contactless-card.</summary>
internal static class ContactlessCardContracts
{
    // The reservoir is empty before this many bits are sent, and they take over 2^16 samples.
    private const int LongestRingBits = 80;
    private const double ScopeFullScaleVolts = 12;

    public static Circumstance CardCoupling { get; } = new("coupling factor");

    public static Circumstance Detuning { get; } = new("error of C1", "%");

    public static Contract OfGate => new() { Example = new(new BitStream(Bits.Parse("100110")), [TicksPerBit.Is(2)]) };

    public static Contract OfAntenna => new()
    {
        InputLength = LongestRingBits,
        Freedoms = [Freedom.WordLength(ScopeFullScaleVolts)],
        Example = new(new BitStream(Bits.Parse("10")), []),
    };

    public static Contract OfReaderRx => new()
    {
        InputBits = 16,
        Demands =
        [
            Demand.Range(CardCoupling, 0.005, 0.05).ForEach(Field.Is(FieldMode.Continuous), Field.Is(FieldMode.Pulsed)),
            Demand.Range(Detuning, -0.5, 0.5).ForEach(Pfsel.Is(1), Pfsel.Is(0)),
            Demand.Range(Circumstance.DcOffset, -0.1, 0.1),
        ],
        Example = new(Tone(1, 1, -1, -1, 1), [Field.Is(FieldMode.Pulsed)], "five bits of 400 kHz with the signs + + − − +"),
    };

    public static Contract OfConfigure => new()
    {
        Values = [Coupling.Is(0.0001), Coupling.Is(0.05), C1Picofarads.Is(450.04), C1Picofarads.Is(454.56)],
        Demands =
        [
            Demand.FieldOf("pins.pfsel", "0", "1"),
            Demand.FieldOf("pins.txsel", "0", "1"),
            Demand.FieldOf("reader.pfsel", "0", "1"),
            Demand.FieldOf("reader.txsel", "0", "1"),
            Demand.FieldOf("reader.field", "continuous", "pulsed"),
            Demand.FieldOf("reader.antennas", "shared", "split"),
        ],
        Example = new(CardSetUp.Default.ToMessage(), []),
    };

    public static Contract OfTransact => new()
    {
        Demands =
        [
            Demand.Range("address of a read", "", 0, 255, call => Operand(call, CardFormat.Read, place: 1)),
            Demand.Range("count of a read", "bytes", 1, 255, call => Operand(call, CardFormat.Read, place: 2)),
            Demand.Range("address of a write", "", 16, 255, call => Operand(call, CardFormat.Write, place: 1)),
            Demand.Range("value of a write", "", 0, 255, call => Operand(call, CardFormat.Write, place: 2)),
            Demand.Where("a read that runs past address 255", call =>
                CommandOf(call) is [CardFormat.Read, var address, var count] && address + count > 256),
            Demand.Where("an unknown operation", call => CommandOf(call)[0] is not (CardFormat.Read or CardFormat.Write)),
        ],
        Freedoms = [Freedom.Of("lower-case", "hexadecimal digits may be in lower case", InLowerCase)],
        Exemptions = [new("*seed*", "the seed only picks the noise, which a real reader makes for itself")],
        Example = new(Command("010004"), []),
    };

    public static Contract OfProbe => new()
    {
        Freedoms = [Freedom.WordLength(ScopeFullScaleVolts)],
        Example = new(Command("010001"), [Trace.Is(ScopeTrace.Y)]),
    };

    private static MessageStream Command(string hex) => new(new JsonObject { ["command"] = hex });

    private static double[] Operand(FunctionCall call, byte operation, int place) =>
        CommandOf(call)[0] == operation ? [CommandOf(call)[place]] : [];

    private static DataStream InLowerCase(FunctionCall call, DataStream good) =>
        MessagePaths.Changed(good, "data", nodes => nodes[0].ReplaceWith(nodes[0].GetValue<string>().ToLowerInvariant()));

    private static RealStream Tone(params int[] signOfEachBit)
    {
        var samples =
            from sign in signOfEachBit
            from n in Enumerable.Range(0, CardFormat.SamplesPerBit)
            select sign * MathF.Sin(MathF.Tau * n / CardFormat.SamplesPerCycle);
        return new RealStream([.. samples], CardFormat.SampleRateHz);
    }
}
