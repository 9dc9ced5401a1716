using System.Numerics;
using TestBench.Drivers;
using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using TestBench.Engine.Systems.ContactlessCard;
using static TestBench.Engine.Systems.ContactlessCard.CardFormat;

namespace TestBench.StepDefinitions.Suites.ContactlessCard;

/// <summary>The voltage on the card's tank, with no field.</summary>
[Binding]
[Scope(Tag = "contactless-card")]
internal sealed class AntennaSteps(Bench bench)
{
    private const double MicrosecondsPerSample = 1e6 / SampleRateHz;

    // The cycles of a bit that are clear of both its edges.
    private const int FirstCycle = 4, LastCycle = 27;

    [When("the card sends ([01]+) in (PSK|FSK), (with|without) sustain")]
    public void Send(string bits, string modulation, string sustain)
    {
        bench.Do(trial => trial.Send(Engine.Coding.Bits.Parse(bits)));
        bench.DeviceRuns(
            "contactless-card/antenna", $"pfsel={(modulation == "PSK" ? 1 : 0)}, txsel=1, sustain={sustain == "with"}");
    }

    [Then($"in its (0|1) bits the tank rings at the frequency that {Quoted} prints for Tr1 (on|off), ± {Number} %")]
    public void Frequency(int value, string table, string state, double tolerance)
    {
        var rows = bench.Golden(table).Table().Rows;
        double printedKHz = rows.FirstOrDefault(row => row["tr1"] == state)?.Number("printed_frequency_kHz")
            ?? throw new InputException($"{table} has no row for Tr1 {state}");
        var limit = Limit.Within(printedKHz, printedKHz * tolerance / 100);
        var worst = WavesInBits(value).Select(waves => Mean(waves.Select(wave => SampleRateHz / 2e3 / wave.Length)))
            .MinBy(frequency => limit.Margin(frequency.Value));
        Measure($"frequency in {value} bits", worst, "kHz", limit);
    }

    [Then($"the peaks in its 0 bits are {Bounds} of those in its 1 bits")]
    public void PeakRatio(Limit limit)
    {
        Estimate Peak(int value) => Mean(WavesInBits(value).SelectMany(waves => waves).Select(wave => wave.Peak));
        var (low, high) = (Peak(0), Peak(1));
        Measure(
            "peak ratio", (low * (1 / high.Value)).Widened(low.Value * high.Uncertainty / (high.Value * high.Value)), "", limit);
    }

    [Then($"its ring falls by {Bounds} dB in one bit")]
    public void Decay(Limit limit) => Measure(
        "fall in one bit",
        Compare(Voltage(^1, bits: 2), 0, Voltage(^1, bits: 2), 1, ratio => Decibels.FromPower(Math.Pow(ratio.Magnitude, 2))),
        "dB", limit);

    [Then($"exactly one half-wave is drawn out, to {Bounds} µs")]
    public void LongHalfWave(Limit limit)
    {
        int drawnOut = HalfWave.Of(Voltage(^1)).Count(wave => wave.Length > 0.6 * SamplesPerCycle);
        bench.Record.Measure("drawn-out half-waves", drawnOut, "", Limit.Exactly(1));
        Measure("longest half-wave", new Estimate(Longest().Length, 0.5) * MicrosecondsPerSample, "µs", limit);
    }

    [Then($"that half-wave has {Bounds} of the height of the earlier ring at that time")]
    public void LongHalfWaveHeight(Limit limit)
    {
        var slow = Longest();
        var peaks = HalfWave.Of(Voltage(^2))
            .Where(wave => Math.Abs(wave.End + wave.Start - slow.End - slow.Start) < SamplesPerCycle).Select(wave => wave.Peak);

        // A sample may miss a peak by half a step, 5.6°, which is 0.5 % of its height.
        double ratio = slow.Peak / peaks.DefaultIfEmpty(double.NaN).Average();
        Measure("height of that half-wave", new Estimate(ratio, 0.005 * ratio), "", limit);
    }

    [Then($"in the second bit the phase differs from the earlier ring's by {Bounds} degrees")]
    public void Phase(Limit limit) => Measure(
        "phase shift", AgainstEarlier(ratio => 180 + double.RadiansToDegrees((-ratio).Phase)), "°", limit);

    [Then($"in the second bit the amplitude is {Bounds} of the earlier ring's")]
    public void Amplitude(Limit limit) => Measure("amplitude ratio", AgainstEarlier(ratio => ratio.Magnitude), "", limit);

    [Then($"the report plots the tank's voltage from {Number} to {Number} µs")]
    public void PlotVoltage(double start, double end)
    {
        Series Of(Exchange exchange, int index)
        {
            var shown = Voltage(index).Select((volts, n) => (Time: (float)(n * MicrosecondsPerSample), Volts: volts))
                .Where(point => point.Time >= start && point.Time <= end).ToList();
            return new Series($"bits {Engine.Coding.Bits.Format(exchange.Call.Bits)}", SeriesStyle.Line,
                [.. shown.Select(point => point.Time)], [.. shown.Select(point => point.Volts)]);
        }

        bench.Record.Plot(new Plot("The tank's voltage", "Time (µs)", "v (V)", [.. bench.Trial.Exchanges.Select(Of)]));
    }

    private static Estimate Mean(IEnumerable<double> values) =>
        values.ToArray() is { Length: > 1 } all ? Estimate.FromBatches(all.Average(), all) : Estimate.None;

    // Cycle by cycle, so that the decay, which both share, drops out.
    private static Estimate Compare(float[] a, int bitOfA, float[] b, int bitOfB, Func<Complex, double> figure)
    {
        var (za, zb) = (new CyclePhasors(a), new CyclePhasors(b));
        return Mean(Enumerable.Range(FirstCycle, LastCycle - FirstCycle + 1)
            .Select(cycle => figure(za.Mean(bitOfA, cycle, cycle) / zb.Mean(bitOfB, cycle, cycle))));
    }

    private Estimate AgainstEarlier(Func<Complex, double> figure) =>
        Compare(Voltage(^1, bits: 2), 1, Voltage(^2, bits: 2), 1, figure);

    private HalfWave Longest() => HalfWave.Of(Voltage(^1)) is { Count: > 0 } waves
        ? waves.MaxBy(wave => wave.Length)
        : throw new WrongAnswerException("the tank does not ring");

    private IEnumerable<HalfWave[]> WavesInBits(int value)
    {
        var waves = HalfWave.Of(Voltage(^1));
        int[] starts =
            [.. bench.Trial.LastCall.Bits.Index().Where(bit => bit.Item == value).Select(bit => bit.Index * SamplesPerBit)];
        return starts.Length == 0 ? throw new InputException($"the card has sent no {value} bit") : starts.Select(start =>
            waves.Where(
                wave => wave.Start >= start + (FirstCycle * SamplesPerCycle) && wave.End <= start + (LastCycle * SamplesPerCycle))
                .ToArray());
    }

    /// <summary>The answer to one of the scenario's calls, which must have sent at least <paramref name="bits"/>.</summary>
    private float[] Voltage(Index which, int bits = 1)
    {
        if (bench.Trial.Exchanges.ElementAtOrDefault(which) is not { Call.Input: BitStream sent, Answer: RealStream answer }
            || sent.Length < bits)
        {
            throw new InputException(
                $"this step needs more from 'When the card sends': a ring of {bits} bits, or an earlier one");
        }

        bench.Record.RequireLength(answer, sent.Length * SamplesPerBit);
        return CardFixture.Finite(answer.Samples);
    }

    private void Measure(string name, Estimate figure, string unit, Limit limit) =>
        bench.Record.Measure(name, figure.Value, unit, limit, Uncertainty.Expanded(figure.Value, figure.Uncertainty));
}
