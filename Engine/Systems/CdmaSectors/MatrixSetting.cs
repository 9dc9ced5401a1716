using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.CdmaSectors;

internal enum MatrixDirection
{
    /// <summary>From the sectors to the beams.</summary>
    Tx,
    Rx,
}

/// <summary>How the matrix is set. Attenuations are in dB, for each sector and each beam.</summary>
internal sealed record MatrixSetting(int[][] Attenuation)
{
    private const int LongestDelaySamples = 1000;

    public MatrixDirection Direction { get; init; }

    /// <summary>The attenuations that a change starts from; empty if there is no change.</summary>
    public int[][] From { get; init; } = [];

    /// <summary>In samples; empty for the standard ones.</summary>
    public int[] Delays { get; init; } = [];

    /// <summary>Empty for none.</summary>
    public double[] PhasesDegrees { get; init; } = [];

    public int Beams => Attenuation[0].Length;

    public int InputPorts => Direction == MatrixDirection.Tx ? SwitchMatrix.Sectors : Beams;

    public int OutputPorts => Direction == MatrixDirection.Tx ? Beams : SwitchMatrix.Sectors;

    public static MatrixSetting Read(FunctionCall call)
    {
        var target = call.Read(CdmaSectorsSystem.Attenuation);
        int beams = target[0].Items().Length;
        if (beams is not (6 or 9))
        {
            throw target[0].Mismatch("a list of 6 or 9 attenuations");
        }

        var start = call.Read(CdmaSectorsSystem.StartingAttenuation);
        var delays = call.Read(CdmaSectorsSystem.Delays);
        var phases = call.Read(CdmaSectorsSystem.Phases);
        return new MatrixSetting(ReadTable(target, beams))
        {
            Direction = call.Get(CdmaSectorsSystem.Direction),
            From = start.Items().Length == 0 ? [] : ReadTable(start, beams),
            Delays = delays.Items().Length == 0 ? [] : PerBeam(delays, beams).Integers(0, LongestDelaySamples),
            PhasesDegrees = phases.Items().Length == 0 ? [] : PerBeam(phases, beams).Numbers(),
        };
    }

    public Setting[] ToSettings() =>
    [
        CdmaSectorsSystem.Direction.Is(Direction),
        CdmaSectorsSystem.Attenuation.Is(Message.List(Attenuation.Select(row => Message.List(row)))),
        CdmaSectorsSystem.StartingAttenuation.Is(Message.List(From.Select(row => Message.List(row)))),
        CdmaSectorsSystem.Delays.Is(Message.List(Delays)),
        CdmaSectorsSystem.Phases.Is(Message.List(PhasesDegrees)),
    ];

    /// <summary>An attenuator after some steps of 1 dB towards its new value. Sector and beam count from 0.</summary>
    public int AttenuationDb(int sector, int beam, int steps)
    {
        int targetDb = Attenuation[sector][beam];
        int startDb = From.Length == 0 ? targetDb : From[sector][beam];
        return startDb + Math.Clamp(targetDb - startDb, -steps, steps);
    }

    private static Message PerBeam(Message list, int beams)
    {
        if (list.Items().Length != beams)
        {
            throw list.Mismatch($"a list of {beams}, one for each beam");
        }

        return list;
    }

    private static int[][] ReadTable(Message rows, int beams)
    {
        if (rows.Items().Length != SwitchMatrix.Sectors)
        {
            throw rows.Mismatch($"a list of {SwitchMatrix.Sectors} sectors");
        }

        return Array.ConvertAll(rows.Items(), row => PerBeam(row, beams).Integers(0, SwitchMatrix.OffDb));
    }
}
