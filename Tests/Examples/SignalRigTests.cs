using TestBench.Reports.Record;
using TestBench.Tests.Support;

namespace TestBench.Tests.Examples;

internal sealed class SignalRigTests
{
    [Test]
    public void Minimodem_as_the_device_is_understood_but_fails_for_its_unshaped_spectrum()
    {
        string rig = Repository.PathOf("examples/minimodem/benchrig.json");
        Assert.That(Scenarios.Run(Scenarios.Of("multiline-modulator", "@MLM-06").TakeLast(2), rig)
            .Select(record => record.Verdict), Is.All.EqualTo(Verdict.Pass));

        // A model written apart from ours gives −29.4 dB for abrupt Bell 202.
        var spectrum = Scenarios.Run(Scenarios.Of("multiline-modulator", "@MLM-03").Take(1), rig).Single();
        Assert.That(spectrum.Verdict, Is.EqualTo(Verdict.Fail));
        Assert.That(spectrum.Measurements().Single().Value, Is.EqualTo(-29.4).Within(0.4));
    }

    [Test]
    public void A_recording_off_the_air_is_tuned_resampled_and_spared_the_digital_limits()
    {
        using var folder = new ScratchFolder();
        string example = Repository.PathOf("examples/recording");
        foreach (string file in Directory.GetFiles(Path.Combine(example, "captures"))
            .Append(Path.Combine(example, "benchrig.json")))
        {
            folder.Write(Path.GetRelativePath(example, file), File.ReadAllBytes(file));
        }

        Directory.CreateDirectory(folder.PathOf("stimuli"));
        var records = Scenarios.Run(Scenarios.Of("c4fm-cqpsk", "@CFM-04"), folder.PathOf("benchrig.json"));
        Assert.That(records.Select(record => record.Verdict),
            Is.EquivalentTo(new[] { Verdict.Pass, Verdict.NotTested, Verdict.NotTested }));
        var error = records.SelectMany(record => record.Measurements()).Single();
        Assert.That((error.Value, error.Uncertainty.High - error.Value), Is.EqualTo((230 / 851.0125, 0.1)).Within(0.001));
        Assert.That(Directory.GetFiles(folder.PathOf("stimuli")), Has.Length.EqualTo(1));
    }
}
