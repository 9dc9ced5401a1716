using MathNet.Numerics;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Bluetooth;

/// <summary>The figures that RFPHY.TS defines for one packet of a transmitter.</summary>
internal static class PacketFigures
{
    /// <summary>The time over which the carrier is averaged in the payload.</summary>
    public const int CarrierStepMicroseconds = 10;

    private const int GroupBits = 8;
    private const double PowerPassEdgeHz = 1.5e6;
    private const double PowerStopEdgeHz = 2.5e6;

    // The second, third, sixth and seventh bit of 00001111.
    private static readonly int[] SettledBits = [1, 2, 5, 6];

    /// <summary>Δf1avg, of a packet with the payload 11110000.</summary>
    public static double SettledDeviationHz(this HeardPacket packet) => Groups(packet).Average(group =>
    {
        double centreHz = packet.MeanHz(group, GroupBits);
        return SettledBits.Average(bit => Math.Abs(packet.MeanHz(group + bit, 1) - centreHz));
    });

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
        int stepBits = CarrierStepMicroseconds * (int)packet.Phy;
        int steps = ((8 * packet.Octets) - 1) / stepBits;
        double InPayload(int step) => packet.MeanHz(packet.PayloadStart + 1 + (step * stepBits), stepBits);
        return [packet.MeanHz(0.5, packet.PreambleBits.Length), .. Enumerable.Range(0, steps).Select(InPayload)];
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

    private static float[] Part(HeardPacket packet, float[] envelope, double fromShare, double toShare)
    {
        int At(double share) => Math.Clamp((int)(packet.Start + (share * (packet.End - packet.Start))), 0, envelope.Length);
        return envelope[At(fromShare)..At(toShare)];
    }

    // Four bits at each end of the payload are left out.
    private static IEnumerable<int> Groups(HeardPacket packet) =>
        Enumerable.Range(0, packet.Octets - 1).Select(group => packet.PayloadStart + (GroupBits / 2) + (group * GroupBits));
}
