using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;
using TestBench.Engine.Systems.MultiresQam;

namespace TestBench.StepDefinitions.Suites.MultiresQam;

/// <summary>One frame as it was sent.</summary>
internal sealed record SentFrame(int Order, double Shift, Layer[] Layout, byte[] Bytes)
{
    public byte[] BytesOf(int layer) =>
        Bytes.AsSpan(Layout.Take(layer).Sum(earlier => earlier.Bytes), Layout[layer].Bytes).ToArray();
}

/// <summary>Frames of multires-qam, and the channels of its satellite, tape and OFDM embodiments.</summary>
[Binding]
[Scope(Tag = "multires-qam")]
internal sealed class FrameSteps(Bench bench)
{
    public static double CarrierToNoiseDb(Trial trial) =>
        Decibels.FromPower(trial.BitsPerSymbol)
        + (trial.EbN0Db ?? throw new InputException("no Given step has added noise at some Es/N0"));

    [Given("random packets for one frame")]
    public void RandomPackets()
    {
        var transmit = bench.Function("multires-qam/tx");
        bench.Do(trial => trial.Signal = new ByteStream(Draw(transmit, trial).Bytes));
    }

    [Given("a frame of random packets")]
    public void OneFrame() => Send([bench.Function("multires-qam/tx")]);

    [Given("frames of random packets, back to back, in these modes:")]
    public void Frames(Table modes) => Send(
        [.. modes.Rows.Select(row =>
            bench.Function("multires-qam/tx", string.Join(", ", row.Select(cell => $"{cell.Key}={cell.Value}"))))]);

    [Given($"a frame of random packets on a tape whose carrier is off by {Number} rad and wanders by {Number} degrees "
        + $"with a period of {Number} symbols")]
    public void TapeFrame(double offset, double angle, double period)
    {
        Send([bench.Function("multires-qam/tx", "profile=sc")], trial => new RealStream(Tape.Record(
            trial.SignalAs<IqStream>().Samples, n => offset + Wander(angle, period * Tape.SamplesPerSymbol, n))));
    }

    [Given($"the carrier wanders by {Number} degrees with a period of {Number} symbols")]
    public void Wanders(double angle, double period) => bench.Do(trial => trial.Signal = new IqStream(
        [.. trial.SignalAs<IqStream>().Samples.Select((symbol, k) => symbol * Phase.Phasor(Wander(angle, period, k)))]));

    /// <summary>The two paths together keep the power of the signal.</summary>
    [Given($"a ghost of {Number} dB arrives {Number} µs late, at {Number} rad")]
    public void Ghost(double level, double delay, double phase)
    {
        var ghost = new Ray(delay * MultiCarrier.SampleRateHz / 1e6, Phase.Phasor(phase) * (float)Decibels.ToAmplitude(level));
        var channel = new Multipath(new Ray(0, Complex32.One), ghost).AtUnitPower();
        bench.Do(trial =>
            trial.Signal = trial.SignalAs<IqStream>() with { Samples = channel.Apply(trial.SignalAs<IqStream>().Samples) });
    }

    [Given($"the signal begins after a random pause of up to {Number} samples")]
    public void Pause(int most) => bench.Do(trial =>
    {
        int pause = trial.Random.Next(most + 1);
        trial.Signal = trial.Signal is RealStream real
            ? real with { Samples = [.. new float[pause], .. real.Samples] }
            : trial.SignalAs<IqStream>() with { Samples = [.. new Complex32[pause], .. trial.SignalAs<IqStream>().Samples] };
    });

    [When("the device transmits them")]
    public void DeviceTransmits() => bench.DeviceRuns("multires-qam/tx");

    [When($"the device receives the signal{WithSettings}")]
    public void DeviceReceives(string settings) => bench.DeviceRuns("multires-qam/rx", settings);

    private static double Wander(double degrees, double period, int time) =>
        double.DegreesToRadians(degrees) * Math.Sin(Math.Tau * time / period);

    private static SentFrame Draw(BoundFunction transmit, Trial trial)
    {
        var layout = Layout.Parse(transmit.Arguments.Text("layout"));
        byte[] bytes = trial.Random.Bytes(layout.Sum(layer => layer.Bytes));
        return new SentFrame(transmit.Arguments.Integer("m"), transmit.Arguments.Real("n"), layout, bytes);
    }

    private void Send(BoundFunction[] modes, Func<Trial, DataStream>? record = null) => bench.Do(trial =>
    {
        var frames = Array.ConvertAll(modes, mode => Draw(mode, trial));
        DataStream[] signals =
            [.. modes.Zip(frames, (mode, frame) => bench.CallReference(mode.With(new ByteStream(frame.Bytes))))];
        trial.Signal = signals[0] is IqStream first
            ? first with { Samples = [.. signals.Cast<IqStream>().SelectMany(signal => signal.Samples)] }
            : new RealStream([.. signals.Cast<RealStream>().SelectMany(signal => signal.Samples)]);
        trial.Signal = record?.Invoke(trial) ?? trial.Signal;
        trial.Note(frames);

        // Es is the nominal energy of a symbol or an OFDM cell, which is 1. Pilot and bias do not count.
        double samplesPerSymbol = trial.Signal is RealStream ? Tape.SamplesPerSymbol : 1;
        trial.BitsPerSymbol = int.Log2(frames[0].Order);
        (trial.SignalPower, trial.BitsPerSample) = (1 / samplesPerSymbol, trial.BitsPerSymbol / samplesPerSymbol);
    });
}
