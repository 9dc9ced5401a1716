using TestBench.Engine.Text;

namespace TestBench.StepDefinitions.Suites.BleRfphy;

/// <summary>The wanted signal over the interferer (C/I) that a receiver must bear. A step is the bit rate in MHz.</summary>
internal sealed record InterferenceRatios(IReadOnlyDictionary<string, double> DbByPlace) : IFact
{
    public const string PlaceColumn = "interferer";
    public const string RatioColumn = "C/I (dB)";

    private const string OnImage = "on the declared image";
    private const string BesideImage = "1 step from the image";

    private static readonly string[] ByDistance = ["on the channel", "1 step away", "2 steps away", "further away"];

    public static string WhenMissing => "no Given step has said how strong the interferer is at each distance";

    public static InterferenceRatios Read(Table table)
    {
        string[] places = [.. ByDistance, OnImage, BesideImage];
        string[] given = [.. table.Rows.Select(row => row.Cell(PlaceColumn))];
        if (given.Except(places).FirstOrDefault() is { } unknown)
        {
            throw new InputException(Spelling.Unknown("place", unknown, places));
        }

        Guard.That(given.Order().SequenceEqual(places.Order()), $"give one row for each of: {string.Join(", ", places)}");
        return new InterferenceRatios(table.Rows.ToDictionary(row => row.Cell(PlaceColumn), row => row.Number(RatioColumn)));
    }

    /// <summary>Where two rows name the same frequency, the easier one holds.</summary>
    public double DbAt(int offsetMHz, int imageMHz, int stepMHz)
    {
        double byDistanceDb = DbByPlace[ByDistance[Math.Min(Math.Abs(offsetMHz) / stepMHz, ByDistance.Length - 1)]];
        int fromImageMHz = Math.Abs(offsetMHz - imageMHz);
        if (imageMHz == 0 || (fromImageMHz != 0 && fromImageMHz != stepMHz))
        {
            return byDistanceDb;
        }

        return Math.Max(byDistanceDb, DbByPlace[fromImageMHz == 0 ? OnImage : BesideImage]);
    }
}
