using System.Runtime.InteropServices;
using System.Security.Cryptography;
using TestBench.Engine.SignalFiles;

namespace TestBench.StepDefinitions.Equipment.Blocks;

/// <summary>Files of IQ samples beside a feature file.</summary>
internal static class Recordings
{
    private const int DigitsOfHash = 16;

    /// <summary>"x.sigmf" also stands for the pair of files x.sigmf-meta and x.sigmf-data.</summary>
    public static CapturedSignal Open(Bench bench, string name)
    {
        string path = Path.Combine(bench.Scenario.File.Folder, name);
        bool isPair = !File.Exists(path) && path.EndsWith(".sigmf", StringComparison.Ordinal) && File.Exists($"{path}-meta");
        var capture = CaptureFile.Open(isPair ? $"{path}-meta" : path, new CaptureOptions { Complex = true });
        Guard.That(
            capture.SampleRateHz is not null,
            $"{path} does not state its sample rate; use SigMF or WAV, or a name like x_250k.cu8");
        if (capture.Warnings.FirstOrDefault(warning => warning.SamplesLost) is { } damage)
        {
            throw new InputException($"{path}: {damage.Text}");
        }

        return capture;
    }

    /// <summary>Its name, and the start of the SHA-256 of its samples as 32-bit floats.</summary>
    public static string Describe(string name, CapturedSignal capture)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var block in capture.Blocks)
        {
            hash.AppendData(MemoryMarshal.AsBytes(block.Span));
        }

        return $"\"{name}\" (samples {Convert.ToHexStringLower(hash.GetHashAndReset())[..DigitsOfHash]})";
    }
}
