using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.Modulation;
using TestBench.Engine.Systems.DectMultimod;
using TestBench.StepDefinitions.Shared;

namespace TestBench.StepDefinitions.Suites.DectMultimod;

/// <summary>Frames, and the phase that each of their symbols must have.</summary>
[Binding]
[Scope(Tag = "dect-multimod")]
internal sealed class FrameSteps(Bench bench)
{
    private const string Tx = "dect-multimod/tx";

    public FrameFormat Format => new(bench.Function(Tx).Arguments.Text("format"));

    /// <summary>e^jθ_k of the trial's data.</summary>
    public Complex32[] Points(Trial trial) =>
        new PhaseComputer().Points(trial.Data, Format, bench.Function(Tx).Arguments.Real("h"));

    [Given($"a frame of the format {Quoted} with the sync word and random data")]
    public void RandomFrame(string format) => PatternFrame(format, "");

    [Given($"a frame of the format {Quoted} whose first interval repeats ([01]+) after the sync word")]
    public void PatternFrame(string format, string pattern)
    {
        bench.Set("format", format);
        var frame = Format;
        int patterned = pattern.Length > 0 ? frame.Intervals[0].Symbols : 0;
        bench.Do(trial =>
        {
            byte[] bits = trial.Random.Bits(frame.BitCount);
            for (int n = 0; n < Math.Min(bits.Length, Math.Max(patterned, FrameFormat.SyncWord.Length)); n++)
            {
                bits[n] = n < FrameFormat.SyncWord.Length ? FrameFormat.SyncWord[n] : (byte)(pattern[n % pattern.Length] - '0');
            }

            trial.Send(bits);
        });
    }

    [Given($"the frame of the golden table {Quoted}")]
    public void GoldenFrame(string name)
    {
        var rows = bench.Golden(name).Table().Rows;
        bench.Set("format", string.Join(", ", rows.CountBy(row => row["modulation"]).Select(run => $"{run.Key} {run.Value}")));
        bench.Do(trial => trial.Send([.. rows.SelectMany(row => row.Read("bits", Bits.Parse))]));
    }

    [When("the device maps it")]
    public void Map() => bench.DeviceRuns("dect-multimod/map");

    [Then($"each point has the phase that {Quoted} gives it, within {Number}")]
    public void GoldenPhases(string name, double tolerance)
    {
        double[] eighthTurns = bench.Golden(name).Table().Numbers("phase_quarter_pi");
        bench.MeasureAgreement(_ => new IqStream([.. eighthTurns.Select(count => Phase.Phasor(count * Math.PI / 4))]), tolerance);
    }

    [Then($"each point is within {Number} of the running sum of the phase changes")]
    public void RunningPhase(double tolerance) => bench.MeasureAgreement(trial => new IqStream(Points(trial)), tolerance);

    [Then($"the last GFSK point is within {Number} of a point of π/4-DQPSK")]
    public void OnGrid(double tolerance) => bench.MeasureWorst("distance from the π/4 grid", "", Limit.AtMost(tolerance), trial =>
    {
        bench.Record.RequireLength(trial.Output, Format.Symbols, trial);
        var last = trial.OutputIq[Format.Intervals[0].Symbols - 1];
        var grid = Constellation.Psk(8);
        return ((last - grid[grid.Slice(last)]).Magnitude, null);
    });
}
