using TestBench.Drivers;
using TestBench.Drivers.Instruments.Radio;
using TestBench.Engine.Measurements;
using TestBench.StepDefinitions.Equipment.Blocks;
using static TestBench.StepDefinitions.Equipment.Blocks.BenchWork;

namespace TestBench.StepDefinitions.Equipment;

/// <summary>The wanted signal of a transmitter that stays keyed. Each Then step sweeps for itself.</summary>
[Binding]
internal sealed class TransmitterSteps(Bench bench)
{
    private const string Tunes = $"the bench is tuned to {Number} MHz";

    // Unbalanced data moves the centre of a modulated signal's power by about this share of its width.
    private const double ImbalanceShare = 0.005;

    [Given(Tunes)]
    [When(Tunes)]
    [Then(Tunes)]
    public void Tune(double carrier)
    {
        Guard.That(carrier is > 0 and <= 1e6, "a carrier lies above 0 Hz and at most at 1000 GHz");
        double carrierHz = Math.Round(1e6 * carrier, 3);
        bench.Act((_, scope) =>
        {
            var instruments = scope.Equipment.Workbench.All<IRfInstrument>().ToList();
            if (instruments.Count == 0)
            {
                throw new NotTestedException("the rig has no RF instrument to tune");
            }

            Guard.That(
                !instruments.Exists(instrument => instrument.Role is ISteadySource { IsOn: true }),
                "the generator is on, and would stay at its old carrier; tune the bench first, or switch the generator off");
            instruments.ForEach(instrument => instrument.Role.Path.TunedHz = carrierHz);
            scope.Tuned(carrierHz);
        });
    }

    [Given($"the transmitter is measured with {Quoted}")]
    public void Choose(string name) => bench.State(new ChosenMeter(name), "measures the transmitter");

    [Given($"the signal is looked for within {Number} kHz")]
    public void Span(double span)
    {
        Guard.That(span >= 1, "the span is at least 1 kHz");
        bench.State(new SearchSpan(1e3 * span), "measures the transmitter");
    }

    [Then($"the output power is {Bounds} dBm")]
    public void Power(Limit limit) => bench.MeasureTransmitter(transmitter =>
    {
        transmitter.RequireLevels();
        var signal = transmitter.Find();
        double changeDb = transmitter.RequireStillKeyed(signal).PowerDbm - signal.PowerDbm;
        var powerDbm = new Estimate(signal.PowerDbm + (changeDb / 2), transmitter.Path.LevelUncertaintyDb)
            .Widened(changeDb).Widened(signal.NoiseShareDb);
        var reading = Reading.Of(powerDbm, $"at {InWords(signal.CentreOfPowerHz)}");
        return new Findings(new Figure("output power", "dBm", limit, reading));
    });

    /// <summary>The one figure for which no signal need be there, so a loose cable passes it too.</summary>
    [Then($"the power with the transmitter off is at most {Number} dBm")]
    public void PowerWhenOff(double level) => bench.MeasureTransmitter(transmitter =>
    {
        transmitter.RequireLevels();
        var trace = transmitter.Sweep(transmitter.CarrierHz, transmitter.SpanHz);
        var figure = transmitter.Emission("power with the transmitter off", "dBm", level, trace.PowerDbm, trace.IsNoise());
        return new Findings(figure);
    });

    [Then($"the frequency error is {Bounds} (Hz|ppm)")]
    public void FrequencyError(Limit limit, string unit) => bench.MeasureTransmitter(transmitter =>
    {
        var signal = transmitter.FindAnywhere();
        double changeHz = transmitter.RequireStillKeyed(signal).CentreOfPowerHz - signal.CentreOfPowerHz;
        double referenceHz = 1e-6 * transmitter.Path.ReferenceUncertaintyPpm * transmitter.CarrierHz;
        var errorHz = new Estimate(signal.CentreOfPowerHz + (changeHz / 2) - transmitter.CarrierHz, referenceHz)
            .Widened(changeHz).Widened(signal.Trace.StepHz).Widened(ImbalanceShare * signal.OccupiedHz(cleaned: true));
        var error = unit == "Hz" ? errorHz : errorHz * (1e6 / transmitter.CarrierHz);

        // "At most 2 ppm" is meant of either sign. Taken literally, a carrier far too low would pass.
        return new Findings(new Figure("frequency error", unit, TransmitterWork.EitherSign(limit), Reading.Of(error)));
    });

    [Then($"the occupied bandwidth is {Bounds} kHz")]
    public void OccupiedBandwidth(Limit limit) => bench.MeasureTransmitter(transmitter =>
    {
        var signal = transmitter.Find();
        double widthHz = signal.OccupiedHz(cleaned: false);
        double changeHz = transmitter.RequireStillKeyed(signal).OccupiedHz(cleaned: false) - widthHz;
        var width = new Estimate(widthHz, signal.Trace.ResolutionHz)
            .Widened(changeHz).Widened(widthHz - signal.OccupiedHz(cleaned: true));
        var reading = Reading.Of(width * 1e-3) with { Possible = Limit.Between(0, transmitter.SpanHz / 1e3) };
        return new Findings(new Figure("occupied bandwidth (99 %)", "kHz", limit, reading));
    });
}
