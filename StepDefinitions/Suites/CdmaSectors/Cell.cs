using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;
using TestBench.Engine.Systems.CdmaSectors;

namespace TestBench.StepDefinitions.Suites.CdmaSectors;

/// <summary>What one sector sends.</summary>
internal sealed class Sector(int offset, int frames, double pilotPower, UserTraffic[] users)
{
    private readonly Lazy<Complex32[]> _signal = new(() => new SectorTransmitter().Send(offset, frames, pilotPower, users));

    public int Offset => offset;

    public int Frames => frames;

    public int Symbols => frames * TrafficChannel.FrameSymbols;

    public double PilotPower => pilotPower;

    public UserTraffic[] Users => users;

    /// <summary>The reference's signal.</summary>
    public Complex32[] Signal => _signal.Value;

    public UserTraffic On(int walsh) => Array.Find(users, user => user.Channel.Walsh == walsh)
        ?? throw new InputException($"nothing is sent on Walsh code {walsh}");

    public Complex32[] Along(params Ray[] rays) => new Multipath(rays).Apply(Signal);
}

/// <summary>The sectors of a trial, which count from 1.</summary>
internal sealed record Cell(Sector[] Sectors) : IFact
{
    public static string WhenMissing => "no Given step has given a sector frames to send";

    public Sector this[int number] =>
        Sectors.ElementAtOrDefault(number - 1) ?? throw new InputException($"there is no sector {number}");
}

/// <summary>What reaches a receiver's antenna.</summary>
internal static class Air
{
    public static Stimulus Carrying(this Stimulus stimulus, Complex32[] samples) =>
        stimulus with { Signal = new IqStream(samples), Power = null };

    /// <summary>Declares that a receiver hears what the device has made. That is then both stimulus and answer.</summary>
    public static void Hear(Bench bench, Func<Trial, Complex32[]> heard)
    {
        bench.Impair((stimulus, trial) => stimulus.Carrying(heard(trial)));
        bench.Receive((stimulus, _) => stimulus.Signal);
    }

    /// <summary>G is a sector's power, which is 1, over the noise in the chip rate's bandwidth.</summary>
    public static void AddNoise(Bench bench, double levelGDb) =>
        bench.AddNoise(new NoiseLevel(NoiseAxis.CarrierToNoise, levelGDb), (stimulus, level, trial) =>
            stimulus.WithNoise(Spreading.SamplesPerChip / Decibels.ToPower(level.Db), trial.Random));
}
