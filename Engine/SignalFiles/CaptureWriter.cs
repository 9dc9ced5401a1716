using System.Formats.Tar;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;
using TestBench.Engine.SignalFiles.Containers;

namespace TestBench.Engine.SignalFiles;

/// <summary>
/// Writes samples in the form that the file's extension names. WAV and SigMF hold 32-bit floats, so nothing is lost.
/// </summary>
internal static class CaptureWriter
{
    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true, NewLine = "\n" };

    public static void Write(string path, DataStream stream, double? centreHz = null)
    {
        var (values, rails, rateHz) = stream switch
        {
            IqStream iq => (Samples.Interleaved(iq.Samples).ToArray(), 2, iq.SampleRateHz),
            RealStream real => (real.Samples, 1, real.SampleRateHz),
            _ => throw new InputException($"{path}: this form holds samples, not {stream.Kind.Describe()}"),
        };
        switch (CaptureFile.FormatOf(path))
        {
            case "wav": Save(path, WavHeader(path, values.Length, rails, rateHz), StreamFile.Encode(stream)); break;
            case "sigmf": WriteSigMf(path, StreamFile.Encode(stream), rails, rateHz, centreHz); break;
            case "text": Save(path, AsText(values, rails)); break;
            case var name when SampleFormat.Parse(name ?? "f32") is { } raw: Save(path, AsRaw(path, values, raw)); break;
            default: throw new InputException($"{path}: this form is read and not written; use .sigmf, .wav, .csv or .cf32");
        }
    }

    /// <summary>A whole WAV file, for a program's standard input.</summary>
    public static byte[] Wav(RealStream audio) =>
        [.. WavHeader("the signal", audio.Length, 1, audio.SampleRateHz), .. StreamFile.Encode(audio)];

    private static void Save(string path, params byte[][] parts) =>
        OutputFile.Write(path, file => Array.ForEach(parts, part => file.Write(part)));

    private static byte[] AsRaw(string path, float[] values, SampleFormat format) =>
        format.FullScale is null || values.All(value => Math.Abs(value) <= 1.001)
            ? format.Encode(values)
            : throw new InputException(
                $"{path}: the samples reach {values.Max(Math.Abs):G3} and {format} clips at 1; use floating point");

    private static byte[] AsText(float[] values, int rails) =>
        Encoding.ASCII.GetBytes((rails == 2 ? "I,Q\n" : "") + string.Concat(
        values.Select((value, n) => value.ToString(CultureInfo.InvariantCulture) + (n % rails == rails - 1 ? "\n" : ","))));

    private static byte[] WavHeader(string path, int valueCount, int channels, double? rateHz)
    {
        if (rateHz is not (>= 1 and < 5e8) || !double.IsInteger(rateHz.Value))
        {
            throw new InputException(
                $"{path}: WAV needs a whole sample rate and these samples have {(object?)rateHz ?? "none"}; use SigMF");
        }

        using var memory = new MemoryStream();
        using var header = new BinaryWriter(memory);
        uint dataBytes = 4 * (uint)valueCount, rate = (uint)rateHz;
        header.Write("RIFF"u8);
        header.Write(50 + dataBytes);
        header.Write("WAVEfmt "u8);
        header.Write(18);
        header.Write((short)3); // IEEE floating point
        header.Write((short)channels);
        header.Write(rate);
        header.Write(rate * 4 * (uint)channels);
        header.Write((short)(4 * channels));
        header.Write((short)32);
        header.Write((short)0); // no extension
        header.Write("fact"u8); // required of every format but PCM
        header.Write(4);
        header.Write(valueCount / channels);
        header.Write("data"u8);
        header.Write(dataBytes);
        return memory.ToArray();
    }

    private static void WriteSigMf(string path, byte[] data, int rails, double? rateHz, double? centreHz)
    {
        var global = new JsonObject
        {
            ["core:datatype"] = rails == 2 ? "cf32_le" : "rf32_le",
            ["core:version"] = "1.2.0",
            ["core:recorder"] = "TestBench",
            ["core:sha512"] = Convert.ToHexStringLower(SHA512.HashData(data)),
        };
        var segment = new JsonObject { ["core:sample_start"] = 0 };
        if (rateHz is not null)
        {
            global["core:sample_rate"] = rateHz;
        }

        if (centreHz is not null)
        {
            segment["core:frequency"] = centreHz;
        }

        var root =
            new JsonObject { ["global"] = global, ["captures"] = new JsonArray(segment), ["annotations"] = new JsonArray() };
        (string Extension, byte[] Content)[] files =
            [(SigMfReader.DataExtension, data),
                (SigMfReader.MetaExtension, Encoding.UTF8.GetBytes(root.ToJsonString(Indented) + "\n"))];
        if (!path.EndsWith(".sigmf", StringComparison.OrdinalIgnoreCase))
        {
            Array.ForEach(files, file => Save(Path.ChangeExtension(path, file.Extension), file.Content));
            return;
        }

        string name = Path.GetFileNameWithoutExtension(path);
        OutputFile.Write(path, archive =>
        {
            using var tar = new TarWriter(archive, TarEntryFormat.Pax, leaveOpen: true);
            foreach (var (extension, content) in files)
            {
                tar.WriteEntry(new PaxTarEntry(TarEntryType.RegularFile,
                    $"{name}/{name}{extension}")
                { DataStream = new MemoryStream(content) });
            }
        });
    }
}
