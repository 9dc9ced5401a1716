namespace TestBench.Engine.Systems.ContactlessCard;

/// <summary>The logic that drives Tr1, [0035] to [0047]: two flip-flops clocked by CAR, and the toggle B in front.</summary>
internal class ModulationGate
{
    /// <summary>Flip-flop 515, which stands in for the data when TXSEL is 0.</summary>
    protected byte B { get; set; } = 1;

    /// <summary>The drive A for each tick of one frame; 1 closes Tr1.</summary>
    public virtual byte[] Drive(byte[] bits, CardMode mode, int ticksPerBit)
    {
        Preset();
        byte[] drive = new byte[bits.Length * ticksPerBit];
        int q1 = 1;
        int tick = 0;
        foreach (byte bit in bits)
        {
            B ^= Toggles(bit) ? (byte)1 : (byte)0;
            for (int end = tick + ticksPerBit; tick < end; tick++)
            {
                int q2 = q1;
                q1 = mode.OnChange ? bit : B;
                drive[tick] = (byte)(mode.Psk ? q1 ^ q2 : 1 - q1);
            }
        }

        return drive;
    }

    protected virtual void Preset() => B = 1;

    protected virtual bool Toggles(byte bit) => bit == 0;
}
