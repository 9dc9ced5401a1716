using System.Runtime.CompilerServices;
using MathNet.Numerics;
using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Bluetooth;

/// <summary>
/// Demodulates test packets behind the standard's channel filter. It tracks the bit clock but not the carrier, whose drift is
/// one of the things to be measured.
/// </summary>
internal sealed class LePacketReader(LePhy phy, int samplesPerBit)
{
    // In multiples of the bit rate. The filter is then flat at 0.5, and over 3 dB down at 0.65.
    private const double PassEdge = 0.52;
    private const double StopEdge = 0.82;
    private const double RejectionDb = 62;

    private const int MarginBits = 12;
    private const double ClockLoopGain = 0.1;

    // How much the phase over a transition changes when that comes one bit late, at an index of 0.5.
    private const double RadiansPerBitLate = 0.9 * Math.PI;

    // The bits around the payload move its outer transitions.
    private const int UnfittedBits = 8;
    private const int FewestTransitions = 16;

    private readonly int _preambleLength = LeTestPacket.PreambleBits(phy).Length;

    public Fir ChannelFilter { get; } = new(FirDesign.LowPass(PassEdge / samplesPerBit, StopEdge / samplesPerBit, RejectionDb));

    /// <summary>Null if the burst has no access address, or ends before the length that its header gives.</summary>
    public HeardPacket? Read(Complex32[] capture, Burst burst)
    {
        int margin = MarginBits * samplesPerBit;
        var samples = Padding.Slice<Complex32>(capture, burst.Start - margin, burst.Length + (2 * margin));

        // Off the filter's middle, a lawful carrier offset would cut into one sideband, and read as too little deviation.
        double centre = Correlation.Dot(samples.AsSpan(1), samples.AsSpan(..^1)).Phase / Math.Tau;
        new Oscillator(-centre).Mix(samples);
        var track = new PhaseTrack(ChannelFilter.Centred(samples));
        if (FindAddress(track) is not { } addressAt || Slice(track, addressAt) is not { } sliced)
        {
            return null;
        }

        double rateHz = 1e6 * (int)phy * samplesPerBit;
        var (firstBitAt, period) = sliced.TransitionBits.Count >= FewestTransitions
            ? Fit.Line([.. sliced.TransitionBits], [.. sliced.TransitionPositions])
            : (addressAt - (_preambleLength * samplesPerBit), samplesPerBit);
        return new HeardPacket(track, rateHz)
        {
            Phy = phy,
            PreambleBits = sliced.Bits[.._preambleLength],
            Pdu = Bits.ToBytes(sliced.Bits.AsSpan(_preambleLength + LeTestPacket.AddressBits.Length), BitOrder.LsbFirst),
            CentreHz = centre * rateHz,
            TrackStart = burst.Start - margin,
            FirstBitAt = firstBitAt,
            SamplesPerBit = period,
        };
    }

    private int? FindAddress(PhaseTrack track)
    {
        int last = track.Length - ((LeTestPacket.AddressBits.Length + 2) * samplesPerBit);
        for (int start = (_preambleLength + 1) * samplesPerBit; start < last; start++)
        {
            if (AddressStrength(track, start) > 0)
            {
                return Enumerable.Range(start, samplesPerBit).MaxBy(place => AddressStrength(track, place));
            }
        }

        return null;
    }

    // Zero unless every bit is right.
    private double AddressStrength(PhaseTrack track, int start)
    {
        double strength = 0;
        foreach (byte bit in LeTestPacket.AddressBits)
        {
            double agreement = ((2 * bit) - 1) * track.Turn(start, start + samplesPerBit);
            if (agreement <= 0)
            {
                return 0;
            }

            strength += agreement;
            start += samplesPerBit;
        }

        return strength;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Sliced? Slice(PhaseTrack track, int addressAt)
    {
        int payloadStart = LeTestPacket.PayloadStart(phy);
        byte[] bits = new byte[LeTestPacket.BitCount(phy, LeTest.MostOctets)];
        List<double> transitionBits = [];
        List<double> transitionPositions = [];
        int octets = 0;
        double halfBit = samplesPerBit / 2.0;
        double position = addressAt - (_preambleLength * samplesPerBit);
        int count = bits.Length;
        for (int bit = 0; bit < count; bit++, position += samplesPerBit)
        {
            if (position < 0 || position + (2 * samplesPerBit) > track.Length)
            {
                return null;
            }

            if (bit == payloadStart)
            {
                octets = (int)Bits.Read(bits.AsSpan(bit - 8, 8), BitOrder.LsbFirst);
                count = LeTestPacket.BitCount(phy, octets);
            }

            bits[bit] = (byte)(track.Turn(position, position + samplesPerBit) > 0 ? 1 : 0);
            if (bit == 0 || bits[bit] == bits[bit - 1])
            {
                continue;
            }

            double lateBits = (1 - (2 * bits[bit])) * track.Turn(position - halfBit, position + halfBit) / RadiansPerBitLate;
            if (bit >= payloadStart + UnfittedBits && bit < payloadStart + (8 * octets) - UnfittedBits)
            {
                transitionBits.Add(bit);
                transitionPositions.Add(position + (lateBits * samplesPerBit));
            }

            position += ClockLoopGain * lateBits * samplesPerBit;
        }

        return new Sliced(bits[..count], transitionBits, transitionPositions);
    }

    private sealed record Sliced(byte[] Bits, List<double> TransitionBits, List<double> TransitionPositions);
}
