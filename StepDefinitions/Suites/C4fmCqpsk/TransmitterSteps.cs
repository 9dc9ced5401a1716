using System.Text.Json.Nodes;
using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using TestBench.Engine.Systems.C4fmCqpsk;
using TestBench.StepDefinitions.Shared;
using static TestBench.Engine.Systems.C4fmCqpsk.AirInterface;

namespace TestBench.StepDefinitions.Suites.C4fmCqpsk;

/// <summary>The P25 test patterns, and a radio technician's checks of a transmitter that sends them.</summary>
[Binding]
[Scope(Tag = "c4fm-cqpsk")]
internal sealed class TransmitterSteps(Bench bench, SpectrumSteps spectra)
{
    // The patterns "rate" and "low" repeat every four symbols.
    private const int TonePeriod = 4 * SamplesPerSymbol;

    // Leaves out the rise and fall of the transmit filters.
    private const int SkippedSamples = 50 * SamplesPerSymbol;

    [Given($"{Number} (s|bits) of the test pattern {Quoted}")]
    public void Pattern(double amount, string unit, string name)
    {
        double count = unit == "s" ? 2 * Math.Round(amount * SymbolRateHz) : amount;
        byte[] bits = count is >= 2 and <= 1e7
            ? TestPatterns.Generate(name, (int)count)
            : throw new InputException("a pattern is 2 to 10000000 bits long");
        bench.Do(trial => trial.Send(bits));
    }

    [When("the device transmits it as (C4FM|CQPSK)")]
    public void Transmit(string mode)
    {
        bench.DeviceRuns("c4fm-cqpsk/tx", $"mode={mode}");
        bench.Do(trial =>
        {
            float[] levels = Levels(trial.Data);
            trial.Note(new SentLevels([.. levels.Select(level => level / 3)], SymbolRateHz, OuterDeviationHz));
            trial.Note(new SentPoints(Phasors(levels), SymbolRateHz));
        });
    }

    [When($"the device generates {Number} bits of the test pattern {Quoted}")]
    public void Generate(int count, string name)
    {
        bench.Do(trial => trial.Signal = new MessageStream(new JsonObject { ["name"] = name, ["length"] = count }));
        bench.DeviceRuns("c4fm-cqpsk/pattern");
    }

    [Then($"the output repeats the golden vector {Quoted}")]
    public void RepeatsGolden(string name)
    {
        byte[] period = ((BitStream)bench.Golden(name).Stream(StreamKind.Bits)).Bits;
        bench.MeasureAgreement(trial =>
            new BitStream(
                [.. Enumerable.Range(0, trial.LastCall.Message["length"].Integer()).Select(n => period[n % period.Length])]));
    }

    [Then($"the output differs from the golden vector {Quoted} in {Bounds} bits")]
    public void DiffersFromGolden(string name, Limit limit)
    {
        byte[] other = ((BitStream)bench.Golden(name).Stream(StreamKind.Bits)).Bits;
        bench.MeasureWorst("differing bits", "bits", limit, trial =>
        {
            bench.Record.RequireLength(trial.Output, other.Length, trial);
            return StreamChecks.Differing(other, trial.OutputBits, "bit");
        });
    }

    /// <summary>Every period of the pattern has its own peak, and all of them must conform.</summary>
    [Then($"the peak deviation is {Bounds} Hz")]
    public void PeakDeviation(Limit limit)
    {
        double[] peaks = PeriodicDeviation.Peaks(FrequencyHz(), TonePeriod);
        bench.Record.Measure("peak deviation", peaks.Average(), "Hz", limit,
            new Uncertainty(peaks.Min(), peaks.Max(), $"lowest to highest of {peaks.Length} periods"));
    }

    [Then($"the symbol rate error is {Bounds} ppm")]
    public void SymbolRateError(Limit limit) => bench.MeasureAverage("symbol rate error", "ppm", limit,
        (PeriodicDeviation.RateError(FrequencyHz(), TonePeriod) * 1e6)
            .Widened(bench.RouteOf(bench.Trial.LastCall).ReferenceUncertaintyPpm));

    /// <summary>dsdccx takes a discriminator's output at 48 kHz, and reports a sync of the opposite polarity as -P25p1.</summary>
    [Then($"dsdccx finds {Bounds} P25 frame syncs of the right polarity")]
    public void PeerFindsSyncs(Limit limit)
    {
        const double FullScaleHz = 32768 / 5.0;
        float[] phaseChanges = IntegrateAndDump.Box.Convolve(FmDiscriminator.Demodulate(bench.Trial.OutputIq));
        float[] audio =
            Resampler.Resample(Samples.Scaled(phaseChanges, SymbolRateHz / Math.Tau / FullScaleHz), 48_000 / SampleRateHz);
        string log = new PeerProgram("dsdccx", "dsdcc").Run(
            bench, Engine.SignalFiles.SampleFormat.Parse("s16")!.Encode(audio), "-fa", "-n", "-i", "-", "-o", "/dev/null", "-L",
                "/dev/stdout");
        bench.Record.Measure("frame syncs found by dsdccx", log.AsSpan().Count("+P25p1"), "", limit);
    }

    [Then("for comparison, the report shows the 99 % bandwidth of the prior art's 4-level FM")]
    public void ComparePriorArt() => bench.Record.Compare("99 % bandwidth of the prior art",
        spectra.Of(new IqStream(Transmitter.PriorArt.C4fm(bench.Trial.Data, 0.2), SampleRateHz)).OccupiedBandwidthHz() / 1000,
            "kHz");

    private float[] FrequencyHz()
    {
        var signal = bench.Trial.OutputIq;
        int sent = bench.Trial.Data.Length / 2 * SamplesPerSymbol;
        if (sent < 4 * SkippedSamples)
        {
            throw new InputException($"this step needs at least {4 * SkippedSamples / SamplesPerSymbol} symbols");
        }

        bench.Record.RequireLength(signal.Length, Limit.AtLeast(sent - SkippedSamples), "sample");

        // The middle of the answer, however long the device's carrier runs before and after the data.
        int count = Math.Min(sent, signal.Length) - (2 * SkippedSamples);
        return Samples.Scaled(FmDiscriminator.Demodulate(signal).AsSpan((signal.Length - count) / 2, count).ToArray(),
            SampleRateHz / Math.Tau);
    }
}
