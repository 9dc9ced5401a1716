using TestBench.Engine.Channels;
using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.Systems.MultiresQam;
using static TestBench.Engine.Systems.MultiresQam.MultiresQamSystem;

namespace TestBench.StepDefinitions.Suites.MultiresQam;

/// <summary>Frames of multires-qam, and the channels of its satellite, tape and OFDM embodiments.</summary>
[Binding]
[Scope(Tag = "multires-qam")]
internal sealed class FrameSteps(Bench bench)
{
    private const int DecoyStartByte = 20;

    // 16 points with a shift of 1.
    private static readonly FrameHeader ShortFrameHeader = new(Order: 16, ShiftSteps: 256, SlotInterval: 0, PayloadSymbols: 100);

    [Given("random packets for one frame")]
    public void RandomPackets() => RandomPacketsFor(frames: 1);

    [Given($"random packets for {Number} frames")]
    public void RandomPacketsFor(int frames)
    {
        var transmitter = bench.Bind(Tx);
        bench.Stimulate(trial => new(BytesOf(Draw(transmitter, trial, frames))));
    }

    /// <summary>They come from one call, so that a tape's carrier and pilot run on.</summary>
    [Given($"{Number} frames of random packets in one transmission")]
    public void Transmission(int count)
    {
        var transmitter = bench.Bind(Tx);
        bench.SetUp(new SentLayout(Layout.Parse(transmitter.Get(FrameLayout))));
        bench.Stimulate(trial =>
        {
            var frames = Draw(transmitter, trial, count);
            var signal = trial.Reference(transmitter.On(BytesOf(frames)));
            return AtUnitEnergy(new(signal) { BitsPerSymbol = int.Log2(frames[0].Order) }).With(new SentFrames(frames));
        });
    }

    [Given("a frame of random packets")]
    public void OneFrame() => Send(bench.Bind(Tx));

    /// <summary>The first layer must be uncoded and on D1, so that its bytes are the quadrants of the first symbols.</summary>
    [Given("a frame whose first packet holds the unique word and eight copies of a valid header")]
    public void FrameWithDecoy()
    {
        var transmitter = bench.Bind(Tx);
        var layout = Layout.Parse(transmitter.Get(FrameLayout));
        Guard.That(layout[0] is { Stream: 1, Code: LayerCode.Raw }, "this step needs a first layer on D1 with no code");
        var decoy = SingleCarrier.Frame(ShortFrameHeader, payload: []);
        byte[] decoyBytes = Bits.ToBytes(Overhead.Qpsk.BitsOf(Array.ConvertAll(decoy, Overhead.Qpsk.Slice), depth: 1));
        bench.SetUp(new SentLayout(layout));
        bench.Stimulate(trial =>
        {
            var frame = Draw(transmitter, trial);
            decoyBytes.CopyTo(frame.Bytes.AsSpan(DecoyStartByte));
            return new Stimulus(trial.Reference(transmitter.On(new ByteStream(frame.Bytes)))).With(new SentFrames([frame]));
        });
    }

    [Given($"it follows {Number} frames? whose header states (8 points|a shift of 0|a shift of 3 for 16 points|no payload)")]
    public void AfterBadHeaders(int count, string flaw)
    {
        var header = flaw switch
        {
            "8 points" => ShortFrameHeader with { Order = 8 },
            "a shift of 0" => ShortFrameHeader with { ShiftSteps = 0 },
            "no payload" => ShortFrameHeader with { PayloadSymbols = 0 },
            _ => ShortFrameHeader with { ShiftSteps = 3 * ShortFrameHeader.ShiftSteps },
        };
        var payload = Overhead.PnSymbols[^header.PayloadSymbols..];
        bool isOfdm = bench.Bind(Tx).Get(Profile) == FrameProfile.Ofdm;
        var bad = isOfdm ? MultiCarrier.Frame(header, payload) : SingleCarrier.Frame(header, payload);
        InputLimits.CheckElements((double)count * bad.Length);
        Complex32[] before = [.. Enumerable.Repeat(bad, count).SelectMany(frame => frame)];
        bench.Impair((stimulus, _) => stimulus.WithSamples(before.Concat(stimulus.Iq).ToArray()));
    }

    [Given("frames of random packets, back to back, in these modes:")]
    public void Frames(Table modes)
    {
        Guard.That(modes.RowCount > 0, "the table of modes has no rows");
        BoundFunction TransmitterOf(TableRow row) => bench.Bind(Tx, [.. row.Select(cell => Setting.Typed(cell.Key, cell.Value))]);
        Send([.. modes.Rows.Select(TransmitterOf)]);
    }

    [Given($"a frame of random packets on a tape whose carrier is off by {Number} rad and wanders by {Number} degrees "
        + $"with a period of {Number} symbols")]
    public void TapeFrame(double offset, double angle, double period)
    {
        double JitterRadians(int sample) => offset + WanderRadians(angle, period * Tape.SamplesPerSymbol, sample);
        Send(bench.Bind(Tx, Profile.Is(FrameProfile.SingleCarrier)));
        bench.Impair((stimulus, _) =>
        {
            var track = new RealStream(Tape.Record(stimulus.Iq, JitterRadians));
            return AtUnitEnergy(stimulus with { Signal = track });
        });
    }

    [Given($"the carrier wanders by {Number} degrees with a period of {Number} symbols")]
    public void Wanders(double angle, double period) => bench.Impair((stimulus, _) =>
        stimulus.WithSamples([.. stimulus.Iq.Select((symbol, k) => symbol * Phase.Phasor(WanderRadians(angle, period, k)))]));

    /// <summary>The two paths together keep the power of the signal.</summary>
    [Given($"a ghost of {Number} dB arrives {Number} µs late, at {Number} rad")]
    public void Ghost(double level, double delay, double phase)
    {
        double delaySamples = delay * MultiCarrier.SampleRateHz / 1e6;
        var ghost = new Ray(delaySamples, Phase.Phasor(phase) * (float)Decibels.ToAmplitude(level));
        var channel = new Multipath(new Ray(0, Complex32.One), ghost).AtUnitPower();
        bench.Impair((stimulus, _) => stimulus.WithSamples(channel.Apply(stimulus.Iq)));
    }

    [Given($"the signal begins after a random pause of up to {Number} samples")]
    public void Pause(int most) => bench.Impair((stimulus, trial) =>
    {
        int pause = trial.Random.Next(most + 1);
        int length = pause + stimulus.Signal.Length;
        return stimulus.Signal is RealStream
            ? stimulus.WithSamples(Padding.Slice<float>(stimulus.Real, -pause, length))
            : stimulus.WithSamples(Padding.Slice<Complex32>(stimulus.Iq, -pause, length));
    });

    [When("the device transmits them")]
    public void DeviceTransmits() => bench.DeviceRuns(Tx);

    [When($"the device receives the signal{WithSettings}")]
    public void DeviceReceives(string settings)
    {
        bench.DeviceRuns(Rx, Setting.ParseList(settings));
        bench.Interpret((answer, _) => answer.WithOutput(HexCase.InCapitals(answer.Output, MultiresQamContracts.PacketData)));
    }

    [When("the device receives the signal, taking the carrier from the (unique word|sync slots|16th power)")]
    public void DeviceRecovers(string source) => bench.DeviceRuns(Rx, Carrier.Is(source switch
    {
        "unique word" => CarrierSource.UniqueWord,
        "sync slots" => CarrierSource.Slots,
        _ => CarrierSource.SixteenthPower,
    }));

    private static ByteStream BytesOf(SentFrame[] frames) => new([.. frames.SelectMany(frame => frame.Bytes)]);

    private static SentFrame[] Draw(BoundFunction transmitter, Trial trial, int count)
    {
        Guard.Positive(count, "number of frames");
        InputLimits.CheckElements((double)count * Layout.Parse(transmitter.Get(FrameLayout)).Sum(layer => layer.Bytes));
        return [.. Enumerable.Range(0, count).Select(_ => Draw(transmitter, trial))];
    }

    private static double WanderRadians(double degrees, double period, int time) =>
        double.DegreesToRadians(degrees) * Math.Sin(Math.Tau * time / period);

    private static SentFrame Draw(BoundFunction transmitter, Trial trial)
    {
        var layout = Layout.Parse(transmitter.Get(FrameLayout));
        byte[] bytes = trial.Random.Bytes(layout.Sum(layer => layer.Bytes));
        return new SentFrame(transmitter.Get(FrameOrder), transmitter.Get(Shift), layout, bytes);
    }

    private static Stimulus BackToBack(DataStream[] signals)
    {
        if (signals[0] is IqStream first)
        {
            return new(first with { Samples = [.. signals.Cast<IqStream>().SelectMany(signal => signal.Samples)] });
        }

        return new(new RealStream([.. signals.Cast<RealStream>().SelectMany(signal => signal.Samples)]));
    }

    // Es is the nominal energy of a symbol or an OFDM cell, which is 1. Pilot and bias do not count.
    private static Stimulus AtUnitEnergy(Stimulus stimulus)
    {
        double samplesPerSymbol = stimulus.Signal is RealStream ? Tape.SamplesPerSymbol : 1;
        return stimulus with { Power = 1 / samplesPerSymbol, BitsPerSample = stimulus.BitsPerSymbol / samplesPerSymbol };
    }

    // One frame from each transmitter.
    private void Send(params BoundFunction[] transmitters)
    {
        bench.SetUp(new SentLayout(Layout.Parse(transmitters[0].Get(FrameLayout))));
        bench.Stimulate(trial =>
        {
            var frames = Array.ConvertAll(transmitters, transmitter => Draw(transmitter, trial));
            var calls = transmitters.Zip(frames, (transmitter, frame) => transmitter.On(new ByteStream(frame.Bytes)));
            var stimulus = BackToBack([.. calls.Select(trial.Reference)]) with { BitsPerSymbol = int.Log2(frames[0].Order) };
            return AtUnitEnergy(stimulus).With(new SentFrames(frames));
        });
    }
}
