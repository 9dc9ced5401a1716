using TestBench.Engine.Dsp;
using TestBench.Engine.Modulation;

namespace TestBench.StepDefinitions.Shared.Blocks;

/// <summary>One carrier of a composite, as it should be.</summary>
internal sealed record SentCarrier(int Id, ShapedCarrier Carrier, Complex32[] Symbols, double Power);

/// <summary>What a multi-carrier transmitter was asked to send. A suite's When step puts it on the answer.</summary>
internal sealed record SentCarriers(SentCarrier[] All) : IFact
{
    public static string WhenMissing => "no When step has had the device send several carriers";
}

/// <summary>A carrier of the device's composite, through an ideal matched filter.</summary>
internal sealed record ReceivedCarrier(SentCarrier Sent, Complex32[] Symbols)
{
    /// <summary>The square of the one complex gain that fits best.</summary>
    public double Power
    {
        get
        {
            double gain = (Correlation.Dot(Symbols, Sent.Symbols) / Correlation.Dot(Sent.Symbols, Sent.Symbols)).Magnitude;
            return gain * gain;
        }
    }
}

/// <summary>One link of a composite: how the device is set to receive it, and the data that it carries.</summary>
internal sealed record SentLink(BoundFunction Receiver, byte[] Data);

/// <summary>Composites of several carriers, as a device sends or receives them.</summary>
internal static class Carriers
{
    public static ReceivedCarrier[] In(Answer answer) => answer.Derived(Receive);

    /// <summary>Judges each carrier's power in dB over a reference of its own.</summary>
    public static void JudgePower(Bench bench, string name, string unit, Limit limit, Func<SentCarrier, double> reference) =>
        bench.Judge.WorstOfEach(trial =>
            from carrier in In(trial.Answer)
            let levelDb = Decibels.FromPower(carrier.Power / reference(carrier.Sent))
            select new Figure($"{name}, carrier {carrier.Sent.Id}", unit, limit, Reading.Exact(levelDb)));

    /// <summary>
    /// Has the device receive one link after another from the stimulus. The answer holds the bits and the data of all these
    /// links in turn, for the bit-error steps.
    /// </summary>
    public static Answer ReceiveEach(Trial trial, Device device, IReadOnlyList<SentLink> links)
    {
        Guard.That(links.Count > 0, "there is no link to receive");
        Answer[] answers =
            [.. links.Select(link => device.Run(link.Receiver.On(trial.Stimulus.Signal)).RequireLength(link.Data.Length))];
        var received = new BitStream([.. answers.SelectMany(answer => answer.Bits)]);
        return answers[^1].WithOutput(received).WithData([.. links.SelectMany(link => link.Data)]);
    }

    private static ReceivedCarrier[] Receive(Answer answer)
    {
        var composite = answer.RequireDigitalRoute().Iq;
        return Array.ConvertAll(answer.Fact<SentCarriers>().All, sent =>
        {
            var tuned = new TunedCarrier(sent.Carrier, composite, sent.Symbols.Length);
            return new ReceivedCarrier(sent, tuned.Sample(0, sent.Symbols.Length));
        });
    }
}
