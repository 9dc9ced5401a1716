namespace TestBench.Engine.SignalFiles.Containers;

/// <summary>
/// Samples in a MATLAB 5 file. Keysight's analyzers save them as <c>Y</c> beside <c>XDelta</c> and <c>InputCenter</c>, and
/// its oscilloscopes as a struct for each channel, with <c>Data</c> and <c>XInc</c>.
/// </summary>
internal static class MatReader
{
    private const int MostColumns = 64;
    private const int FrequencyDomain = 1;

    // A shorter vector is a setting, such as a pair of limits.
    private const int FewestSamples = 8;

    public static CapturedSignal Open(FileSource source, CaptureOptions options)
    {
        var arrays = MatFile.Read(source);
        var channels = arrays.Where(array => array.Length >= FewestSamples).SelectMany(Channels).ToList();
        if (channels.Count == 0)
        {
            throw source.Refusal($"it holds no numeric vector of at least {FewestSamples} samples");
        }

        double? Scalar(string name) => arrays.Find(array => array.Name == name)?.Value;
        if (Scalar("XDomain") == FrequencyDomain)
        {
            throw source.Refusal("it holds a spectrum (XDomain is 1); save the time record");
        }

        IEnumerable<ReadOnlyMemory<float>> Read(int[] columns) =>
            PlanarSamples.Read(source.Name, [.. columns.SelectMany(column => channels[column].Planes)]);
        var table = new SampleTable(source.Name, "MATLAB", channels.Count, Read)
        {
            Names = channels.ConvertAll(channel => channel.Name),
            IsComplex = column => channels[column].Planes.Length == 2,
            Pairing = channels[0].Array == channels[^1].Array ? Pairing.Unstated : Pairing.Separate,
        };
        bool isKeysight = Scalar("XDelta") is not null && table.Names.Contains("Y");
        var capture = table.Pick(isKeysight ? options with { Channel = options.Channel ?? ChannelChoice.Parse("Y") } : options);

        // A struct's settings belong to its own samples.
        string chosen = channels[capture.Columns[0]].Array;
        string owner = chosen[..(chosen.LastIndexOf('.') + 1)];
        double? Setting(params string[] names) => names.Select(name => Scalar(owner + name) ?? Scalar(name))
            .FirstOrDefault(value => value is > 1e-18 and < 1e15);
        return capture with
        {
            Format = $"MATLAB {string.Join(" and ", capture.Columns.Select(column => channels[column].Name))}",
            SampleRateHz = 1 / Setting("XDelta", "XInc") ?? Setting("fs", "Fs", "FS", "sampleRate", "SampleRate", "sample_rate"),
            CentreHz = capture.IsComplex ? Setting("InputCenter") : null,
        };
    }

    // MATLAB stores column after column.
    private static IEnumerable<Channel> Channels(MatArray array)
    {
        if (array.Rows == 1 || array.Rows == array.Length)
        {
            return [new Channel(array.Name, array.Name, array.Planes(0, array.Length))];
        }

        long columns = array.Length / array.Rows;
        return columns > MostColumns || columns > array.Rows
            ? []
            : Enumerable.Range(0, (int)columns).Select(column =>
                new Channel($"{array.Name}, column {column + 1}", array.Name, array.Planes(column * array.Rows, array.Rows)));
    }

    /// <param name="Planes">The real part, and the imaginary part if there is one.</param>
    private sealed record Channel(string Name, string Array, SamplePlane[] Planes);
}
