using TestBench.Drivers;
using TestBench.Engine.Statistics;

namespace TestBench.StepDefinitions.Sweeping;

/// <summary>Measures points of error-rate curves on one rig: on every core if the device is simulated.</summary>
internal sealed class Sweep : IDisposable
{
    private readonly RunContext _context;
    private readonly (DeviceUnderTest Device, ScenarioRunner Runner)[] _benches;

    public Sweep(RunContext context, int? threads = null)
    {
        _context = context;
        _benches =
        [
            .. Enumerable.Range(0, context.Rig.RunsInProcess ? threads ?? Environment.ProcessorCount : 1)
                .Select(_ => (new DeviceUnderTest(context.Rig), new ScenarioRunner())),
        ];
    }

    /// <param name="enough">Sees the count after each trial, from any thread, and says when to stop.</param>
    public SweepPoint Measure(SweepCurve curve, double levelDb, Func<ErrorRateTest, bool> enough)
    {
        var point = new SweepPoint(enough);
        var stops = new ScenarioRecord?[_benches.Length];
        Workers.Run(_benches.Length, worker =>
        {
            var (device, runner) = _benches[worker];
            stops[worker] = runner.Run(_context with { Sweep = point }, device, curve.At(levelDb)).Record;
            point.Stop();
        });

        _context.Cancellation.ThrowIfCancellationRequested();
        if (point.Complete)
        {
            return point;
        }

        var stop = stops.First(record => record!.Message != SweepPoint.Counted)!;
        string cause = $"{curve.Name} at {levelDb} dB: {stop.Message ?? "its last step counts no errors"}";
        throw stop.Verdict switch
        {
            Verdict.NotTested => new NotTestedException(cause),
            Verdict.Fail => new WrongAnswerException(cause),
            _ => (Exception)new BenchException(cause),
        };
    }

    /// <summary>Leaves the equipment safe, and returns what could not be.</summary>
    public IReadOnlyList<string> Close() => [.. _benches.SelectMany(bench => bench.Device.Close())];

    public void Dispose() => Array.ForEach(_benches, bench => bench.Device.Dispose());
}
