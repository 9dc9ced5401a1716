using System.Numerics.Tensors;
using TestBench.Engine.Dsp;
using TestBench.StepDefinitions.Shared;
using static TestBench.Engine.Systems.C4fmCqpsk.AirInterface;

namespace TestBench.StepDefinitions.Suites.C4fmCqpsk;

/// <summary>Signals for the receiver, which is never told their mode or their roll-off.</summary>
[Binding]
[Scope(Tag = "c4fm-cqpsk")]
internal sealed class ReceiverSteps(Bench bench)
{
    private BoundFunction? _sender;

    [Given($"{Number} random data bits sent as (C4FM|CQPSK)")]
    public void Send(int count, string mode) => SendWith(count, $"mode={mode}");

    [Given($"{Number} random data bits sent as (C4FM|CQPSK) with a roll-off of {Number}")]
    public void SendWithRollOff(int count, string mode, double rollOff) => SendWith(count, $"mode={mode}, alpha={rollOff}");

    /// <summary>The neighbour has data, a symbol timing and a phase of its own.</summary>
    [Given($"a like transmitter {Frequency} away is {Number} dB stronger")]
    public void Neighbour(string offset, double excess)
    {
        var sender = _sender ?? throw new InputException("no Given step has sent a signal yet");
        bench.Do(trial =>
        {
            var wanted = trial.SignalAs<IqStream>();
            var other = ((IqStream)bench.CallReference(sender.With(new BitStream(trial.Random.Bits(trial.Data.Length))))).Samples;
            other = Padding.Slice<Complex32>(other, trial.Random.Next(SamplesPerSymbol), wanted.Length);
            new Oscillator(ParseHertz(offset) / SampleRateHz, trial.Random.NextDouble(0, Math.Tau)).Mix(other);
            Samples.Scale(other, Decibels.ToAmplitude(excess) * Math.Sqrt(trial.SignalPower!.Value / Samples.MeanPower(other)));
            TensorPrimitives.Add(Samples.Interleaved(other), Samples.Interleaved(wanted.Samples), Samples.Writable(other));
            trial.Signal = wanted with { Samples = other };
        });
    }

    [When($"the device receives the signal{WithSettings}")]
    public void Receive(string settings) => bench.DeviceRuns("c4fm-cqpsk/rx", settings);

    [Then($"the rms error of its soft symbols is {Bounds} % of the outer level")]
    public void SoftError(Limit limit) => bench.MeasureAverage("soft error", "%", limit, bench.Average(
        trial =>
        {
            float[] levels = Levels(trial.Data);
            var (first, last) = trial.Unjudged ?? (0, 0);
            float[] sent = levels[Alignment.Judged(levels.Length, first / 2, last / 2)];
            float[] soft = trial.OutputReal[Alignment.Find(bench, trial, sent, trial.OutputReal, "symbol")];
            return [.. soft.Zip(sent, (got, level) => (got - level) * (got - level))];
        },
        shortestBatch: 100).Root() * (100.0 / 3));

    [Then($"the report shows its soft symbols as {Quoted}")]
    public void ShowSoftSymbols(string title)
    {
        float[] shown =
            [.. bench.Trial.OutputReal.Skip(bench.Trial.Output.Length / 2).Take(600).Select(soft => MathF.Round(soft, 3))];
        bench.Record.Plot(new Plot(title, "Symbol", "Phase change (π/4)",
            [new("device", SeriesStyle.Dots, [.. shown.Select((_, k) => (float)k)], shown)]));
    }

    private void SendWith(int count, string settings)
    {
        var sender = _sender = bench.Function("c4fm-cqpsk/tx", settings);
        bench.Do(trial =>
        {
            trial.Send(trial.Random.Bits(count));
            trial.Signal = bench.CallReference(sender.With(trial.Signal));
            trial.SignalPower = Samples.MeanPower(trial.SignalAs<IqStream>().Samples);
            (trial.BitsPerSymbol, trial.BitsPerSample) = (2, 2.0 / SamplesPerSymbol);
        });
    }
}
