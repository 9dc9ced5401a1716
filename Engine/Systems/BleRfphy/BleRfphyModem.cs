using MathNet.Numerics;
using TestBench.Engine.Bluetooth;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;
using TestBench.Engine.Statistics;

namespace TestBench.Engine.Systems.BleRfphy;

/// <summary>A Bluetooth LE radio together with an ideal tester.</summary>
internal sealed class BleRfphyModem : ReferenceModem, ILeRadio
{
    private const double NoiseFloorDbm = -70;
    private const int SamplesPerBitForSpectrum = 16;

    public static LeCapabilities Declared { get; } = new()
    {
        Has2M = true,
        TransmitOctets = LeTest.MostOctets,
        ReceiveOctets = LeTest.MostOctets,
        Image1MMHz = -4,
        Image2MMHz = -8,
    };

    public LeCapabilities Capabilities { get; init; } = Declared;

    public LeTransmitter Transmitter { get; init; } = new();

    public LeReceiver Receiver { get; init; } = new();

    public Complex32[] Transmit(LeTest test, int packets)
    {
        var interval = Transmitter.Interval(test, test.CaptureRateHz);
        var samples = new Complex32[packets * interval.Length];
        for (int packet = 0; packet < packets; packet++)
        {
            interval.CopyTo(samples, packet * interval.Length);
        }

        return samples;
    }

    public InBandEmissions Emissions(LeTest test)
    {
        double rateHz = SamplesPerBitForSpectrum * test.BitRateHz;
        var signal = InBandEmissions.Of(Transmitter.Interval(test, rateHz), rateHz, test.CarrierMHz, rateHz);
        double? WithSpurs(int centreMHz)
        {
            var spurs = Transmitter.Spurs.Where(spur => test.CarrierMHz + spur.OffsetMHz == centreMHz);
            double?[] partsDbm = [signal[centreMHz], NoiseFloorDbm, .. spurs.Select(spur => spur.LevelDbm)];
            return Decibels.FromPower(partsDbm.OfType<double>().Sum(Decibels.ToPower));
        }

        return new InBandEmissions([.. InBandEmissions.CentresMHz.Select(WithSpurs)]);
    }

    /// <summary>Demodulates one packet of each kind in the signal, and takes its fate for that of all its kind.</summary>
    public int Receive(LeTest test, TesterSignal signal)
    {
        var random = new SeededRandom(1, "LE receiver");
        int accepted = 0;
        foreach (var (kind, count) in signal.Census())
        {
            var samples = TesterWaveforms.Packets(test, [kind]).Samples;
            Samples.Scale(samples, Decibels.ToAmplitude(signal.LevelDbm));
            accepted += count * Receiver.Count(test, samples, signal.Interferers, random);
        }

        return Receiver.Report(accepted);
    }
}
