using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;
using TestBench.Engine.Modulation;
using TestBench.Engine.Systems.CdmaSectors;
using TestBench.StepDefinitions.Shared;
using static TestBench.Engine.Systems.CdmaSectors.SwitchMatrix;

namespace TestBench.StepDefinitions.Suites.CdmaSectors;

/// <summary>The device as the switch matrix between sectors and beams. Beams and sectors count from 1.</summary>
[Binding]
[Scope(Tag = "cdma-sectors")]
internal sealed class MatrixSteps(Bench bench)
{
    private int[][] _attenuation = Off(6);
    private int[][] _from = [];
    private int[] _delays = [];

    private int Beams => _attenuation[0].Length;

    [Given("a matrix of (6|9) beams, with all attenuators off")]
    public void Matrix(int beams) => _attenuation = Off(beams);

    [Given(@"sector (1|2|3) is on beams? ([\d, and]+)")]
    public void Connect(int sector, string beams) =>
        Array.ForEach(ParseIntegerList(beams), beam => _attenuation[sector - 1][Port(beam)] = 0);

    [Given("no beam is delayed")]
    [When("no beam is delayed")]
    public void Undelayed() => _delays = new int[Beams];

    [Given($"beam {Number} is being handed over to sector (1|2|3)")]
    public void HandOver(int beam, int sector)
    {
        _from = Array.ConvertAll(_attenuation, row => row.ToArray());
        Array.ForEach(_attenuation, row => row[Port(beam)] = OffDb);
        _attenuation[sector - 1][Port(beam)] = 0;
    }

    [When($"the device's matrix runs {Number} ms of noise through (tx|rx), with random phases and attenuators that move by up "
        + $"to {Number} dB")]
    public void RandomSetting(double milliseconds, string direction, int most) => bench.Do(trial =>
    {
        var random = trial.Random;
        int[][] from = Array.ConvertAll(_attenuation, row => random.Symbols(row.Length, OffDb + 1));
        int[][] to = Array.ConvertAll(
            from, row => Array.ConvertAll(row, old => Math.Clamp(old + random.Next((2 * most) + 1) - most, 0, OffDb)));
        var noise = new Complex32[(int)(milliseconds * Spreading.SampleRateHz / 1000) * (direction == "tx" ? Sectors : Beams)];
        GaussianNoise.Add(noise, 1, random);
        Run(trial, Setting(direction, to, from, Json(random.Symbols(Beams, 360))), noise);
    });

    [When("the device's matrix forms the beams")]
    public void Transmit()
    {
        var matrix = Setting("tx", _attenuation, _from);
        bench.Do(trial => Run(trial, matrix,
            Ports.Join([.. trial.Noted<Cell>().Sectors.Take(Sectors).Select(sector => sector.Signal)], Sectors)));
    }

    [When($"the device's matrix passes {Number} ms of a steady 1 from sector 1 and a steady j from sector 2")]
    public void Steady(double milliseconds)
    {
        var matrix = Setting("tx", _attenuation, _from);
        bench.Do(trial =>
        {
            var input = new Complex32[(int)(milliseconds * Spreading.SampleRateHz / 1000) * Sectors];
            for (int n = 0; n < input.Length; n += Sectors)
            {
                (input[n], input[n + 1]) = (Complex32.One, Complex32.ImaginaryOne);
            }

            Run(trial, matrix, input);
        });
    }

    [When($"that signal reaches beam {Number} and, turned by {Number} degrees, beam {Number} of the device's matrix, "
        + $"with noise for G = {Number} dB on every beam")]
    public void Receive(int first, double angle, int second, double level)
    {
        var matrix = Setting("rx", _attenuation, _from);
        bench.Do(trial =>
        {
            var signals = Array.ConvertAll(new int[Beams], _ => Array.Empty<Complex32>());
            signals[Port(first)] = trial.Noted<Cell>()[1].Signal;
            signals[Port(second)] = FlatChannel.Rotate(signals[Port(first)], angle);
            var ports = Ports.Join(signals, Beams);
            GaussianNoise.Add(ports, RakeSteps.NoisePower(level), trial.Random);
            trial.Signal = new IqStream(Ports.Take(Run(trial, matrix, ports), Sectors, 0));
        });
    }

    [When($"one matrix of the device puts sector 1 on H and another sector 2 on V, and a mobile hears H with V at {Number} dB")]
    public void Polarised(double leakage)
    {
        var matrix = Setting("tx", _attenuation, _from);
        bench.Do(trial =>
        {
            Complex32[] Beam(int sector) =>
                Ports.Take(Run(trial, matrix, Ports.Join([trial.Noted<Cell>()[sector].Signal], Sectors)), Beams, 0);
            trial.Signal = new IqStream(ShapedCarrier.Sum([Beam(1), Samples.Scaled(Beam(2), Decibels.ToAmplitude(leakage))]));
        });
    }

    [When($"a mobile hears beam {Number}")]
    public void Hear(int beam) => bench.Do(trial => trial.Signal = new IqStream(Beam(trial, beam)));

    [When($"a mobile hears beam {Number} and, turned by {Number} degrees, beam {Number}")]
    public void HearTwo(int first, double angle, int second) => bench.Do(trial =>
        trial.Signal = new IqStream(ShapedCarrier.Sum([Beam(trial, first), FlatChannel.Rotate(Beam(trial, second), angle)])));

    [Then($"it gets {Bounds} dB over the power of one beam")]
    public void Power(Limit limit) =>
        bench.MeasureWorst("power over one beam", "dB", limit, trial => (Decibels.FromPower(Math.Max(
        Samples.MeanPower(trial.SignalAs<IqStream>().Samples) / Samples.MeanPower(trial.Noted<Cell>()[1].Signal), 1e-20)), null));

    [Then($"on beam {Number} sector 1 falls and sector 2 rises in {Number} steps of 1 dB, one every 5 ms, within {Number} dB")]
    public void Ramp(int beam, int steps, double tolerance)
    {
        // Four readings in each step, so that a slope or a late step shows.
        const int Readings = 4, Spacing = StepSamples / Readings;
        var signal = Beam(bench.Trial, beam);
        var read = signal.Length >= 2 * StepSamples
            ? Enumerable.Range(0, signal.Length / Spacing).Select(i => signal[(i * Spacing) + (Spacing / 2)]).ToArray()
            : throw new InputException("the signal ends before the first step is over");
        float[] falling = [.. read.Select(sample => (float)Decibels.FromAmplitude(sample.Real))];
        float[] rising = [.. read.Select(sample => (float)Decibels.FromAmplitude(sample.Imaginary))];
        double worst = read.Select((_, i) => Math.Min(i / Readings, steps))
            .Select((step, i) => Math.Max(Math.Abs(falling[i] + step), Math.Abs(rising[i] + steps - step))).Aggregate(Math.Max);
        bench.Record.Measure("largest error of the staircase", worst, "dB", Limit.AtMost(tolerance));
        float[] times = [.. read.Select((_, i) => 5 * (i + 0.5f) / Readings)];
        bench.Record.Plot(new Plot($"Beam {beam} changes its sector", "Time (ms)", "Gain (dB)",
            [new("sector 1", SeriesStyle.Line, times, falling), new("sector 2", SeriesStyle.Line, times, rising)]));
    }

    private static int[][] Off(int beams) =>
        [.. Enumerable.Range(0, Sectors).Select(_ => Enumerable.Repeat(OffDb, beams).ToArray())];

    private static string Json(int[] list) => Message.List(list).ToJsonString();

    private static string Json(int[][] rows) => $"[{string.Join(',', rows.Select(Json))}]";

    private int Port(int beam) =>
        beam >= 1 && beam <= Beams ? beam - 1 : throw new InputException($"the matrix has beams 1 to {Beams}");

    private Complex32[] Beam(Trial trial, int beam) => Ports.Take(trial.Noted<Formed>().Ports, Beams, Port(beam));

    private BoundFunction Setting(string direction, int[][] attenuation, int[][] from, string phases = "[]") => bench.Function(
        "cdma-sectors/matrix", $"direction={direction}, attenuation={Json(attenuation)}, from={Json(from)}, "
            + $"delays={Json(_delays)}, phases={phases}");

    private Complex32[] Run(Trial trial, BoundFunction matrix, Complex32[] input)
    {
        int length = matrix.Arguments.Text("direction") == "tx" ? input.Length / Sectors * Beams : input.Length / Beams * Sectors;
        bench.Record.RequireLength(bench.CallDevice(trial, matrix.With(new IqStream(input))), length, trial);
        trial.Note(new Formed(trial.OutputIq));
        return trial.OutputIq;
    }

    private sealed record Formed(Complex32[] Ports);
}
