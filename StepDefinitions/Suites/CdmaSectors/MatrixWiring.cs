using TestBench.Engine.Systems.CdmaSectors;
using static TestBench.Engine.Systems.CdmaSectors.SwitchMatrix;

namespace TestBench.StepDefinitions.Suites.CdmaSectors;

/// <summary>How a scenario has set the matrix so far. Beams and sectors count from 1.</summary>
internal sealed record MatrixWiring(MatrixSetting Setting) : IFact
{
    private const int UsualBeams = 6;

    public static string WhenMissing => "no Given step has set up a matrix";

    public static MatrixWiring For(Bench bench) => bench.FindSetUp<MatrixWiring>() ?? AllOff(UsualBeams);

    public static MatrixWiring AllOff(int beams) =>
        new(new MatrixSetting([.. Enumerable.Range(0, Sectors).Select(_ => Enumerable.Repeat(OffDb, beams).ToArray())]));

    public int PortOf(int beam)
    {
        Guard.That(beam >= 1 && beam <= Setting.Beams, $"the matrix has beams 1 to {Setting.Beams}");
        return beam - 1;
    }

    public MatrixWiring Connecting(int sector, int[] beams)
    {
        int[][] attenuation = CopyOfAttenuation();
        Array.ForEach(beams, beam => attenuation[sector - 1][PortOf(beam)] = 0);
        return new(Setting with { Attenuation = attenuation });
    }

    /// <summary>A change from the present setting to one in which the beam has that sector alone.</summary>
    public MatrixWiring HandingOver(int beam, int sector)
    {
        int[][] attenuation = CopyOfAttenuation();
        Array.ForEach(attenuation, row => row[PortOf(beam)] = OffDb);
        attenuation[sector - 1][PortOf(beam)] = 0;
        return new(Setting with { Attenuation = attenuation, From = Setting.Attenuation });
    }

    public MatrixWiring Undelayed() => new(Setting with { Delays = new int[Setting.Beams] });

    private int[][] CopyOfAttenuation() => Array.ConvertAll(Setting.Attenuation, row => row.ToArray());
}

/// <summary>The interleaved ports that the device's matrix has put out.</summary>
internal sealed record MatrixOutput(Complex32[] Samples, int PortCount) : IFact
{
    public static string WhenMissing => "no When step has passed a signal through the device's matrix";

    /// <summary>The signal of a beam or, on the way up, of a sector. Both count from 1.</summary>
    public Complex32[] Port(int number)
    {
        Guard.That(number >= 1 && number <= PortCount, $"the matrix has outputs 1 to {PortCount}");
        return Ports.Take(Samples, PortCount, number - 1);
    }
}
