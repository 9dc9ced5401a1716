using System.Globalization;
using System.Text.RegularExpressions;

namespace TestBench.Engine.SignalFiles;

/// <summary>What recording programs put into a file's name.</summary>
internal sealed partial record CaptureName(double? CentreHz, double? SampleRateHz, string? Format = null)
{
    private const double Rtl433DefaultRateHz = 250_000;

    public static CaptureName Parse(string path)
    {
        string name = Path.GetFileNameWithoutExtension(path);
        if (Gqrx().Match(name) is { Success: true } gqrx)
        {
            return new CaptureName(Number(gqrx.Groups["centre"]), Number(gqrx.Groups["rate"]), "cf32");
        }

        // rtl_433's rule, which SDR++ and URH names also fit: a bare M is a frequency and a bare k a rate.
        double? centreHz = null, rateHz = null;
        foreach (Match tag in Tag().Matches(name))
        {
            string prefix = tag.Groups["prefix"].Value.ToUpperInvariant(), unit = tag.Groups["unit"].Value.ToUpperInvariant();
            double value = Number(tag.Groups["number"]) * prefix switch { "K" => 1e3, "M" => 1e6, "G" => 1e9, _ => 1 };
            if (unit == "HZ" || (unit, prefix) is ("", "M"))
            {
                centreHz ??= value;
            }
            else if (value > 0 && (unit == "SPS" || (unit, prefix) is ("", "K")))
            {
                rateHz = value;
            }
        }

        return new CaptureName(centreHz, rateHz ?? (Rtl433Grab().IsMatch(name) ? Rtl433DefaultRateHz : null));
    }

    private static double Number(Group digits) => double.Parse(digits.Value.Replace(',', '.'), CultureInfo.InvariantCulture);

    [GeneratedRegex("gqrx_[0-9]{8}_[0-9]{6}_(?<centre>[0-9]{1,12})_(?<rate>[1-9][0-9]{0,11})_fc$")]
    private static partial Regex Gqrx();

    [GeneratedRegex("(?<![a-z0-9.,])(?<number>[0-9]{1,12}([.,][0-9]+)?)(?<prefix>[kMG]?)(?<unit>Hz|sps|)(?![a-z0-9])",
        RegexOptions.IgnoreCase)]
    private static partial Regex Tag();

    [GeneratedRegex("^g[0-9]{3,}_[0-9.]+M$")]
    private static partial Regex Rtl433Grab();
}
