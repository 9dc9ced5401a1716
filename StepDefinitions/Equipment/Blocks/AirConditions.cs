using TestBench.Drivers.Instruments.Radio;
using TestBench.Engine.Dsp;

namespace TestBench.StepDefinitions.Equipment.Blocks;

/// <summary>What a generator sends.</summary>
/// <param name="Of">Gives the samples, at any power. Null for a bare carrier.</param>
internal sealed record Waveform(string Description, Func<Trial, IqStream>? Of) : IFact
{
    public static string WhenMissing => "no Given step has said what the generator sends";

    public static Waveform Carrier { get; } = new("a carrier", null);

    /// <summary>Without the silence at either end, and with unit power.</summary>
    public IqStream? Burst(Trial trial)
    {
        if (Of?.Invoke(trial) is not { } signal)
        {
            return null;
        }

        Guard.That(signal.SampleRateHz is not null, $"{Description} has no sample rate");
        Guard.That(double.IsNormal(Samples.MeanPower(signal.Samples)), $"{Description} is empty or silent");

        // The ramps stay, though they do not count towards the level.
        double power = Samples.MeanPower(BurstCapture.Trim(signal.Samples));
        return signal with { Samples = Samples.Scaled(signal.Samples, 1 / Math.Sqrt(power)) };
    }
}

internal sealed record SignalLevel(double Dbm) : IFact
{
    public static string WhenMissing => "no Given step has set the level; add 'Given the level at the device is -80 dBm'";
}

internal sealed record SignalOffset(double Hertz) : IFact
{
    public static string WhenMissing => "no Given step has moved the signal off the carrier";
}

internal sealed record PacketGap(double Seconds) : IFact
{
    public static string WhenMissing => "no Given step has stated the gap between packets";
}

/// <param name="LevelDbm">Null where it is searched.</param>
internal sealed record Interferer(Waveform Waveform, double OffsetHz, double? LevelDbm) : IFact
{
    public static string WhenMissing =>
        "no Given step has added an interferer, as in 'Given an interferer 25 kHz from the carrier'";
}

/// <param name="LevelDbm">In that bandwidth; null where it is searched.</param>
internal sealed record AddedNoise(double BandwidthHz, double? LevelDbm) : IFact
{
    public static string WhenMissing => "no Given step has added noise, as in 'Given the generator adds noise in 25 kHz'";
}

/// <summary>All that the generators put on the device's antenna port. Levels are those at the device.</summary>
internal sealed record AirConditions(
    Waveform Waveform, double? LevelDbm, double? OffsetHz, Interferer? Interferer, AddedNoise? Noise)
{
    /// <summary>The conditions that the steps so far have stated.</summary>
    /// <param name="searched">A condition of this type is about to be replaced, and so is not taken up.</param>
    public static AirConditions TakeUp(Bench bench, Type? searched = null) => new(
        bench.TakeUp<Waveform>() ?? throw new InputException(Waveform.WhenMissing),
        searched == typeof(SignalLevel) ? null : bench.TakeUp<SignalLevel>()?.Dbm,
        searched == typeof(SignalOffset) ? null : bench.TakeUp<SignalOffset>()?.Hertz,
        bench.TakeUp<Interferer>(),
        bench.TakeUp<AddedNoise>());

    public void RequireLevels()
    {
        Guard.That(LevelDbm is not null, SignalLevel.WhenMissing);
        Guard.That(Interferer is not { LevelDbm: null }, "the interferer has no level; add 'at -60 dBm' to its step");
        Guard.That(Noise is not { LevelDbm: null }, "the noise has no level; add 'at -110 dBm' to its step");
    }

    public IEnumerable<NamedValue> InWords()
    {
        static string At(double? levelDbm) => levelDbm is null ? "" : $" at {levelDbm:0.##} dBm";
        yield return new("signal", Waveform.Description);
        if (LevelDbm is not null)
        {
            yield return new("level at the device", $"{LevelDbm:0.##} dBm");
        }

        if (OffsetHz is { } offsetHz)
        {
            yield return new("signal off the carrier by", BenchWork.InWords(offsetHz));
        }

        if (Interferer is { } other)
        {
            string place = $"{BenchWork.InWords(other.OffsetHz)} from the carrier";
            yield return new("interferer", $"{other.Waveform.Description}, {place}{At(other.LevelDbm)}");
        }

        if (Noise is { } noise)
        {
            yield return new("noise", $"in {BenchWork.InWords(noise.BandwidthHz)}{At(noise.LevelDbm)}");
        }
    }
}
