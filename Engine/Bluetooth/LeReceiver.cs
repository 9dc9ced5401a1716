using System.Numerics.Tensors;
using MathNet.Numerics;
using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;
using TestBench.Engine.Statistics;

namespace TestBench.Engine.Bluetooth;

/// <summary>
/// A receiver in Direct Test Mode. It demodulates the wanted signal's samples. Its front end is a budget: thermal noise, what
/// leaks in from each interferer, their third-order product and overload all become noise in the channel.
/// </summary>
internal record LeReceiver
{
    private const double ThermalNoiseDbmPerHz = -174;

    public double NoiseFigureDb { get; init; } = 8;

    /// <summary>Of an interferer 0, 1, 2 … times the bit rate away. The last value holds from there on.</summary>
    public double[] RejectionsDb { get; init; } = [0, 15, 45, 55];

    /// <summary>Where its image lies, in multiples of the bit rate from the channel.</summary>
    public int ImageSteps { get; init; } = -4;

    public double ImageRejectionDb { get; init; } = 35;

    public double InterceptDbm { get; init; } = -20;

    /// <summary>The level at which the distortion is as strong as the signal.</summary>
    public double OverloadDbm { get; init; } = 10;

    /// <summary>The greatest carrier offset that it takes out.</summary>
    public double PullInHz { get; init; } = 250e3;

    /// <summary>How many packets of a signal it accepts.</summary>
    /// <param name="samples">At <see cref="TesterWaveforms.SamplesPerBit"/>, in √mW. Noise is added to them in place.</param>
    public int Count(LeTest test, Complex32[] samples, IReadOnlyList<Interferer> interferers, SeededRandom random)
    {
        const int SamplesPerBit = TesterWaveforms.SamplesPerBit;
        double signalMilliwatts = TensorPrimitives.Max<float>(Samples.Powers(samples));
        GaussianNoise.Add(samples, SamplesPerBit * NoiseMilliwatts(test, signalMilliwatts, interferers), random);
        var reader = new LePacketReader(test.Phy, SamplesPerBit);
        var heard = new BurstMap(samples, SamplesPerBit).Bursts().Select(burst => reader.Read(samples, burst));
        return heard.OfType<HeardPacket>().Count(packet => Math.Abs(packet.CentreHz) <= PullInHz && Accepts(packet));
    }

    /// <summary>What it says at the end of a test in which it has accepted so many packets.</summary>
    public virtual int Report(int accepted) => accepted;

    protected virtual bool Accepts(HeardPacket packet) => LeTestPacket.HasRightCrc(packet.Pdu);

    // In a band as wide as the bit rate.
    private double NoiseMilliwatts(LeTest test, double signalMilliwatts, IReadOnlyList<Interferer> interferers)
    {
        double thermal = Decibels.ToPower(ThermalNoiseDbmPerHz + NoiseFigureDb) * test.BitRateHz;
        double leaked = interferers.Sum(each => Decibels.ToPower(each.LevelDbm - RejectionDb(each.OffsetMHz / test.Megabits)));
        var products =
            from near in interferers
            from far in interferers
            where near != far && 2 * near.OffsetMHz == far.OffsetMHz
            select Decibels.ToPower((2 * near.LevelDbm) + far.LevelDbm - (2 * InterceptDbm));
        double distortion = signalMilliwatts * Math.Pow(signalMilliwatts / Decibels.ToPower(OverloadDbm), 2);
        return thermal + leaked + products.Sum() + distortion;
    }

    private double RejectionDb(int steps) =>
        steps == ImageSteps ? ImageRejectionDb : RejectionsDb[Math.Min(Math.Abs(steps), RejectionsDb.Length - 1)];
}
