using System.Numerics;
using System.Text.RegularExpressions;

namespace TestBench.Engine.SignalFiles.Tables;

/// <summary>Samples as a table of text, one row a sample: which columns are an axis, which a signal, and at what rate.</summary>
internal static partial class TextSamples
{
    public static CapturedSignal Open(FileSource source, CaptureOptions options)
    {
        if (PrintedArray.Recognises(source))
        {
            return PrintedArray.Open(source, options);
        }

        var text = new TextTable(source, options);
        var heading = text.Heading;
        int[] axes = Axes(text, options);
        int[] signals = [.. Enumerable.Range(0, text.Width).Except(axes).Where(text.HoldsValues)];
        if (signals.Length == 0)
        {
            throw source.Refusal("it holds times, and no samples beside them");
        }

        string[] names = heading.Names.Count == 0 ? [] : Array.ConvertAll(signals, column => heading.Names[column]);
        var table = new SampleTable(
            source.Name, "text", signals.Length, columns => Blocks(text, Array.ConvertAll(columns, column => signals[column])))
        {
            Names = names,
            IsComplex = column => text.IsComplex(signals[column]),
            Pairing = heading.SaysIq ? Pairing.IAndQ
                : RohdeSchwarzExport.Is(source) || names.Any(ProbeName().IsMatch) ? Pairing.Separate
                : Pairing.Unstated,
        };
        return WithRate(table.Pick(options), text, axes, source) with { CentreHz = heading.CentreHz };
    }

    private static int[] Axes(TextTable text, CaptureOptions options)
    {
        int[] timed = text.Width == 1 ? [] : text.Heading.TimeColumns;

        // In a file of two columns that is said to be IQ, a short ramp is more likely a test vector than an axis.
        int fewestRows = text.Width == 2 && options.Complex == true ? 100 : 8;
        bool hasRoom = text.Width > timed.Length + 1 && !timed.Contains(0);
        return hasRoom && TableAxis.Climbs(text, 0, fewestRows) ? [.. timed, 0] : timed;
    }

    private static CapturedSignal WithRate(CapturedSignal capture, TextTable text, int[] axes, FileSource source)
    {
        double? statedHz = text.Heading.SampleRateHz ?? RohdeSchwarzExport.SampleRateHz(source);
        var axis = axes.Length > 0 ? TableAxis.Fit(text, axes[0]) : null;
        double? secondsPerUnit = text.Heading.SecondsPerUnit ?? (RohdeSchwarzExport.Is(source) ? 1 : null);
        if (axis is null || secondsPerUnit is null || (text.Heading.TimeColumns.Length == 0 && axis.IsIndex))
        {
            return capture with { SampleRateHz = statedHz };
        }

        // A stated rate is the exact one, unless the rows were thinned or resampled for the export.
        const double StatedRoundingPpm = 1000;
        double rateHz = 1 / (axis.Step * secondsPerUnit.Value);
        double differencePpm = 1e6 * Math.Abs((statedHz / rateHz) - 1 ?? double.PositiveInfinity);
        if (differencePpm <= axis.UncertaintyPpm)
        {
            return capture with { SampleRateHz = statedHz };
        }

        capture = capture with { SampleRateHz = rateHz, RateUncertaintyPpm = axis.UncertaintyPpm };
        return statedHz is not null && differencePpm > StatedRoundingPpm
            ? capture.Warned($"its heading gives a rate of {statedHz:G9} Hz, and its times give {rateHz:G9} Hz, which is used")
            : capture;
    }

    private static IEnumerable<ReadOnlyMemory<float>> Blocks(TextTable text, int[] columns) =>
        ComplexText.Blocks(Values(text, columns), text.IsComplex(columns[0]));

    // An oscilloscope leaves cells empty where the screen is wider than the record. Among the samples, that would be a gap.
    private static IEnumerable<Complex> Values(TextTable text, int[] columns)
    {
        bool started = false;
        TextRow? firstEmpty = null;
        foreach (var row in text.Rows())
        {
            if (columns.Any(column => row[column].Length == 0))
            {
                firstEmpty ??= started ? row : null;
                continue;
            }

            if (firstEmpty is not null)
            {
                throw text.Refusal(firstEmpty, "a sample is missing");
            }

            started = true;
            foreach (int column in columns)
            {
                yield return text.Value(row, column);
            }
        }

        if (!started)
        {
            throw text.Refusal(text.Rows().First(), "the column of samples is empty, here and in every later row");
        }
    }

    [GeneratedRegex(@"^(ch(an(nel)?)?|c|volt(age)?|math|ref)[ _]*([0-9A-D]|$|[(\[])|^[1-8]$", RegexOptions.IgnoreCase)]
    private static partial Regex ProbeName();
}
