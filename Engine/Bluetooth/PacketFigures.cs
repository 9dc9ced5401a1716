using System.Collections.Concurrent;
using MathNet.Numerics;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Bluetooth;

/// <summary>
/// The figures that RFPHY.TS defines for one packet of a transmitter. The channel filter's steep edge rings, which moves a mean
/// frequency by up to 3 kHz. That is the tester's own error, so it is measured on an ideal packet and taken out.
/// </summary>
internal static class PacketFigures
{
    /// <summary>The time over which the carrier is averaged in the payload.</summary>
    public const int CarrierStepMicroseconds = 10;

    private const int GroupBits = 8;
    private const double PowerPassEdgeHz = 1.5e6;
    private const double PowerStopEdgeHz = 2.5e6;

    // The second, third, sixth and seventh bit of 00001111.
    private static readonly int[] SettledBits = [1, 2, 5, 6];

    private static readonly ConcurrentDictionary<IdealPacket, double> IdealSettledHz = [];
    private static readonly ConcurrentDictionary<IdealPacket, double[]> IdealCarriersHz = [];

    /// <summary>Δf1avg, of a packet with the payload 11110000.</summary>
    public static double SettledDeviationHz(this HeardPacket packet)
    {
        // The ringing grows quickly with the index, so the ideal packet has about that of this one.
        var test = new LeTest(packet.Phy, LeTest.MiddleChannel, packet.Octets, LePayload.Runs);
        double readHz = RawSettledHz(packet);
        double index = Math.Clamp(Math.Round(2 * readHz / test.BitRateHz, 2), 0.3, 0.7);
        double idealReadHz = IdealSettledHz.GetOrAdd(new IdealPacket(test, index), ideal => RawSettledHz(ideal.Heard()));
        return readHz * (index * test.BitRateHz / 2) / idealReadHz;
    }

    /// <summary>Each Δf2max of a packet with the payload 10101010.</summary>
    public static double[] PeakDeviationsHz(this HeardPacket packet)
    {
        List<double> peaksHz = [];
        foreach (int group in Groups(packet))
        {
            double centreHz = packet.MeanHz(group, GroupBits);
            for (int bit = group; bit < group + GroupBits; bit++)
            {
                peaksHz.Add(packet.PeakHz(bit, centreHz));
            }
        }

        return [.. peaksHz];
    }

    /// <summary>f0 over the preamble, and then f1, f2 and so on, of a packet with the payload 10101010.</summary>
    public static double[] CarriersHz(this HeardPacket packet)
    {
        var test = new LeTest(packet.Phy, LeTest.MiddleChannel, packet.Octets, LePayload.Alternating);
        double[] errorsHz = IdealCarriersHz.GetOrAdd(new IdealPacket(test, Index: 0.5), ideal => RawCarriersHz(ideal.Heard()));
        return [.. RawCarriersHz(packet).Zip(errorsHz, (readHz, errorHz) => readHz - errorHz)];
    }

    /// <summary>The power in 3 MHz at each sample of a capture.</summary>
    public static float[] Envelope(Complex32[] capture, double rateHz)
    {
        var filter = new Fir(FirDesign.LowPass(PowerPassEdgeHz / rateHz, PowerStopEdgeHz / rateHz, rejectionDb: 50));
        return Samples.Powers(filter.Centred(capture));
    }

    /// <summary>Over the stretch from 20 % to 80 % of the packet.</summary>
    public static double MeanPowerDbm(this HeardPacket packet, float[] envelope) =>
        Decibels.FromPower(Part(packet, envelope, 0.2, 0.8).Average());

    public static double PeakPowerDbm(this HeardPacket packet, float[] envelope) =>
        Decibels.FromPower(Part(packet, envelope, 0, 1).Max());

    private static double RawSettledHz(HeardPacket packet) => Groups(packet).Average(group =>
    {
        double centreHz = packet.MeanHz(group, GroupBits);
        return SettledBits.Average(bit => Math.Abs(packet.MeanHz(group + bit, 1) - centreHz));
    });

    private static double[] RawCarriersHz(HeardPacket packet)
    {
        int stepBits = CarrierStepMicroseconds * (int)packet.Phy;
        int steps = ((8 * packet.Octets) - 1) / stepBits;
        double InPayload(int step) => packet.MeanHz(packet.PayloadStart + 1 + (step * stepBits), stepBits);
        return [packet.MeanHz(0.5, packet.PreambleBits.Length), .. Enumerable.Range(0, steps).Select(InPayload)];
    }

    private static float[] Part(HeardPacket packet, float[] envelope, double fromShare, double toShare)
    {
        int At(double share) => Math.Clamp((int)(packet.Start + (share * (packet.End - packet.Start))), 0, envelope.Length);
        return envelope[At(fromShare)..At(toShare)];
    }

    // Four bits at each end of the payload are left out.
    private static IEnumerable<int> Groups(HeardPacket packet) =>
        Enumerable.Range(0, packet.Octets - 1).Select(group => packet.PayloadStart + (GroupBits / 2) + (group * GroupBits));

    private sealed record IdealPacket(LeTest Test, double Index)
    {
        public HeardPacket Heard()
        {
            var samples = new LeTransmitter { Modulator = new(Index) }.Burst(Test, Test.CaptureRateHz);
            var whole = new Burst(0, samples.Length, IsAtEdge: false);
            return new LePacketReader(Test.Phy, LeTest.SamplesPerBit).Read(samples, whole)!;
        }
    }
}
