using System.Text.Json.Nodes;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.PmpAccess;

/// <summary>A place on the map, in km.</summary>
internal readonly record struct Place(double X, double Y)
{
    public static Place Read(Message entry) => new(entry["x"].Number(), entry["y"].Number());

    public double KmTo(Place other) => double.Hypot(other.X - X, other.Y - Y);

    public double RadiansTo(Place other) => Math.Atan2(other.Y - Y, other.X - X);
}

/// <param name="Sector">1 to 4, facing 0°, 90°, 180° and 270° from +x towards +y.</param>
internal sealed record Terminal(int Id, Place Place, int Site, int Sector)
{
    public JsonObject ToJson() => new() { ["id"] = Id, ["x"] = Place.X, ["y"] = Place.Y, ["site"] = Site, ["sector"] = Sector };
}

/// <summary>Plans each terminal's link from the geometry alone. Power is set per hertz, so no link depends on another.</summary>
internal sealed record Planner
{
    public const double BaseDensityDbmPerHz = -60;

    /// <summary>[0046]: the density at which QPSK 1/2 is to reach its base.</summary>
    public const double ArrivalDbmPerHz = -140;

    private const int Sectors = 4;

    public Selector Selector { get; init; } = new();

    /// <summary>The total of the interfering powers.</summary>
    public Func<IEnumerable<double>, double> Interference { get; init; } = Enumerable.Sum;

    public Func<LinkType, double> ExtraDensityDb { get; init; } = type => type.ExtraDensityDb;

    /// <param name="polarizations">H or V for each sector of every site.</param>
    public JsonObject Plan(Place[] sites, Terminal terminal, string polarizations, double marginDb)
    {
        double Loss(int site, int sector) => LossDb(terminal.Place, sites[terminal.Site], sites[site], sector)
            + (polarizations[sector - 1] == polarizations[terminal.Sector - 1] ? 0 : 30);

        double own = Loss(terminal.Site, terminal.Sector);
        double[] others =
        [
            .. from site in Enumerable.Range(0, sites.Length)
               from sector in Enumerable.Range(1, Sectors)
               where (site, sector) != (terminal.Site, terminal.Sector)
               select Loss(site, sector),
        ];
        double ratio = -own - Decibels.FromPower(Interference(others.Select(loss => Decibels.ToPower(-loss))));
        double leak = ArrivalDbmPerHz + own - others.Min();
        var selection = Selector.Select(terminal.Place.KmTo(sites[terminal.Site]), ratio, leak, marginDb);
        var link = selection.ToJson();
        (link["id"], link["ci"], link["leak"]) = (terminal.Id, ratio, leak);
        link["density"] = selection.Type is { } type ? ArrivalDbmPerHz + own + ExtraDensityDb(type) : null;
        return link;
    }

    /// <summary>Free space, scaled to the printed levels: 70 dB at 10 km.</summary>
    public static double PathLossDb(double km) => 70 + Decibels.FromAmplitude(km / 10);

    // The terminal's 8° beam points at its own site. A sector is flat over ±45°, and falls 1 dB a degree beyond.
    private static double LossDb(Place terminal, Place ownSite, Place site, int sector)
    {
        double offBeam = DegreesApart(terminal.RadiansTo(site), terminal.RadiansTo(ownSite));
        double offSector = DegreesApart(site.RadiansTo(terminal), (sector - 1) * Math.Tau / Sectors);
        return PathLossDb(terminal.KmTo(site)) + Math.Min(12 * Math.Pow(offBeam / 8, 2), 30) + Math.Clamp(offSector - 45, 0, 30);
    }

    private static double DegreesApart(double a, double b) => double.RadiansToDegrees(Math.Abs(Phase.Wrap(a - b)));
}
