using TestBench.Engine.Systems.ContactlessCard;
using static TestBench.Engine.Systems.ContactlessCard.CardFormat;

namespace TestBench.StepDefinitions.Suites.ContactlessCard;

/// <summary>The scope's traces of an exchange: the card's supply, and the envelope at the reader.</summary>
[Binding]
[Scope(Tag = "contactless-card")]
internal sealed class SupplySteps(Bench bench, CardFixture fixture)
{
    private const double MsPerSample = 1e3 / SampleRateHz;

    [Then($"VDD reaches {Number} V after {Number} ms ± {Number} %")]
    public void RiseTime(double level, double time, double tolerance) => MeasureTime(
        $"time to {level} V", Array.FindIndex(fixture.Trace("vdd"), volts => volts >= level),
        Limit.Within(time, time * tolerance / 100));

    [Then($"VDD falls to {Number} V {Bounds} ms into the reply")]
    public void FallTime(double level, Limit limit) => MeasureTime(
        $"time from the reply's start to {level} V",
        Array.FindIndex(fixture.Trace("vdd")[ReplySample..], volts => volts <= level), limit);

    [Then($"the highest VDD is {Bounds} V")]
    public void Highest(Limit limit) => bench.Record.Measure("highest VDD", fixture.Trace("vdd").Max(), "V", limit);

    [Then($"the highest VDD before the command is {Bounds} V")]
    public void HighestWhileCharging(Limit limit) =>
        bench.Record.Measure("highest VDD before the command", fixture.Trace("vdd")[..CommandSample].Max(), "V", limit);

    [Then($"the lowest VDD from the command on is {Bounds} V")]
    public void Lowest(Limit limit) =>
        bench.Record.Measure("lowest VDD", fixture.Trace("vdd")[CommandSample..].Min(), "V", limit);

    [Then($"VDD at the end of the reply is {Bounds} V")]
    public void Final(Limit limit) => bench.Record.Measure("VDD at the end of the reply", fixture.Trace("vdd")[^1], "V", limit);

    [Then($"the report plots VDD as {Quoted}")]
    public void PlotSupply(string name)
    {
        const int SamplesPerPoint = 8 * SamplesPerCycle;
        float[] volts = [.. fixture.Trace("vdd").Chunk(SamplesPerPoint).Select(samples => samples[0])];
        bench.Record.Plot(new Plot("The card's supply", "Time from carrier on (ms)", "VDD (V)",
            [new Series(
                name, SeriesStyle.Line, [.. volts.Select((_, n) => (float)(n * SamplesPerPoint * MsPerSample))], volts)]));
    }

    [Then($"the envelope of y swells by {Bounds} % in the start bit")]
    public void Swell(Limit limit)
    {
        var z = new CyclePhasors(fixture.Trace("y").AsSpan(ReplySample));
        double idle = z.Mean(StartBit - 1, 0, CyclesPerBit - 1).Magnitude;
        float[] percent = [.. z.Values.Take(8 * CyclesPerBit).Select(phasor => (float)(100 * ((phasor.Magnitude / idle) - 1)))];
        float[] InBit(int bit) => percent[(bit * CyclesPerBit)..((bit + 1) * CyclesPerBit)];

        // What the envelope does in the idle bit before is the floor of this measurement.
        double swell = InBit(StartBit).Max();
        bench.Record.Measure("swell of y", swell, "%", limit, Uncertainty.Expanded(swell, InBit(StartBit - 1).Max(Math.Abs)));
        bench.Record.Plot(new Plot("The envelope at the reader", "Bit of the reply", "Change of y (%)",
            [new Series("device", SeriesStyle.Line, [.. percent.Select((_, n) => (float)n / CyclesPerBit)], percent)]));
    }

    // The ripple lets a threshold be crossed half a carrier cycle early or late.
    private void MeasureTime(string name, int sample, Limit limit)
    {
        double timeMs = sample < 0 ? double.NaN : sample * MsPerSample;
        var uncertainty = Uncertainty.Expanded(timeMs, MsPerSample * SamplesPerCycle / 2);
        bench.Record.Measure(name, timeMs, "ms", limit, uncertainty, sample < 0 ? "it never does" : null);
    }
}
