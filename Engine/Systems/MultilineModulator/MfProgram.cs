using static TestBench.Engine.Systems.MultilineModulator.PhaseRom;

namespace TestBench.Engine.Systems.MultilineModulator;

/// <summary>Figs. 6 and 7: each register is the phase of one tone. A pause is silent and holds both.</summary>
internal sealed class MfProgram(MfWord word, int[] symbols, int samplesPerSymbol) : LineProgram(symbols.Length, samplesPerSymbol)
{
    private readonly int[] _low = Array.ConvertAll(word.LowTonesHz, Increment);
    private readonly int[] _high = Array.ConvertAll(word.HighTonesHz, Increment);

    protected override int Update(Registers registers, int symbol, int sampleOfSymbol)
    {
        if (symbols[symbol] == MfWord.Pause)
        {
            return 0;
        }

        registers.Phase = (registers.Phase + _low[symbols[symbol] >> 2]) & (FullTurn - 1);
        registers.Second = (registers.Second + _high[symbols[symbol] & 3]) & (FullTurn - 1);
        return Sine(registers.Phase) + Sine(registers.Second);
    }
}
