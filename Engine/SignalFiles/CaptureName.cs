using System.Globalization;
using System.Text.RegularExpressions;

namespace TestBench.Engine.SignalFiles;

/// <summary>What recording programs put into a file's name.</summary>
internal sealed partial record CaptureName(double? CentreHz, double? SampleRateHz, string? Format = null)
{
    private const double Rtl433DefaultRateHz = 250_000;
    private const string Number = "(?<number>[0-9]{1,12}([.,][0-9]+)?)";

    /// <summary>Whether a program's name for the file says that its two channels are I and Q, or audio.</summary>
    public Pairing Pairing { get; init; }

    /// <summary>Whether rtl_433 named the file. Only then is <c>.data</c> known to be cu8.</summary>
    public bool IsRtl433 { get; init; }

    /// <summary>What is certain: a known program's name, or a rate with its unit that can be read in one way only.</summary>
    public static CaptureName Certain(string path) => OfKnownProgram(path) ?? OfUnits(Path.GetFileNameWithoutExtension(path));

    /// <summary>
    /// The same, and failing that rtl_433's rule for any name: a bare M is a frequency and a bare k a rate. This is for the
    /// recordings of a rig and for golden vectors, whose names are the only place to state either.
    /// </summary>
    public static CaptureName Declared(string path)
    {
        if (OfKnownProgram(path) is { } known)
        {
            return known;
        }

        var tags = Tags(Path.GetFileNameWithoutExtension(path));
        return new CaptureName(
            tags.Find(tag => tag.Unit == "HZ" || tag is { Unit: "", Prefix: "M" })?.Value,
            tags.FindLast(tag => tag.Value > 0 && (tag.Unit == "SPS" || tag is { Unit: "", Prefix: "K" }))?.Value);
    }

    private static CaptureName? OfKnownProgram(string path)
    {
        string name = Path.GetFileNameWithoutExtension(path);
        if (Gqrx().Match(name) is { Success: true } gqrx)
        {
            double? rateHz = Value(gqrx, "rate");
            return new CaptureName(Value(gqrx, "centre"), rateHz, rateHz is null ? null : "cf32")
            {
                Pairing = rateHz is null ? Pairing.Separate : Pairing.IAndQ,
            };
        }

        if (Urh().Match(name) is { Success: true } urh)
        {
            return new CaptureName(Value(urh, "centre"), Value(urh, "rate")) { Pairing = Pairing.IAndQ };
        }

        if (SatDump().Match(Path.GetFileName(path)) is { Success: true } satDump)
        {
            // Its .s16 and .f32 hold IQ, where everyone else's hold real samples.
            string? format = satDump.Groups["type"].Success ? $"c{satDump.Groups["type"].Value}" : null;
            return new CaptureName(Value(satDump, "centre"), Value(satDump, "rate"), format) { Pairing = Pairing.IAndQ };
        }

        if (WavRecorder().Match(name) is { Success: true } wav)
        {
            var pairing = wav.Groups["audio"].Success ? Pairing.Separate : Pairing.IAndQ;
            return new CaptureName(Value(wav, "centre"), null) { Pairing = pairing };
        }

        if (Rtl433().Match(name) is { Success: true } rtl433)
        {
            return new CaptureName(Value(rtl433, "centre"), Value(rtl433, "rate") ?? Rtl433DefaultRateHz) { IsRtl433 = true };
        }

        return null;
    }

    // A bare "10k" or "2MHz" may as well be a symbol rate or a bandwidth, and "2_4MSps" may be 2.4 or 4.
    private static CaptureName OfUnits(string name)
    {
        var tags = Tags(name);

        // "4sps" counts samples a symbol.
        const double LowestRateHz = 1000;
        if (tags.FindAll(tag => tag.Unit == "SPS") is not [{ Value: >= LowestRateHz, MayBeFraction: false } rate])
        {
            return new CaptureName(null, null) { IsRtl433 = OldRtl433().IsMatch(name) };
        }

        var frequencies = tags.FindAll(tag => tag.Unit == "HZ");
        double? centreHz = frequencies is [{ MayBeFraction: false } only] ? only.Value : null;
        return new CaptureName(centreHz, rate.Value);
    }

    private static List<Tag> Tags(string name) =>
    [
        .. AnyTag().Matches(name).Select(match => new Tag(
            Scaled(match.Groups["number"].Value + match.Groups["prefix"].Value),
            match.Groups["prefix"].Value.ToUpperInvariant(),
            match.Groups["unit"].Value.ToUpperInvariant(),
            MayBeFraction: match.Groups["prefix"].Length > 0 && WholePart().IsMatch(name.AsSpan(0, match.Index)))),
    ];

    private static double? Value(Match match, string group) =>
        match.Groups[group].Success && Scaled(match.Groups[group].Value) is > 0 and double value ? value : null;

    private static double Scaled(string text)
    {
        string exponent = char.ToUpperInvariant(text[^1]) switch { 'K' => "e3", 'M' => "e6", 'G' => "e9", _ => "" };
        string digits = exponent.Length > 0 ? text[..^1] : text;
        return double.Parse(digits.Replace(',', '.').Replace('_', '.') + exponent, CultureInfo.InvariantCulture);
    }

    [GeneratedRegex("gqrx_[0-9]{8}_[0-9]{6}_(?<centre>[0-9]{1,12})(_(?<rate>[1-9][0-9]{0,11})_fc)?$")]
    private static partial Regex Gqrx();

    // URH writes an underscore for the decimal point: HackRF-20240131_120000-433_92MHz-2_048MSps-2MHz.
    [GeneratedRegex("-(?<centre>[0-9]{1,4}([_.,][0-9]{1,9})?[KMG]?)Hz-(?<rate>[0-9]{1,4}([_.,][0-9]{1,9})?[KMG]?)Sps")]
    private static partial Regex Urh();

    [GeneratedRegex(@"^[0-9]{4}-[-_.0-9]+_(?<rate>[0-9]{1,12})SPS_(?<centre>[0-9]{1,12})Hz\.((?<type>[su]8|s16|f32)$)?")]
    private static partial Regex SatDump();

    // SDR# and HDSDR end in what was recorded, and SDR++ starts with it.
    [GeneratedRegex("^(SDRSharp|HDSDR)_[0-9]{8}_[0-9]{6}Z_(?<centre>[0-9]{1,12}k?)Hz_(IQ|RF|(?<audio>AF))"
        + "|^(baseband|(?<audio>audio))_(?<centre>[0-9]{1,12})Hz_[0-9]{2}-[0-9]{2}-[0-9]{2}_")]
    private static partial Regex WavRecorder();

    [GeneratedRegex(@"(^|_)(?<centre>[0-9]{2,4}(\.[0-9]{1,9})?M)_(?<rate>[0-9]{3,5}(\.[0-9]{1,9})?k)$"
        + @"|^g[0-9]{3,}_(?<centre>[0-9]{1,4}(\.[0-9]{1,9})?M)$")]
    private static partial Regex Rtl433();

    [GeneratedRegex("^g(file)?[0-9]{3,}$")]
    private static partial Regex OldRtl433();

    [GeneratedRegex("(?<![a-z0-9.,])" + Number + "(?<prefix>[kMG]?)(?<unit>Hz|sps|)(?![a-z0-9])", RegexOptions.IgnoreCase)]
    private static partial Regex AnyTag();

    [GeneratedRegex("(?<![a-z0-9])[0-9]{1,4}_$", RegexOptions.IgnoreCase)]
    private static partial Regex WholePart();

    private sealed record Tag(double Value, string Prefix, string Unit, bool MayBeFraction);
}
