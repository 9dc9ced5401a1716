using MathNet.Numerics;
using TestBench.Engine.Bluetooth;
using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;
using TestBench.Engine.Statistics;

namespace TestBench.Tests.Engine.Bluetooth;

/// <summary>Test packets with known impairments. Unlike the reference, it filters finely sampled bits.</summary>
internal sealed record ImpairedTransmitter
{
    private const int FineSamplesPerBit = 64;
    private const int Decimation = FineSamplesPerBit / LeTest.SamplesPerBit;
    private const double LeadMicroseconds = 12;

    public double Index { get; init; } = 0.5;

    public double BandwidthTime { get; init; } = 0.5;

    /// <summary>In kHz, by the time in µs from the preamble's start.</summary>
    public Func<double, double> Carrier { get; init; } = _ => 0;

    /// <summary>In dBm, by the same time.</summary>
    public Func<double, double> Power { get; init; } = _ => 0;

    public double ClockPpm { get; init; }

    public IqStream Send(LeTest test, int packets)
    {
        byte[] bits = LeTestPacket.OnAir(test.Phy, LeTestPacket.Pdu(test.Payload, test.Octets));
        int perMicrosecond = FineSamplesPerBit * test.Megabits;
        int lead = (int)(LeadMicroseconds * perMicrosecond);
        var rectangles = bits.SelectMany(bit => Enumerable.Repeat((2f * bit) - 1, FineSamplesPerBit));
        float[] levels = [.. new float[lead], .. rectangles, .. new float[lead]];
        float[] shaped = new Fir(Pulses.Gaussian(FineSamplesPerBit, span: 3, BandwidthTime)).Centred(levels);
        var fine = new Complex32[shaped.Length];
        double radians = 1;
        for (int n = 0; n < fine.Length; n++)
        {
            double time = (double)(n - lead) / perMicrosecond;
            radians += (Math.PI * Index * shaped[n] / FineSamplesPerBit) + (Math.Tau * 1e-3 * Carrier(time) / perMicrosecond);
            double ramp = Math.Min(1, Math.Min(n, fine.Length - n) / (3.0 * perMicrosecond));
            fine[n] = Phase.Phasor(radians) * (float)(ramp * Decibels.ToAmplitude(Power(time)));
        }

        // Each packet is sampled at another phase of its bits.
        int interval = test.IntervalMicroseconds * test.Megabits * LeTest.SamplesPerBit;
        var samples = new Complex32[packets * interval];
        double step = Decimation * (1 + (1e-6 * ClockPpm));
        for (int packet = 0; packet < packets; packet++)
        {
            for (int n = 0; (n + 2) * step < fine.Length; n++)
            {
                samples[(packet * interval) + 100 + n] = Interpolation.Cubic(fine, (n * step) + (packet % Decimation));
            }
        }

        GaussianNoise.Add(samples, Decibels.ToPower(Power(100) - 70), new SeededRandom(1));
        return new IqStream(samples, test.CaptureRateHz);
    }
}
