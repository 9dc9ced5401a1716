using System.Globalization;

namespace TestBench.Drivers.Rigs;

/// <summary>The rig's <c>certificate</c> section: how results are decided, approved, signed and backed by evidence.</summary>
internal sealed class CertificateSettings
{
    private static readonly RigKey[] Printed =
    [
        new("approver", "Who authorises the report."),
        new("conditions", "The test conditions, such as temperature and supply voltage."),
        new("deviations", "Deviations from the method."),
        new("sampling", "How the item was chosen."),
        new("replaces", "The number of the report that this one replaces, and what changed."),
    ];

    private static readonly RigKey Rule =
        new("decisionRule", "The decision rule of ILAC G8. Default: four-way.")
        {
            Choices = ["four-way", "guard-band", "simple"],
        };

    public CertificateSettings(RigValue? section)
    {
        section?.AllowKeys(Settings.Select(setting => setting.Key));
        Texts = Printed.Select(setting => section?[setting.Key]).OfType<RigValue>()
            .ToDictionary(text => text.Key, text => text.Text());
        DecisionRule = section?[Rule.Key]?.Choice(Rule.Choices) ?? Rule.Choices[0];
        GuardBand = section?["guardBand"]?.Quantity(0.1, 10, "U") ?? 1;
        SigningKey = section?["signingKey"]?.FullPath();
        EvidenceMebibytes = section?["evidenceMiB"]?.Integer(0, 1 << 20);
        if (DecisionRule == "simple" && section?["guardBand"] is { } band)
        {
            throw band.Error("simple acceptance has no guard band; remove 'guardBand' or choose another decisionRule");
        }
    }

    public static IReadOnlyList<RigKey> Settings { get; } =
    [
        .. Printed,
        Rule,
        new("guardBand", "The guard band as a multiple of the expanded uncertainty U. Default: 1."),
        new("signingKey", "A PEM file with the lab's private ECDSA or RSA key, which signs each run folder."),
        new("evidenceMiB", "The most that a run's captures may take. Default: 256."),
    ];

    /// <summary>What the certificate prints as given.</summary>
    public IReadOnlyDictionary<string, string> Texts { get; }

    /// <summary>four-way, guard-band or simple.</summary>
    public string DecisionRule { get; }

    public double GuardBand { get; }

    public string? SigningKey { get; }

    public int? EvidenceMebibytes { get; }
}

/// <summary>The <c>calibration</c> of one piece of equipment.</summary>
internal sealed record Calibration(DateOnly Due, DateOnly? Date, string? Certificate)
{
    public static IReadOnlyList<RigKey> Settings { get; } =
    [
        new("due", "The last day on which the calibration holds, as 2027-03-31.", Required: true),
        new("date", "The day of the calibration."),
        new("certificate", "The number of the calibration certificate."),
    ];

    public static Calibration Read(RigValue entry)
    {
        entry.AllowKeys(Settings.Select(setting => setting.Key));
        var calibration = new Calibration(
            Day(entry.Required("due")), entry["date"] is { } date ? Day(date) : null, entry["certificate"]?.Text());
        return calibration.Date > calibration.Due ? throw entry.Error("the calibration is due before its date") : calibration;
    }

    // 01/02/2027 is January in one lab and February in the next, so only the year-first forms are taken.
    private static DateOnly Day(RigValue value) => DateOnly.TryParseExact(
        value.Text().Trim(), ["yyyy-M-d", "yyyy/M/d"], CultureInfo.InvariantCulture, DateTimeStyles.None, out var day)
        ? day
        : throw value.Error($"'{value.Key}' must be a date written as year-month-day, such as 2027-03-31, not {value.Raw}");
}
