using System.Text.Json.Nodes;
using TestBench.Engine.Modulation;

namespace TestBench.StepDefinitions.Shared.Blocks;

/// <summary>One carrier of a multi-carrier system with its data. Each suite says how its own device is told of it.</summary>
internal interface ILoadedCarrier
{
    byte[] Data { get; }

    /// <summary>What an ideal transmitter makes of it.</summary>
    SentCarrier AsSent();

    /// <summary>Its entry in the list of channels that the modulator is given.</summary>
    JsonObject ModulatorEntry();

    /// <summary>What tunes the demodulator to it.</summary>
    Setting[] DemodulatorSettings();
}

/// <summary>The carriers that share a band in one trial, with their data: sent by the device, or sent to it.</summary>
internal sealed record Traffic<TCarrier>(TCarrier[] Carriers) : IFact
    where TCarrier : ILoadedCarrier
{
    public static string WhenMissing => "no Given step has put data on the carriers";

    /// <summary>The bits of all carriers, one carrier after the other.</summary>
    public byte[] Data => [.. Carriers.SelectMany(carrier => carrier.Data)];

    /// <summary>Makes this traffic what a stimulus carries, as yet unmodulated.</summary>
    public Stimulus LoadedOnto(Stimulus stimulus)
    {
        byte[] data = Data;
        return stimulus.With(this) with { Signal = new BitStream(data), Data = data };
    }

    /// <summary>The sum of all carriers, each as <paramref name="modulate"/> makes it.</summary>
    public IqStream Composite(Func<SentCarrier, TCarrier, Complex32[]> modulate) =>
        new(ShapedCarrier.Sum(Carriers.Select(carrier => modulate(carrier.AsSent(), carrier))));

    /// <summary>Has the device send all carriers at once. The answer tells the carrier steps what it should hold.</summary>
    /// <param name="channels">The modulator's parameter that lists the carriers.</param>
    public Answer ModulatedBy(Device device, BoundFunction modulator, Parameter<JsonNode> channels)
    {
        var entries = Message.List(Carriers.Select(carrier => carrier.ModulatorEntry()));
        var answer = device.Run(modulator.On(new BitStream(Data), channels.Is(entries)));
        return answer.With(new SentCarriers(Array.ConvertAll(Carriers, carrier => carrier.AsSent())));
    }

    /// <summary>
    /// Has the device take one carrier after another from a composite. The answer holds the bits and the data of all of them
    /// in turn, for the bit-error steps.
    /// </summary>
    public Answer DemodulatedBy(Device device, BoundFunction demodulator, DataStream composite)
    {
        Guard.That(Carriers.Length > 0, "there is no carrier to receive");
        var answers = Array.ConvertAll(Carriers, carrier =>
            device.Run(demodulator.On(composite, carrier.DemodulatorSettings())).RequireLength(carrier.Data.Length));
        var received = new BitStream([.. answers.SelectMany(answer => answer.Bits)]);
        return answers[^1].WithOutput(received).WithData(Data);
    }

    /// <summary>The bits of all carriers in turn, as the reference takes them from a composite.</summary>
    public BitStream DemodulatedByReference(Trial trial, BoundFunction demodulator, DataStream composite)
    {
        byte[] BitsOf(TCarrier carrier) =>
            ((BitStream)trial.ReferenceReads(demodulator.On(composite, carrier.DemodulatorSettings()))).Bits;

        return new BitStream([.. Carriers.SelectMany(BitsOf)]);
    }
}
