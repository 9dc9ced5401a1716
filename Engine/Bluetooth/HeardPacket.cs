namespace TestBench.Engine.Bluetooth;

/// <summary>A demodulated test packet. Places in it are in bits, counted from the start of the preamble.</summary>
internal sealed class HeardPacket(PhaseTrack track, double rateHz)
{
    public required LePhy Phy { get; init; }

    public required byte[] PreambleBits { get; init; }

    /// <summary>Type, length, payload and CRC.</summary>
    public required byte[] Pdu { get; init; }

    /// <summary>The mean frequency of the burst, by which it was moved into the middle of the channel filter.</summary>
    public required double CentreHz { get; init; }

    /// <summary>The sample of the capture at which the phase track begins.</summary>
    public required int TrackStart { get; init; }

    /// <summary>Where in the phase track the preamble begins.</summary>
    public required double FirstBitAt { get; init; }

    /// <summary>As the payload's transitions show it.</summary>
    public required double SamplesPerBit { get; init; }

    public int Octets => Pdu[1];

    public int PayloadStart => LeTestPacket.PayloadStart(Phy);

    public double ClockErrorPpm => 1e6 * ((rateHz / SamplesPerBit / (1e6 * (int)Phy)) - 1);

    /// <summary>Where in the capture the preamble begins, in samples.</summary>
    public double Start => TrackStart + FirstBitAt;

    public double End => Start + (LeTestPacket.BitCount(Phy, Octets) * SamplesPerBit);

    private double HertzPerRadian => rateHz / Math.Tau;

    /// <summary>The mean frequency over some bits, from the channel's nominal one.</summary>
    public double MeanHz(double firstBit, double bits) =>
        CentreHz + (HertzPerRadian * track.Turn(At(firstBit), At(firstBit + bits)) / (bits * SamplesPerBit));

    /// <summary>The greatest distance of the frequency from <paramref name="centreHz"/> within one bit.</summary>
    public double PeakHz(int bit, double centreHz) =>
        HertzPerRadian * track.PeakFrom((centreHz - CentreHz) / HertzPerRadian, At(bit), At(bit + 1));

    private double At(double bit) => FirstBitAt + (bit * SamplesPerBit);
}
