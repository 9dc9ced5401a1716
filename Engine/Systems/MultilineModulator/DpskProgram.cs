using static TestBench.Engine.Systems.MultilineModulator.PhaseRom;

namespace TestBench.Engine.Systems.MultilineModulator;

internal enum DpskShape
{
    /// <summary>Phase and envelope are both shaped.</summary>
    Full,
    Phase,

    /// <summary>The envelope alone, with no phase step.</summary>
    Am,

    /// <summary>The prior art: the whole step at once.</summary>
    Abrupt,
}

/// <summary>The stored words of Fig. 5 for one size of phase step.</summary>
/// <param name="PhaseIncrements">Δφ for each of the eight steps. The first is used once a baud, and the others twice.</param>
/// <param name="EnvelopeAngles">θ0. It saves a multiplier: sin(θ + θ0) + sin(θ − θ0) = 2·cos θ0·sin θ.</param>
internal sealed record DpskRom(int[] PhaseIncrements, int[] EnvelopeAngles)
{
    public int WholeStep => PhaseIncrements[0] + (2 * PhaseIncrements[1..].Sum());
}

/// <summary>Fig. 4. D0 comes first, and advances the phase if it is 1; the other bits pick the size of the step.</summary>
/// <param name="roms">One for each size of step.</param>
internal sealed class DpskProgram(DpskRom[] roms, int[] bauds, DpskShape shape)
    : LineProgram(bauds.Length, DpskWord.SamplesPerBaud)
{
    // 4096/15, rounded down. τ is cleared each baud, or it would fall behind.
    private const int TauIncrement = 273;
    private const int AbruptSample = 7;

    private static readonly int Carrier = Increment(DpskWord.CarrierHz);

    protected override int Update(Registers registers, int symbol, int sampleOfSymbol)
    {
        var rom = roms[bauds[symbol] % roms.Length];
        registers.Second = (sampleOfSymbol == 0 ? 0 : registers.Second) + TauIncrement;
        int step = (registers.Second >> StepShift) & LastStep;
        int turn = shape switch
        {
            DpskShape.Am => 0,
            DpskShape.Abrupt => sampleOfSymbol == AbruptSample ? rom.WholeStep : 0,
            _ => rom.PhaseIncrements[step],
        };
        bool advances = bauds[symbol] >= roms.Length;
        int phase = (registers.Phase + Carrier + (advances ? turn : -turn)) & (FullTurn - 1);
        registers.Phase = phase;
        return shape is DpskShape.Full or DpskShape.Am
            ? Sine(phase + rom.EnvelopeAngles[step]) + Sine(phase - rom.EnvelopeAngles[step])
            : Sine(phase);
    }
}
