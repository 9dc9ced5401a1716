using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;
using TestBench.Engine.Systems.MultiresQam;
using TestBench.StepDefinitions.Shared;

namespace TestBench.StepDefinitions.Suites.MultiresQam;

/// <summary>Test pictures, and how their energy falls among the layers.</summary>
[Binding]
[Scope(Tag = "multires-qam")]
internal sealed class PictureSteps(Bench bench)
{
    [Given($"a picture of {Number} pixels square with a horizontal grating of {Number} lines in {Number}")]
    public void Grating(int size, double lines, double fullLines) => Picture(size, _ =>
        [.. Enumerable.Range(0, size * size).Select(pixel => (float)double.CosPi(lines / fullLines * ((pixel / size) + 0.5)))]);

    [Given($"a picture of {Number} pixels square of white noise")]
    public void Noise(int size) => Picture(size, trial => Awgn.Apply(new float[size * size], noisePower: 1, trial.Random));

    [When($"the device splits it into {Number} layers")]
    public void DeviceSplits(int layers)
    {
        bench.Set("layers", layers);
        bench.DeviceRuns("multires-qam/video", "mode=split");
    }

    [When($"the device merges the first {Number} of the {Number} layers that the reference splits it into")]
    public void DeviceMerges(int kept, int layers)
    {
        bench.ReferenceRuns("multires-qam/video", $"mode=split, layers={layers}");
        bench.DeviceRuns("multires-qam/video", $"mode=merge, layers={layers}, kept={kept}");
    }

    [Then($"layer {Number} holds {Bounds} % of the picture's energy")]
    public void LayerEnergy(int layer, Limit limit)
    {
        float[] split = Output();
        int[] ends = [0, .. PictureLayers.EndsInSixteenths(bench.Trial.LastCall.Arguments.Integer("layers"))];
        double share = layer >= 1 && layer < ends.Length
            ? EnergyShare(split[(split.Length / 16 * ends[layer - 1])..(split.Length / 16 * ends[layer])])
            : throw new InputException($"there is no layer {layer}");
        bench.Record.Measure($"energy in layer {layer}", 100 * share, "%", limit);
    }

    [Then($"the output keeps {Bounds} of the picture's energy")]
    public void KeptEnergy(Limit limit) => bench.Record.Measure("share of the energy kept", EnergyShare(Output()), "", limit);

    [Then($"the output is the picture within {Number}")]
    public void Restored(double tolerance) => bench.MeasureAgreement(trial => trial.Noted<RealStream>(), tolerance);

    private double EnergyShare(float[] part)
    {
        float[] picture = bench.Trial.Noted<RealStream>().Samples;
        return Samples.MeanPower(part) * part.Length / (Samples.MeanPower(picture) * picture.Length);
    }

    private float[] Output()
    {
        bench.RequireDigitalRoute();
        bench.Record.RequireLength(bench.Trial.Output, bench.Trial.Noted<RealStream>().Length);
        return bench.Trial.OutputReal;
    }

    private void Picture(int size, Func<Trial, float[]> pixels)
    {
        bench.Set("size", size);
        bench.Do(trial =>
        {
            trial.Note(new RealStream(pixels(trial)));
            trial.Signal = trial.Noted<RealStream>();
        });
    }
}
