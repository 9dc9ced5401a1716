using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.Modulation;
using TestBench.Engine.Systems.DectMultimod;
using static TestBench.Engine.Systems.DectMultimod.DectMultimodSystem;

namespace TestBench.StepDefinitions.Suites.DectMultimod;

/// <summary>Frames, and the phase that each of their symbols must have.</summary>
[Binding]
[Scope(Tag = "dect-multimod")]
internal sealed class FrameSteps(Bench bench)
{
    [Given($"a frame of the format {Quoted} with the sync word and random data")]
    public void RandomFrame(string format) => MakeFrame(format, FrameFormat.SyncWord);

    [Given($"a frame of the format {Quoted} whose first interval repeats ([01]+) after the sync word")]
    public void PatternFrame(string format, string pattern)
    {
        byte[] period = Bits.Parse(pattern);
        int firstIntervalSymbols = new FrameFormat(format).Intervals[0].Symbols;
        var repeated = Enumerable.Range(0, firstIntervalSymbols).Select(n => period[n % period.Length]);
        MakeFrame(format, [.. FrameFormat.SyncWord, .. repeated.Skip(FrameFormat.SyncWord.Length)]);
    }

    [Given($"a frame of the format {Quoted} with the sync word and data that is all (0|1)")]
    public void ConstantFrame(string format, int bit) =>
        MakeFrame(format, [.. FrameFormat.SyncWord, .. Enumerable.Repeat((byte)bit, new FrameFormat(format).BitCount)]);

    [Given($"the frame of the golden table {Quoted}")]
    public void GoldenFrame(string name)
    {
        var rows = bench.Golden(name).Table().Rows;
        var intervals = rows.CountBy(row => row["modulation"]).Select(run => $"{run.Key} {run.Value}");
        byte[] bits = [.. rows.SelectMany(row => row.Read("bits", Bits.Parse))];
        bench.Set(Format.Is(string.Join(", ", intervals)));
        bench.Stimulate(_ => Stimulus.OfBits(bits));
    }

    [When("the device maps it")]
    public void DeviceMaps() => bench.DeviceRuns(Map);

    [Then($"each point has the phase that {Quoted} gives it, within {Number}")]
    public void GoldenPhases(string name, double tolerance)
    {
        double[] eighthTurns = bench.Golden(name).Table().Numbers("phase_quarter_pi");
        var points = new IqStream(Array.ConvertAll(eighthTurns, count => Phase.Phasor(count * Math.PI / 4)));
        bench.Judge.Agreement(_ => points, tolerance);
    }

    [Then($"each point is within {Number} of the running sum of the phase changes")]
    public void RunningPhase(double tolerance) =>
        bench.Judge.Agreement(trial => new IqStream(SentBurst.Of(trial.Answer).Points()), tolerance);

    [Then($"the last GFSK point is within {Number} of a point of π/4-DQPSK")]
    public void OnGrid(double tolerance) => bench.Judge.Worst("distance from the π/4 grid", "", Limit.AtMost(tolerance), trial =>
    {
        var format = SentBurst.Of(trial.Answer).Format;
        var points = trial.Answer.RequireDigitalRoute().RequireLength(format.Symbols).Iq;
        var last = points[format.Intervals[0].Symbols - 1];
        var grid = Constellation.Psk(8);
        return Reading.Exact((last - grid[grid.Slice(last)]).Magnitude);
    });

    private void MakeFrame(string format, byte[] opening)
    {
        int bitCount = new FrameFormat(format).BitCount;
        bench.Set(Format.Is(format));
        bench.Stimulate(trial =>
        {
            byte[] bits = trial.Random.Bits(bitCount);
            Array.Copy(opening, bits, Math.Min(opening.Length, bitCount));
            return Stimulus.OfBits(bits);
        });
    }
}
