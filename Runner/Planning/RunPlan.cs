using System.Diagnostics;
using TestBench.Drivers;
using TestBench.Drivers.Instruments.Link;
using TestBench.Drivers.Routing;

namespace TestBench.Runner.Planning;

/// <summary>What a run would test, and how long it would take. Link devices are asked what they offer; nothing is run.</summary>
/// <param name="Forecasts">In the order in which they would run.</param>
/// <param name="Unreached">Why a Link device could not be asked.</param>
/// <param name="Seconds">From the first scenario's rehearsal to the last one's end.</param>
internal sealed record RunPlan(
    IReadOnlyList<Forecast> Forecasts, IReadOnlyDictionary<string, LinkFacts> Links, IReadOnlyList<string> Unreached,
    double Seconds)
{
    public static RunPlan Make(RunContext context, Selection selection)
    {
        List<string> unreached = [];
        var clock = new Stopwatch();
        var links = AskLinks(context, unreached, clock);
        clock.Start();
        var forecasts = Rehearsal.Of(selection.Scenarios, context, selection.Library.Vocabulary, links);

        // In this process, the run is the rehearsal over again. On any other rig, it begins with one.
        double seconds = clock.Elapsed.TotalSeconds;
        return context.Rig.RunsInProcess
            ? new RunPlan(forecasts, links, unreached, seconds)
            : new RunPlan(QuickFirst.Order(forecasts), links, unreached, seconds + forecasts.Sum(forecast => forecast.Seconds));
    }

    /// <param name="opening">Runs while a device is being opened, as a run must do too.</param>
    private static Dictionary<string, LinkFacts> AskLinks(RunContext context, List<string> unreached, Stopwatch opening)
    {
        using var device = new DeviceUnderTest(context.Rig);
        var links = DryRig.LinksOf(device);
        foreach (var berth in device.Berths)
        {
            if (berth.Instrument is not LinkDevice link)
            {
                continue;
            }

            try
            {
                opening.Start();
                berth.Identify(context.Cancellation);
                opening.Stop();
                var speed = berth.Use(() => link.MeasureSpeed(context.Cancellation), context.Cancellation);
                links[berth.Equipment.Name] = new LinkFacts(link.Profile, speed);
            }
            catch (BenchException e)
            {
                opening.Reset();
                unreached.Add(e.Message);
            }
        }

        return links;
    }
}
