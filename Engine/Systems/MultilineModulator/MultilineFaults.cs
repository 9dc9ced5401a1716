using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.MultilineModulator;

/// <summary>Mistakes that an implementer of CA 1081848 could make.</summary>
internal static class MultilineFaults
{
    public static SeededFault[] All { get; } =
    [
        new("straight-trajectory", "Moves from tone to tone in equal steps", ["MLM-01", "MLM-03", "MLM-04"],
            () => new MultilineModem { FskRoms = word => FskRom.For(word, along => along) }),
        new("tau-137", "Has Δτ = 4096/30 at 600 Bd, as if τ ran from end to end", ["MLM-02"],
            () => new MultilineModem { FskRoms = word =>
                word.Baud == 600 ? FskRom.For(word) with { TauIncrement = 137 } : FskRom.For(word) }),
        new("phase-reset", "Starts each FSK bit afresh, at phase 0", ["MLM-03"],
            () => Misfeeding("fsk", BitByBit)),
        new("slow-transitions", "Has half the Δτ, so a lone bit never reaches its tone", ["MLM-02", "MLM-05"],
            () => new MultilineModem { FskRoms = word => FskRom.For(word) with { TauIncrement = word.Baud / 10 } }),
        new("tones-swapped", "Sends the space tone for a 1", ["MLM-01", "MLM-06"],
            () => new MultilineModem { FskRoms = word =>
                FskRom.For(word with { MarkHz = word.SpaceHz, SpaceHz = word.MarkHz }) }),
        new("first-step-twice", "Adds Δφ[0] twice a baud, like the other steps", ["MLM-08"],
            () => WithDpsk(rom => rom with { PhaseIncrements = [2 * rom.PhaseIncrements[0], .. rom.PhaseIncrements[1..]] })),
        new("envelope-not-halved", "Has θ0 = acos(E) for acos(E/2)", ["MLM-10"],
            () => WithDpsk(rom => rom with { EnvelopeAngles = Array.ConvertAll(rom.EnvelopeAngles, ForTwiceTheEnvelope) })),
        new("one-envelope", "Uses the envelope of a 45° step for every step", ["MLM-09", "MLM-10"],
            () => WithDpsk(rom => rom with { EnvelopeAngles = DpskRom.For(45).EnvelopeAngles })),
        new("d0-d1-swapped", "Takes the sign of a DPSK step from the second bit", ["MLM-07", "MLM-11"],
            () => Misfeeding("dpsk", call => Rerun(call, new BitStream(SwapFirstTwo(call))))),
        new("groups-swapped", "Picks the low tone by D2 and D3, and the high one by D0 and D1", ["MLM-12"],
            () => Misfeeding("mf", call =>
                Rerun(call, new SymbolStream([.. call.Symbols.Select(s => s < 0 ? s : (s >> 2) | ((s & 3) << 2))])))),
        new("shared-tau", "Has one τ register for all FSK lines", ["MLM-13"],
            () => new MultilineModem { Multiplexer = new SharedTau() }),
        new("deferred-write", "Holds an LCW write back until the line's symbol ends", ["MLM-13"],
            () => new MultilineModem { Multiplexer = new DeferredWrites() }),
        new("no-line-filter", "Holds each sample, and filters nothing", ["MLM-14"],
            () => Misfeeding("line-filter", call =>
                new RealStream(new RectangularPulses(MultilineModem.LineOversampling).Shape(call.Real)))),
    ];

    private static MultilineModem WithDpsk(Func<DpskRom, DpskRom> spoil) =>
        new() { DpskRoms = degrees => spoil(DpskRom.For(degrees)) };

    private static IModem Misfeeding(string function, Func<FunctionCall, DataStream> answer) =>
        new MultilineModem().Spoiling($"multiline-modulator/{function}", (call, _) => answer(call));

    private static DataStream Rerun(FunctionCall call, DataStream input) =>
        new MultilineModem().Run(new FunctionCall(call.Function, call.Arguments, input));

    private static RealStream BitByBit(FunctionCall call)
    {
        var word = LineControlWord.Named<FskWord>(call.Arguments.Text("lcw"));
        var program = new FskProgram(word, FskRom.For(word), call.Bits, call.Arguments.Flag("shaped"));
        var registers = new Registers();
        return new RealStream([.. Enumerable.Range(0, program.Length).Select(n =>
        {
            registers.Phase = n % word.SamplesPerBit == 0 ? 0 : registers.Phase;
            return program.Step(registers, n);
        })]);
    }

    private static int ForTwiceTheEnvelope(int angle) =>
        PhaseRom.Round(PhaseRom.UnitsPerRadian * Math.Acos(Math.Min(1, 2 * Math.Cos(angle / PhaseRom.UnitsPerRadian))));

    private static byte[] SwapFirstTwo(FunctionCall call) =>
    [
        .. call.Bits.Chunk(LineControlWord.Named<DpskWord>(call.Arguments.Text("lcw")).BitsPerBaud)
            .SelectMany(baud => baud.Take(2).Reverse().Concat(baud.Skip(2))),
    ];

    private sealed class SharedTau : Multiplexer
    {
        private int _tau;

        protected override float Serve(LineProgram program, Registers registers, int sample)
        {
            registers.Second = program is FskProgram ? _tau : registers.Second;
            float output = program.Step(registers, sample);
            _tau = program is FskProgram ? registers.Second : _tau;
            return output;
        }
    }

    private sealed class DeferredWrites : Multiplexer
    {
        protected override IEnumerable<LcwWrite> Schedule(LcwWrite[] writes) => writes.Select((write, i) =>
        {
            int period = i == 0 ? 1 : writes[i - 1].Program.SamplesPerSymbol, late = i == 0 ? 0
                : (write.AtSample - writes[i - 1].AtSample) % period;
            return write with { AtSample = write.AtSample + ((period - late) % period) };
        });
    }
}
