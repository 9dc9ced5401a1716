using System.Xml;

namespace TestBench.Engine.SignalFiles.Containers;

/// <summary>The .iq.tar of Rohde &amp; Schwarz analyzers: a tar archive of an XML description and interleaved samples.</summary>
internal static class IqTarReader
{
    private const int MostChannels = 64;
    private const int LongestDescription = 16 << 20;

    private static readonly string[] Wanted =
        ["Samples", "Clock", "Format", "DataType", "ScalingFactor", "NumberOfChannels", "DataFilename", "CenterFrequency"];

    public static bool Recognises(FileSource source) => TarIndex.Recognises(source);

    public static CapturedSignal Open(FileSource source, CaptureOptions options)
    {
        var files = TarIndex.Read(source).Where(file => !Path.GetFileName(file.Key).StartsWith("._", StringComparison.Ordinal))
            .ToList();
        if (files.FindAll(file => file.Key.EndsWith(".xml", StringComparison.OrdinalIgnoreCase)) is not [var description])
        {
            throw source.Refusal("it is a tar archive, but neither SigMF nor an R&S .iq.tar with one XML file; unpack it first");
        }

        var xml = description.Value;
        var fields = ReadFields(xml);
        string Required(string name) => fields.GetValueOrDefault(name) ?? throw xml.Refusal($"it has no {name}");
        double? Optional(string name) => fields.TryGetValue(name, out string? text) ? xml.Positive(name, text) : null;

        string dataName = Required("DataFilename");
        var data = files.Find(file => Path.GetFileName(file.Key) == dataName).Value
            ?? throw source.Refusal($"the archive lacks its samples, {dataName}");
        double channels = Optional("NumberOfChannels") ?? 1;
        if (channels > MostChannels || !double.IsInteger(channels))
        {
            throw xml.Refusal($"NumberOfChannels is {channels}, and must be a whole number up to {MostChannels}");
        }

        string layout = Required("Format");
        var format = FormatOf(xml, layout, Required("DataType"));
        long claimedBytes = long.CreateSaturating(
            Math.Floor(xml.Positive("Samples", Required("Samples"))) * channels * format.Rails * format.ValueBytes);
        data = data.Part(0, Math.Min(data.Length, claimedBytes));
        var capture = BinarySamples.Open(source.Name, [data], format, (int)channels, options).Promised(claimedBytes, data.Length);
        capture = layout == "polar" ? capture.Mapped(FromPolar) : capture;

        // The factor turns stored numbers into volts, and integers have been scaled to ±1 already.
        double storedPerUnit = format.Type == NumberType.Float ? 1 : Math.ScaleB(1, format.Bits - 1);
        double voltsPerUnit = Optional("ScalingFactor") * storedPerUnit ?? 1;
        return capture.Scaled((float)voltsPerUnit) with
        {
            Format = $"R&S iq.tar {capture.Format}",
            SampleRateHz = xml.Positive("Clock", Required("Clock")),
            CentreHz = FileSource.TryPositive(fields.GetValueOrDefault("CenterFrequency")),
        };
    }

    private static SampleFormat FormatOf(FileSource xml, string layout, string type)
    {
        if (layout is not ("complex" or "real" or "polar"))
        {
            throw xml.Refusal($"its Format is '{layout}', and must be complex, real or polar");
        }

        bool complex = layout != "real";
        return (type, layout) switch
        {
            ("float32", _) => new SampleFormat(complex, NumberType.Float, 32),
            ("float64", _) => new SampleFormat(complex, NumberType.Float, 64),
            ("int8", not "polar") => new SampleFormat(complex, NumberType.Signed, 8),
            ("int16", not "polar") => new SampleFormat(complex, NumberType.Signed, 16),
            ("int32", not "polar") => new SampleFormat(complex, NumberType.Signed, 32),
            _ => throw xml.Refusal($"the DataType '{type}' is not one that {layout} samples may have"),
        };
    }

    private static void FromPolar(ReadOnlySpan<float> magnitudesAndRadians, Span<float> values)
    {
        for (int n = 0; n < values.Length; n += 2)
        {
            var (sin, cos) = MathF.SinCos(magnitudesAndRadians[n + 1]);
            values[n] = magnitudesAndRadians[n] * cos;
            values[n + 1] = magnitudesAndRadians[n] * sin;
        }
    }

    // The description's own fields are the root's children. The centre lies deeper, among the instrument's data.
    private static Dictionary<string, string> ReadFields(FileSource xml)
    {
        var fields = new Dictionary<string, string>();
        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Prohibit,
            MaxCharactersInDocument = LongestDescription,
        };
        try
        {
            using var stream = xml.Open();
            using var reader = XmlReader.Create(stream, settings);
            string? field = null;
            while (reader.Read())
            {
                if (reader.NodeType == XmlNodeType.Element)
                {
                    bool inPlace = reader.Depth == 1 || reader.LocalName == "CenterFrequency";
                    field = inPlace && Wanted.Contains(reader.LocalName) ? reader.LocalName : null;
                }
                else if (reader.NodeType == XmlNodeType.Text && field is not null)
                {
                    fields.TryAdd(field, reader.Value.Trim());
                }
            }
        }
        catch (XmlException e)
        {
            throw new InputException($"{xml.Name}: not valid XML: {e.Message}", e);
        }

        return fields;
    }
}
