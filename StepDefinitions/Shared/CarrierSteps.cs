using TestBench.Engine.Analysis;
using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;
using TestBench.Engine.Modulation;

namespace TestBench.StepDefinitions.Shared;

/// <summary>One carrier of a composite, as it should be.</summary>
internal sealed record SentCarrier(int Id, ShapedCarrier Carrier, Complex32[] Symbols, double Power);

/// <summary>What a multi-carrier transmitter was asked to send. A suite's When step notes it on the trial.</summary>
internal sealed record SentCarriers(SentCarrier[] All);

/// <summary>Each carrier of the device's composite, through an ideal matched filter and one fitted complex gain.</summary>
[Binding]
internal sealed class CarrierSteps(Bench bench)
{
    private (SentCarrier Sent, Complex32[] Received)[] Carriers => field ??= Receive();

    /// <summary>A channel plan: each channel is a box as wide as its slot.</summary>
    public static Plot Plan(
        string title, string height, IEnumerable<(string Kind, double CentreKhz, double WidthKhz, double Height)> slots) =>
        new(title, "Frequency (kHz)", height,
        [
            .. slots.GroupBy(slot => slot.Kind).Select(kind => new Series(kind.Key, SeriesStyle.Line,
                [.. kind.SelectMany(slot => new[] { -0.5, -0.5, 0.5, 0.5, double.NaN },
                    (slot, side) => (float)(slot.CentreKhz + (side * slot.WidthKhz)))],
                [.. kind.SelectMany(slot => new[] { 0, 1, 1, 0, float.NaN }, (slot, up) => (float)(up * slot.Height))])),
        ]);

    /// <summary>
    /// Has the device receive one link after another from one composite. The trial's output and data become those of all
    /// these links in turn, for the bit-error steps.
    /// </summary>
    public static void ReceiveEach(Bench bench, Trial trial, IEnumerable<(BoundFunction Receiver, byte[] Data)> links)
    {
        List<byte> sent = [], received = [];
        foreach (var (receiver, data) in links)
        {
            bench.Record.RequireLength(bench.CallDevice(trial, receiver.With(trial.Signal)), data.Length, trial);
            sent.AddRange(data);
            received.AddRange(trial.OutputBits);
        }

        (trial.Data, trial.Output) = ([.. sent], new BitStream([.. received]));
    }

    [Then($"(?:each carrier|carrier (\\d+)) has a MER of {Bounds} dB")]
    public void Mer(string id, Limit limit)
    {
        foreach (var (sent, received) in id.Length == 0 ? Carriers : [Numbered(id)])
        {
            // Single precision shows no more than this.
            var evm = new VectorFigures(received, sent.Symbols).Evm;
            double InDecibels(double offset) => -Decibels.FromAmplitude(Math.Max(evm.Value + offset, 1e-6));
            bench.Record.Measure($"MER of carrier {sent.Id}", InDecibels(0), "dB", limit,
                Uncertainty.Expanded(0, 0) with { Low = InDecibels(evm.Uncertainty), High = InDecibels(-evm.Uncertainty) });
        }
    }

    [Then($"the report shows the symbols of carrier (\\d+) as {Quoted}")]
    public void ShowSymbols(string id, string title)
    {
        var (sent, received) = Numbered(id);
        bench.Record.Plot(ConstellationSteps.Diagram(
            title, "device", Samples.Scaled(received, 1 / Math.Sqrt(sent.Power)), [.. sent.Symbols.Distinct()]));
    }

    [Then($"each carrier has its planned power within {Number} dB")]
    public void PlannedPower(double tolerance) =>
        JudgePower("power over plan", "dB", Limit.Within(0, tolerance), sent => sent.Power);

    /// <summary>Judges each carrier's power in dB over a reference of its own.</summary>
    public void JudgePower(string name, string unit, Limit limit, Func<SentCarrier, double> reference)
    {
        foreach (var (sent, received) in Carriers)
        {
            double gain = (Correlation.Dot(received, sent.Symbols) / Correlation.Dot(sent.Symbols, sent.Symbols)).Magnitude;
            bench.Record.Measure($"{name}, carrier {sent.Id}", Decibels.FromPower(gain * gain / reference(sent)), unit, limit);
        }
    }

    private (SentCarrier Sent, Complex32[] Received) Numbered(string id) =>
        Array.Find(Carriers, each => $"{each.Sent.Id}" == id) is { Sent: not null } found
            ? found
            : throw new InputException($"no carrier {id} was sent");

    private (SentCarrier, Complex32[])[] Receive()
    {
        bench.RequireDigitalRoute();
        return Array.ConvertAll(bench.Trial.Noted<SentCarriers>().All, sent =>
            (sent, new TunedCarrier(sent.Carrier, bench.Trial.OutputIq, sent.Symbols.Length).Sample(0, sent.Symbols.Length)));
    }
}
