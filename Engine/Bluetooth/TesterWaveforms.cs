using MathNet.Numerics;
using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Bluetooth;

/// <summary>The waveform of one generator that carries interferers.</summary>
/// <param name="OffsetHz">The generator's frequency less the channel's.</param>
/// <param name="LevelDbm">Of all the interferers together.</param>
internal sealed record Interference(IqStream Loop, double OffsetHz, double LevelDbm);

/// <summary>Turns a <see cref="TesterSignal"/> into samples.</summary>
internal static class TesterWaveforms
{
    public const int SamplesPerBit = 4;

    private const int SamplesPerBitOfSeveral = 16;
    private const int WidestSpreadInBitRates = 10;

    // One zero more than a period balances the ones, so that the loop's phase closes.
    private static readonly byte[] Prbs15 = [.. new Lfsr(0x7FFF, 14, 15).Next(0x7FFF), 0];

    /// <summary>Packets of unit power, each at the start of its interval.</summary>
    public static IqStream Packets(LeTest test, IReadOnlyList<PacketKind> kinds)
    {
        double rateHz = SamplesPerBit * test.BitRateHz;
        int interval = test.IntervalMicroseconds * SamplesPerBit * test.Megabits;
        var bursts = kinds.Distinct().ToDictionary(kind => kind, kind => Burst(test, kind, rateHz));
        var samples = new Complex32[kinds.Count * interval];
        foreach (var (number, kind) in kinds.Index())
        {
            bursts[kind].CopyTo(samples, number * interval);
        }

        return new IqStream(samples, rateHz);
    }

    /// <summary>The generator is tuned midway between them, so that its leak and its images miss the channel.</summary>
    public static Interference Interferers(LeTest test, Interferer[] interferers)
    {
        int lowestMHz = interferers.Min(each => each.OffsetMHz);
        int highestMHz = interferers.Max(each => each.OffsetMHz);
        int widestMHz = WidestSpreadInBitRates * test.Megabits;
        if (highestMHz - lowestMHz > widestMHz)
        {
            throw new InputException($"interferers share one generator, so they must lie within {widestMHz} MHz of each other");
        }

        double centreMHz = (lowestMHz + highestMHz) / 2.0;
        int samplesPerBit = interferers.Length == 1 ? SamplesPerBit : SamplesPerBitOfSeveral;
        double totalMilliwatts = interferers.Sum(each => Decibels.ToPower(each.LevelDbm));
        var sum = new Complex32[Prbs15.Length * samplesPerBit];
        foreach (var interferer in interferers)
        {
            var samples = interferer.IsModulated ? new Gfsk().Loop(Prbs15, samplesPerBit) : Oscillator.Tone(sum.Length, 0);
            new Oscillator((interferer.OffsetMHz - centreMHz) / test.Megabits / samplesPerBit).Mix(samples);
            float gain = (float)Math.Sqrt(Decibels.ToPower(interferer.LevelDbm) / totalMilliwatts);
            for (int n = 0; n < sum.Length; n++)
            {
                sum[n] += gain * samples[n];
            }
        }

        var loop = new IqStream(sum, samplesPerBit * test.BitRateHz);
        return new Interference(loop, 1e6 * centreMHz, Decibels.FromPower(totalMilliwatts));
    }

    private static Complex32[] Burst(LeTest test, PacketKind kind, double rateHz)
    {
        byte[] pdu = LeTestPacket.Pdu(test.Payload, test.Octets);
        if (kind.HasWrongCrc)
        {
            pdu[^1] ^= 0x10;
        }

        double CarrierHz(double seconds) => 1e3 * (kind.Dirt.OffsetKHz + SwingKHz(seconds));
        double SwingKHz(double seconds) =>
            kind.SwingKHz == 0 ? 0 : kind.SwingKHz * Math.Sin(Math.Tau * TesterSignal.SwingRateHz * seconds);

        var modulator = new Gfsk(kind.Dirt.Index, ClockErrorPpm: kind.Dirt.ClockPpm);
        return modulator.Burst(LeTestPacket.OnAir(test.Phy, pdu), test.BitRateHz, rateHz, CarrierHz);
    }
}
