using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.MultilineModulator;

/// <summary>Mistakes that an implementer of CA 1081848 could make.</summary>
internal static class MultilineFaults
{
    public static SeededFault[] All { get; } =
    [
        new("straight-trajectory", "Moves from tone to tone in equal steps", ["MLM-01", "MLM-03", "MLM-04"],
            () => new MultilineModem { Memories = new StraightTrajectory() }),
        new("tau-137", "Has Δτ = 4096/30 at 600 Bd, as if τ ran from end to end", ["MLM-02"],
            () => WithFsk((word, rom) => word.Baud == 600 ? rom with { TauIncrement = 137 } : rom)),
        new("phase-reset", "Starts each FSK bit afresh, at phase 0", ["MLM-03"],
            () => new MultilineModem().ChangingAnswers(MultilineSystem.Fsk, (call, _) => BitByBit(call))),
        new("slow-transitions", "Has half the Δτ, so a lone bit never reaches its tone", ["MLM-02", "MLM-05"],
            () => WithFsk((_, rom) => rom with { TauIncrement = rom.TauIncrement / 2 })),
        new("tones-swapped", "Sends the space tone for a 1", ["MLM-01", "MLM-06"],
            () => WithFsk((_, rom) => rom with { PhaseIncrements = [.. Enumerable.Reverse(rom.PhaseIncrements)] })),
        new("first-step-twice", "Adds Δφ[0] twice a baud, like the other steps", ["MLM-08"],
            () => WithDpsk(rom => rom with { PhaseIncrements = [2 * rom.PhaseIncrements[0], .. rom.PhaseIncrements[1..]] })),
        new("envelope-not-halved", "Has θ0 = acos(E) for acos(E/2)", ["MLM-10"],
            () => WithDpsk(rom => rom with { EnvelopeAngles = Array.ConvertAll(rom.EnvelopeAngles, ForTwiceTheEnvelope) })),
        new("one-envelope", "Uses the envelope of a 45° step for every step", ["MLM-09", "MLM-10"],
            () => WithDpsk(rom => rom with { EnvelopeAngles = new StoredWords().Dpsk(45).EnvelopeAngles })),
        new("d0-d1-swapped", "Takes the sign of a DPSK step from the second bit", ["MLM-07", "MLM-11"],
            () => new MultilineModem().ChangingCalls(MultilineSystem.Dpsk, call => call.On(new BitStream(SwapFirstTwo(call))))),
        new("groups-swapped", "Picks the low tone by D2 and D3, and the high one by D0 and D1", ["MLM-12"],
            () => new MultilineModem().ChangingCalls(MultilineSystem.Mf, WithGroupsSwapped)),
        new("shared-tau", "Has one τ register for all FSK lines", ["MLM-13"],
            () => new MultilineModem { Multiplexer = new SharedTau() }),
        new("deferred-write", "Holds an LCW write back until the line's symbol ends", ["MLM-13"],
            () => new MultilineModem { Multiplexer = new DeferredWrites() }),
        new("no-line-filter", "Holds each sample, and filters nothing", ["MLM-14"],
            () => new MultilineModem().ChangingAnswers(MultilineSystem.LineFilter, (call, _) =>
                new RealStream(new RectangularPulses(MultilineModem.LineOversampling).Shape(call.Real)))),
    ];

    private static MultilineModem WithFsk(Func<FskWord, FskRom, FskRom> spoil) => new() { Memories = new WrongFskWords(spoil) };

    private static MultilineModem WithDpsk(Func<DpskRom, DpskRom> spoil) => new() { Memories = new WrongDpskWords(spoil) };

    private static FunctionCall WithGroupsSwapped(FunctionCall call)
    {
        static int Swapped(int symbol) => symbol == MfWord.Pause ? symbol : (symbol >> 2) | ((symbol & 3) << 2);

        return call.On(new SymbolStream(Array.ConvertAll(call.Symbols, Swapped)));
    }

    private static RealStream BitByBit(FunctionCall call)
    {
        var word = MultilineSystem.WordOf<FskWord>(call);
        var program = new MultilineModem().Fsk(word, call.Bits, call.Get(MultilineSystem.Shaped));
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
        .. call.Bits.Chunk(MultilineSystem.WordOf<DpskWord>(call).BitsPerBaud)
            .SelectMany(baud => baud.Take(2).Reverse().Concat(baud.Skip(2))),
    ];

    private sealed class StraightTrajectory : StoredWords
    {
        protected override double ShareOfShift(int step) => (double)step / PhaseRom.LastStep;
    }

    private sealed class WrongFskWords(Func<FskWord, FskRom, FskRom> spoil) : StoredWords
    {
        public override FskRom Fsk(FskWord word) => spoil(word, base.Fsk(word));
    }

    private sealed class WrongDpskWords(Func<DpskRom, DpskRom> spoil) : StoredWords
    {
        public override DpskRom Dpsk(double stepDegrees) => spoil(base.Dpsk(stepDegrees));
    }

    private sealed class SharedTau : Multiplexer
    {
        private int _tau;

        protected override float Serve(LineState line, int sample)
        {
            if (line.Program is not FskProgram)
            {
                return base.Serve(line, sample);
            }

            line.Registers.Second = _tau;
            float output = base.Serve(line, sample);
            if (line.Program is FskProgram)
            {
                _tau = line.Registers.Second;
            }

            return output;
        }
    }

    private sealed class DeferredWrites : Multiplexer
    {
        protected override bool IsDue(LcwWrite write, LineState line, int sample)
        {
            bool isBetweenSymbols = line.Program is null || (sample - line.StartSample) % line.Program.SamplesPerSymbol == 0;
            return isBetweenSymbols && base.IsDue(write, line, sample);
        }
    }
}
