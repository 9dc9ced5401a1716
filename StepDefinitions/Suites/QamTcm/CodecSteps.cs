using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;
using TestBench.Engine.Systems.QamTcm;
using TestBench.StepDefinitions.Shared;
using static TestBench.Engine.Systems.QamTcm.LetterConstellation;

namespace TestBench.StepDefinitions.Suites.QamTcm;

/// <summary>Coded signals of qam-tcm, from data bits to data bits.</summary>
[Binding]
[Scope(Tag = "qam-tcm")]
internal sealed class CodecSteps(Bench bench, ErrorRates rates)
{
    private Complex32[] _points = Points.Points.ToArray();

    /// <summary>For a device that numbers its groups in another way than the reference.</summary>
    [Given($"the constellation of the golden table {Quoted}")]
    public void DeclarePoints(string name) => _points = PointSetSteps.PointsOf(bench, name) is { Length: Groups * Letters } points
        ? points
        : throw new InputException($"\"{name}\" must hold one point for each label from 0 to 127, in that order");

    [Given($"{Number} symbols of random data")]
    public void RandomData(int count) => bench.Do(trial =>
    {
        trial.Send(trial.Random.Bits(checked(count * BitsPerSymbol)));
        trial.BitsPerSymbol = BitsPerSymbol;
    });

    [Given($"{Number} symbols of random data, encoded and mapped")]
    public void RandomSignal(int count)
    {
        RandomData(count);
        bench.ReferenceRuns("qam-tcm/encode");
        bool passband = bench.Function("qam-tcm/decode").Arguments.Flag("passband");
        double samplesPerSymbol = passband ? Passband.SamplesPerSymbol : 1;
        bench.Do(trial =>
        {
            var points = Array.ConvertAll(trial.SignalAs<SymbolStream>().Symbols, label => _points[label]);
            trial.Signal = passband ? new RealStream(Passband.Modulate(points)) : new IqStream(points);
            (trial.BitsPerSample, trial.SignalPower) = (BitsPerSymbol / samplesPerSymbol, MeanEnergy / samplesPerSymbol);
        });
    }

    /// <summary>Unlike the channel's own scaling, this leaves later noise at the level of the full signal.</summary>
    [Given($"the signal falls to {Number} of its level, but the noise does not")]
    public void Fade(double gain) => bench.Do(trial =>
        trial.Signal = new IqStream(Samples.Scaled(trial.SignalAs<IqStream>().Samples, gain)));

    [When("the device encodes the data")]
    public void DeviceEncodes() => bench.DeviceRuns("qam-tcm/encode");

    [When($"the device maps the labels{WithSettings}")]
    public void DeviceMaps(string settings) => bench.DeviceRuns("qam-tcm/map", settings);

    [When($"the device decodes the signal{WithSettings}")]
    public void DeviceDecodes(string settings) => bench.DeviceRuns("qam-tcm/decode", settings);

    /// <summary>The code has no tail, so the last symbols are less well protected.</summary>
    [Then($"without the last {Number} symbols, the error rate of (all bits|a1 to a3) is at most {ErrorRateSteps.Rate}")]
    public void ErrorRate(int count, string which, string rate)
    {
        int width = which == "all bits" ? BitsPerSymbol : 3;
        (int[] Positions, int Judged) Errors(Trial trial)
        {
            int symbols = (trial.Data.Length / BitsPerSymbol) - count;
            bool IsJudged(int bit) => bit / BitsPerSymbol < symbols && bit % BitsPerSymbol < width;
            return ([.. BitErrors.Of(bench, trial).Positions.Where(IsJudged)], symbols * width);
        }

        rates.Judge("bit", ErrorRateSteps.ParseRate(rate), Errors, which == "all bits" ? null : $"error rate of {which}");
    }

    /// <summary>No gain, phase or delay is taken out, since the code cannot bear any.</summary>
    [Then($"the reference demodulator finds the points with an rms EVM of {Bounds} %")]
    public void PassbandError(Limit limit)
    {
        Complex32[] Received(Trial trial)
        {
            bench.Record.RequireLength(trial.Output, Passband.SampleCount(trial.LastCall.Input.Length), trial);
            return Passband.Demodulate(trial.OutputReal);
        }

        bench.RequireDigitalRoute();
        var errorPower = bench.Average(
            trial => [.. Received(trial).Zip(trial.LastCall.Symbols, (point, label) =>
                (point - _points[label]).MagnitudeSquared)],
            shortestBatch: 32);
        bench.MeasureAverage("rms EVM", "%", limit, errorPower.Root() * (100 / Math.Sqrt(MeanEnergy)));
        bench.Record.Plot(ConstellationSteps.Diagram("The passband signal, demodulated", "device", Received(bench.Trial)));
    }
}
