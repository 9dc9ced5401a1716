using TestBench.Engine;
using TestBench.Engine.Functions;
using TestBench.Engine.SignalFiles;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.SignalFiles;

internal sealed class SigMfReaderTests
{
    [Test]
    public void Headers_trailers_offsets_and_channels_are_honoured()
    {
        using var folder = new ScratchFolder();
        folder.Write("samples.dat", [99, 99, 99, 1, 2, 3, 4, 99, 5, 6, 7, 8, 99, 99]);
        string path = folder.Write("x.sigmf-meta", """
            { "global": { "core:datatype": "ci8", "core:dataset": "samples.dat", "core:num_channels": 2, "core:offset": 100,
                          "core:trailing_bytes": 2, "core:sample_rate": 1e6 },
              "captures": [ { "core:sample_start": 100, "core:header_bytes": 3, "core:global_index": 0, "core:frequency": 4e8 },
                            { "core:sample_start": 101, "core:header_bytes": 1, "core:global_index": 8,
                                "core:frequency": 4e8 } ] }
            """);
        var capture = CaptureFile.Open(path, new() { Channel = ChannelChoice.Parse("1") });
        Assert.That(CaptureFileTests.Values(capture).Select(value => 128 * value), Is.EqualTo(new[] { 3, 4, 7, 8 }));
        Assert.That((capture.SampleRateHz, capture.CentreHz), Is.EqualTo((1e6, 4e8)));
        Assert.That(capture.Warnings.Single().Text, Does.StartWith("7 samples were lost"));
    }

    [TestCase("\"core:sha512\": \"00\"", "does not match core:sha512")]
    [TestCase("\"core:dataset\": \"../x.sigmf-data\"", "same folder")]
    [TestCase("\"core:num_channels\": 2", "--channel")]
    [TestCase("\"core:sample_rate\": \"fast\"", "core:sample_rate must be a number")]
    [TestCase("\"core:trailing_bytes\": 1e15", "shorter")]
    [TestCase("\"core:extensions\": [{\"name\": \"packed\", \"optional\": false}]", "'packed'")]
    public void Metadata_that_cannot_be_honoured_is_refused(string field, string message)
    {
        using var folder = new ScratchFolder();
        folder.Write("x.sigmf-meta", $$"""{ "global": { "core:datatype": "cu8", {{field}} }, "captures": [] }""");
        Assert.That(
            () => CaptureFile.Open(folder.Write("x.sigmf-data", new byte[8]), new()),
                Throws.TypeOf<InputException>().With.Message.Contains(message));
    }

    [Test]
    [Category(Needs.OutsideProgram)]
    public void An_archive_from_tar_may_hold_several_recordings_in_deep_folders([Values("pax", "gnu", "ustar")] string format)
    {
        using var folder = new ScratchFolder();
        string deep = new('d', 95), archive = folder.PathOf("both.sigmf");
        Directory.CreateDirectory(folder.PathOf(deep));
        StreamFile.Write(folder.PathOf($"{deep}/one.sigmf-meta"), new RealStream([1]));
        StreamFile.Write(folder.PathOf($"{deep}/two.sigmf-meta"), new RealStream([2, 3]));
        OutsideProgram.Run("tar", $"--format={format}", "-cf", archive, "-C", folder.Root, deep).Succeeded();
        Assert.That(() => CaptureFile.Open(archive, new()), Throws.TypeOf<InputException>().With.Message.Contains("--recording"));
        Assert.That(CaptureFileTests.Values(CaptureFile.Open(archive, new() { Recording = "two" })), Is.EqualTo(new[] { 2, 3 }));
    }
}
