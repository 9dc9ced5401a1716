using MathNet.Numerics;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Bluetooth;

/// <summary>A line in a transmitter's spectrum, beside its signal.</summary>
internal sealed record Spur(int OffsetMHz, double LevelDbm);

/// <summary>The parts of a modelled Bluetooth LE radio, for a simulator that puts them behind a test interface.</summary>
internal interface ILeRadio
{
    LeCapabilities Capabilities { get; }

    LeTransmitter Transmitter { get; }

    LeReceiver Receiver { get; }
}

/// <summary>A transmitter in Direct Test Mode. The square of a sample is its power in milliwatts.</summary>
internal record LeTransmitter
{
    public double PowerDbm { get; init; }

    public Gfsk Modulator { get; init; } = new();

    /// <summary>From the channel's nominal frequency.</summary>
    public double CarrierOffsetHz { get; init; }

    /// <summary>By default, those of a 16 MHz reference.</summary>
    public Spur[] Spurs { get; init; } = [new(-16, -48), new(16, -48)];

    /// <summary>One packet, with its ramps.</summary>
    public Complex32[] Burst(LeTest test, double rateHz)
    {
        var samples = Modulator.Burst(PacketBits(test), test.BitRateHz, rateHz, seconds => CarrierHz(test, seconds));
        Amplify(test, samples, rateHz);
        return samples;
    }

    /// <summary>One interval, with the packet in its middle.</summary>
    public Complex32[] Interval(LeTest test, double rateHz)
    {
        var burst = Burst(test, rateHz);
        int length = (int)Math.Round(IntervalMicroseconds(test) * 1e-6 * rateHz);
        return Padding.Slice<Complex32>(burst, (burst.Length - length) / 2, length);
    }

    protected virtual byte[] PacketBits(LeTest test) => LeTestPacket.OnAir(test.Phy, LeTestPacket.Pdu(test.Payload, test.Octets));

    protected virtual int IntervalMicroseconds(LeTest test) => test.IntervalMicroseconds;

    /// <param name="seconds">From the start of the preamble.</param>
    protected virtual double CarrierHz(LeTest test, double seconds) => CarrierOffsetHz;

    protected virtual void Amplify(LeTest test, Span<Complex32> burst, double rateHz) =>
        Samples.Scale(burst, Decibels.ToAmplitude(PowerDbm));
}
