using System.Numerics.Tensors;
using TestBench.Engine.Dsp;
using TestBench.Engine.Systems.C4fmCqpsk;
using TestBench.Engine.Text;
using static TestBench.Engine.Systems.C4fmCqpsk.AirInterface;
using static TestBench.Engine.Systems.C4fmCqpsk.C4fmCqpskSystem;

namespace TestBench.StepDefinitions.Suites.C4fmCqpsk;

/// <summary>Signals for the receiver, which is never told their mode or their roll-off.</summary>
[Binding]
[Scope(Tag = "c4fm-cqpsk")]
internal sealed class ReceiverSteps(Bench bench)
{
    private const int ShortestBatchSymbols = 100;
    private const int PlottedSymbols = 600;
    private const int PlottedDecimals = 3;

    [Given($"{Number} random data bits sent as (C4FM|CQPSK)")]
    public void Send(int count, string mode) => SendWith(count, Mode.Is(Words.Parse<TransmitMode>(mode)));

    [Given($"{Number} random data bits sent as (C4FM|CQPSK) with a roll-off of {Number}")]
    public void SendWithRollOff(int count, string mode, double rollOff) =>
        SendWith(count, Mode.Is(Words.Parse<TransmitMode>(mode)), RollOff.Is(rollOff));

    [Given("the data is sent as (C4FM|CQPSK)")]
    public void SendData(string mode) => Modulate(Mode.Is(Words.Parse<TransmitMode>(mode)));

    /// <summary>The neighbour has data, a symbol timing and a phase of its own.</summary>
    [Given($"a like transmitter {Frequency} away is {Number} dB stronger")]
    public void Neighbour(string offset, double excess)
    {
        var sender = bench.SetUpOf<Sender>().Function;
        double cyclesPerSample = ParseHertz(offset) / SampleRateHz;
        bench.Impair((wanted, trial) =>
        {
            var data = new BitStream(trial.Random.Bits(wanted.RequireData().Length));
            var sent = (IqStream)trial.Reference(sender.On(data));
            var neighbour = Padding.Slice<Complex32>(sent.Samples, trial.Random.Next(SamplesPerSymbol), wanted.Iq.Length);
            new Oscillator(cyclesPerSample, trial.Random.NextDouble(0, Math.Tau)).Mix(neighbour);

            double gainToEqualPower = Math.Sqrt(wanted.ReferencePower() / Samples.MeanPower(neighbour));
            Samples.Scale(neighbour, Decibels.ToAmplitude(excess) * gainToEqualPower);
            var both = new Complex32[neighbour.Length];
            TensorPrimitives.Add(Samples.Interleaved(neighbour), Samples.Interleaved(wanted.Iq), Samples.Writable(both));
            return wanted.WithSamples(both);
        });
    }

    [Given($"the sender's carrier drifts by {Frequency} from the start of the signal to its end")]
    public void Drift(string change)
    {
        double lastCyclesPerSample = ParseHertz(change) / SampleRateHz;
        bench.Impair((stimulus, _) =>
        {
            int length = stimulus.Iq.Length;
            double RadiansAt(double sample) => Math.PI * lastCyclesPerSample * sample * sample / length;
            return stimulus.WithSamples([.. stimulus.Iq.Select((sample, n) => sample * Phase.Phasor(RadiansAt(n)))]);
        });
    }

    [When($"the device receives the signal{WithSettings}")]
    public void Receive(string settings) => bench.DeviceRuns(Rx, Setting.ParseList(settings));

    [Then($"the rms error of its soft symbols is {Bounds} % of the outer level")]
    public void SoftError(Limit limit)
    {
        var unjudged = bench.FindSetUp<FreeRunning>() ?? new FreeRunning(First: default, Last: default);
        bench.Judge.Mean(
            "soft error",
            "%",
            limit,
            trial => SquaredErrors(trial, unjudged),
            meanSquare => Reading.Of(meanSquare.Root() * (100.0 / OuterLevel)),
            ShortestBatchSymbols);
    }

    [Then($"no {Number} bits in a row of that data are in its answer")]
    public void NothingOfData(int count) => bench.Judge.Worst("stretches of the data", "", Limit.AtMost(0), trial =>
    {
        byte[] data = trial.Stimulus.RequireData();
        Guard.That(count > 0 && count <= data.Length, $"the data holds no {count} bits in a row");
        bool IsInAnswer(int start) => trial.Answer.Bits.AsSpan().IndexOf(data.AsSpan(start, count)) >= 0;
        return Reading.Exact(Enumerable.Range(0, data.Length - count + 1).Count(IsInAnswer));
    });

    [Then($"the report shows its soft symbols as {Quoted}")]
    public void ShowSoftSymbols(string title) => bench.Report.Plot(trial =>
    {
        float[] soft = trial.Answer.Real;
        float[] shown = [.. soft.Skip(soft.Length / 2).Take(PlottedSymbols).Select(level => MathF.Round(level, PlottedDecimals))];
        float[] numbers = [.. shown.Select((_, k) => (float)k)];
        return new Plot(title, "Symbol", "Phase change (π/4)", [new("device", SeriesStyle.Dots, numbers, shown)]);
    });

    private static float[] SquaredErrors(Trial trial, FreeRunning unjudged)
    {
        float[] levels = Levels(trial.Stimulus.RequireData());
        int firstSymbols = unjudged.First.BitsIn(trial.Stimulus) / BitsPerSymbol;
        int lastSymbols = unjudged.Last.BitsIn(trial.Stimulus) / BitsPerSymbol;
        float[] sent = levels[Alignment.Judged(levels.Length, firstSymbols, lastSymbols)];
        float[] soft = trial.Answer.Real[Alignment.Find(sent, trial.Answer.Real, "symbol")];
        return [.. soft.Zip(sent, (got, level) => (got - level) * (got - level))];
    }

    private void SendWith(int count, params Setting[] settings)
    {
        bench.Stimulate(trial => Stimulus.OfBits(trial.Random.Bits(count)));
        Modulate(settings);
    }

    private void Modulate(params Setting[] settings)
    {
        var sender = bench.Bind(Tx, settings);
        bench.SetUp(new Sender(sender));
        bench.ReferenceRuns(sender);
        bench.Refine((stimulus, _) => stimulus with
        {
            Power = Samples.MeanPower(stimulus.Iq),
            BitsPerSymbol = BitsPerSymbol,
            BitsPerSample = (double)BitsPerSymbol / SamplesPerSymbol,
        });
    }

    private sealed record Sender(BoundFunction Function) : IFact
    {
        public static string WhenMissing => "no Given step has sent a signal yet";
    }
}
