using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;
using TestBench.Engine.Systems.MultiresQam;
using static TestBench.Engine.Systems.MultiresQam.MultiresQamSystem;

namespace TestBench.StepDefinitions.Suites.MultiresQam;

/// <summary>Test pictures, and how their energy falls among the layers.</summary>
[Binding]
[Scope(Tag = "multires-qam")]
internal sealed class PictureSteps(Bench bench)
{
    [Given($"a picture of {Number} pixels square with a horizontal grating of {Number} lines in {Number}")]
    public void Grating(int size, double lines, double fullLines)
    {
        float BrightnessOf(int row) => (float)double.CosPi(lines / fullLines * (row + 0.5));
        MakePicture(size, _ => [.. Enumerable.Range(0, size * size).Select(pixel => BrightnessOf(pixel / size))]);
    }

    [Given($"a picture of {Number} pixels square of white noise")]
    public void Noise(int size) => MakePicture(size, trial => Awgn.Apply(new float[size * size], noisePower: 1, trial.Random));

    [When($"the device splits it into {Number} layers")]
    public void DeviceSplits(int layers)
    {
        bench.Set(LayerCount.Is(layers));
        bench.DeviceRuns(Video, Mode.Is(PictureMode.Split));
    }

    [When($"the device merges the first {Number} of the {Number} layers that the reference splits it into")]
    public void DeviceMerges(int kept, int layers)
    {
        bench.ReferenceRuns(Video, Mode.Is(PictureMode.Split), LayerCount.Is(layers));
        bench.DeviceRuns(Video, Mode.Is(PictureMode.Merge), LayerCount.Is(layers), KeptLayers.Is(kept));
    }

    [Then($"layer {Number} holds {Bounds} % of the picture's energy")]
    public void LayerEnergy(int layer, Limit limit) => bench.Judge.Worst($"energy in layer {layer}", "%", limit, trial =>
    {
        float[] split = Output(trial.Answer);
        int[] edges = [0, .. PictureLayers.EndsInSixteenths(trial.Answer.Call.Get(LayerCount))];
        Guard.That(layer >= 1 && layer < edges.Length, $"there is no layer {layer}");
        int sixteenth = split.Length / 16;
        float[] part = split[(sixteenth * edges[layer - 1])..(sixteenth * edges[layer])];
        return Reading.Exact(100 * EnergyShare(part, trial.Answer));
    });

    [Then($"the output keeps {Bounds} of the picture's energy")]
    public void KeptEnergy(Limit limit) => bench.Judge.Worst("share of the energy kept", "", limit, trial =>
        Reading.Exact(EnergyShare(Output(trial.Answer), trial.Answer)));

    [Then($"the output is the picture within {Number}")]
    public void Restored(double tolerance) =>
        bench.Judge.Agreement(trial => new RealStream(trial.Answer.Fact<SentPicture>().Pixels), tolerance);

    private static double Energy(float[] values) => Samples.MeanPower(values) * values.Length;

    private static double EnergyShare(float[] part, Answer answer) => Energy(part) / Energy(answer.Fact<SentPicture>().Pixels);

    private static float[] Output(Answer answer) =>
        answer.RequireDigitalRoute().RequireLength(answer.Fact<SentPicture>().Pixels.Length).Real;

    private void MakePicture(int size, Func<Trial, float[]> draw)
    {
        bench.Set(PictureSize.Is(size));
        bench.Stimulate(trial =>
        {
            float[] pixels = draw(trial);
            return new Stimulus(new RealStream(pixels)).With(new SentPicture(pixels));
        });
    }

    private sealed record SentPicture(float[] Pixels) : IFact
    {
        public static string WhenMissing => "no Given step has made a picture";
    }
}
