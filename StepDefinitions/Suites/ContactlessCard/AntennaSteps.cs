using System.Numerics;
using TestBench.Engine.Coding;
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

    // A half-wave of the carrier lasts half a cycle.
    private const double DrawnOutFromSamples = 0.6 * SamplesPerCycle;
    private const double LengthUncertaintySamples = 0.5;

    // A sample may miss a peak by half a step, 5.6°, which is 0.5 % of its height.
    private const double PeakUncertaintyShare = 0.005;

    [When("the card sends ([01]+) in (PSK|FSK), (with|without) sustain")]
    public void Send(string bits, string modulation, string sustain)
    {
        var pins = ContactlessCardSystem.SettingsOf(new CardMode(Psk: modulation == "PSK", OnChange: true));
        bench.Stimulate(_ => Stimulus.OfBits(Bits.Parse(bits)));
        bench.DeviceRuns(ContactlessCardSystem.Antenna, [.. pins, ContactlessCardSystem.Sustain.Is(sustain == "with")]);
    }

    [Then($"in its (0|1) bits the tank rings at the frequency that {Quoted} prints for Tr1 (on|off), ± {Number} %")]
    public void RingFrequency(int value, string table, string state, double tolerance)
    {
        static double KilohertzOf(HalfWave wave) => SampleRateHz / 2e3 / wave.Length;

        var row = bench.Golden(table).Table().Rows.FirstOrDefault(row => row["tr1"] == state)
            ?? throw new InputException($"{table} has no row for Tr1 {state}");
        double printedKhz = row.Number("printed_frequency_kHz");
        var limit = Limit.Within(printedKhz, printedKhz * tolerance / 100);
        JudgeRing($"frequency in {value} bits", "kHz", limit, ring => ring.WavesInBits(value)
            .Select(waves => Ring.MeanOf(waves.Select(KilohertzOf)))
            .MinBy(frequency => double.IsNaN(frequency.Value) ? double.NegativeInfinity : limit.Margin(frequency.Value)));
    }

    [Then($"the peaks in its 0 bits are {Bounds} of those in its 1 bits")]
    public void PeakRatio(Limit limit) => JudgeRing("peak ratio", "", limit, ring =>
    {
        Estimate PeakIn(int value) => Ring.MeanOf(ring.WavesInBits(value).SelectMany(waves => waves).Select(wave => wave.Peak));

        var inZeros = PeakIn(0);
        var inOnes = PeakIn(1);
        var ratio = inZeros * (1 / inOnes.Value);
        return ratio.Widened(ratio.Value * inOnes.Uncertainty / inOnes.Value);
    });

    [Then($"its ring falls by {Bounds} dB in one bit")]
    public void Decay(Limit limit) => JudgeRing("fall in one bit", "dB", limit, ring =>
        Ring.Compare(ring.PhasorsInBit(0), ring.PhasorsInBit(1), ratio => Decibels.FromAmplitude(ratio.Magnitude)));

    [Then($"exactly one half-wave is drawn out, to {Bounds} µs")]
    public void LongHalfWave(Limit limit)
    {
        bench.Judge.Worst("drawn-out half-waves", "", Limit.Exactly(1), trial =>
            Reading.Exact(Ring.Of(trial.Answer).HalfWaves.Count(wave => wave.Length > DrawnOutFromSamples)));
        JudgeRing("longest half-wave", "µs", limit, ring =>
            new Estimate(ring.Longest().Length, LengthUncertaintySamples) * MicrosecondsPerSample);
    }

    [Then($"that half-wave has {Bounds} of the height of the earlier ring at that time")]
    public void LongHalfWaveHeight(Limit limit) => bench.Judge.Worst("height of that half-wave", "", limit, trial =>
    {
        static double MiddleOf(HalfWave wave) => (wave.Start + wave.End) / 2;

        var slow = Ring.Of(trial.Answer).Longest();
        var earlier = Ring.Earlier(trial).HalfWaves;
        var atThatTime = earlier.Where(wave => Math.Abs(MiddleOf(wave) - MiddleOf(slow)) < SamplesPerCycle / 2);
        double ratio = slow.Peak / atThatTime.Select(wave => wave.Peak).DefaultIfEmpty(double.NaN).Average();
        return Reading.Of(new Estimate(ratio, PeakUncertaintyShare * ratio));
    });

    /// <summary>The phase is read from 0 to 360 degrees, so that a reversal lies far from where it wraps.</summary>
    [Then($"in the second bit the phase differs from the earlier ring's by {Bounds} degrees")]
    public void Phase(Limit limit) =>
        JudgeSecondBit("phase shift", "°", limit, ratio => 180 + double.RadiansToDegrees((-ratio).Phase));

    [Then($"in the second bit the amplitude is {Bounds} of the earlier ring's")]
    public void Amplitude(Limit limit) => JudgeSecondBit("amplitude ratio", "", limit, ratio => ratio.Magnitude);

    [Then($"the report plots the tank's voltage from {Number} to {Number} µs")]
    public void PlotVoltage(double start, double end)
    {
        static float TimeOf(int sample) => (float)(sample * MicrosecondsPerSample);

        Series CurveOf(Ring ring)
        {
            int[] shown = [.. Enumerable.Range(0, ring.Volts.Length).Where(n => TimeOf(n) >= start && TimeOf(n) <= end)];
            float[] volts = Array.ConvertAll(shown, n => ring.Volts[n]);
            return new Series($"bits {Bits.Format(ring.Bits)}", SeriesStyle.Line, Array.ConvertAll(shown, TimeOf), volts);
        }

        bench.Report.Plot(trial =>
            new Plot("The tank's voltage", "Time (µs)", "v (V)", [.. trial.Answers.Select(Ring.Of).Select(CurveOf)]));
    }

    private void JudgeRing(string name, string unit, Limit limit, Func<Ring, Estimate> figureOf) =>
        bench.Judge.Worst(name, unit, limit, trial => Reading.Of(figureOf(Ring.Of(trial.Answer))));

    private void JudgeSecondBit(string name, string unit, Limit limit, Func<Complex, double> figureOfRatio) =>
        bench.Judge.Worst(name, unit, limit, trial =>
            Reading.Of(Ring.Compare(Ring.Of(trial.Answer).PhasorsInBit(1), Ring.Earlier(trial).PhasorsInBit(1), figureOfRatio)));
}
