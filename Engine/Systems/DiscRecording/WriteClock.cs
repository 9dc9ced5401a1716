namespace TestBench.Engine.Systems.DiscRecording;

/// <summary>The loop while a data field is recorded. It is frozen at the last reversal of the address.</summary>
internal class WriteClock
{
    /// <summary>When to record each reversal of a field, in nominal cells.</summary>
    /// <param name="firstCell">Where the field starts among the recovered cells.</param>
    public virtual float[] Times(byte[] field, int firstCell, ClockEdge frozen)
    {
        int cellsToField = firstCell - frozen.Cell;
        int[] reversals = LineCode.Reversals(field);
        return Array.ConvertAll(reversals, cell => (float)(frozen.Phase + ((cellsToField + cell) * frozen.Period)));
    }
}
