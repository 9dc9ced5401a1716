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
internal class Planner
{
    public const double BaseDensityDbmPerHz = -60;

    /// <summary>[0046]: the density at which QPSK 1/2 is to reach its base.</summary>
    public const double ArrivalDbmPerHz = -140;

    public const int Sectors = 4;

    private const double CrossPolarLossDb = 30;

    // The printed levels imply 70 dB of free-space loss at 10 km.
    private const double ReferenceLossDb = 70;
    private const double ReferenceKm = 10;

    // The terminal's beam is a parabola in dB, 3 dB down at half its width. No antenna falls below its side lobes.
    private const double BeamWidthDegrees = 8;
    private const double LossAtBeamWidthDb = 12;
    private const double SectorEdgeDegrees = 45;
    private const double SideLobeLossDb = 30;

    public Selector Selector { get; init; } = new();

    public static double PathLossDb(double km) => ReferenceLossDb + Decibels.FromAmplitude(km / ReferenceKm);

    /// <param name="polarizations">H or V for each sector of every site.</param>
    public JsonObject Plan(Place[] sites, Terminal terminal, string polarizations, double marginDb)
    {
        double LossToDb(int site, int sector)
        {
            bool isCrossPolar = polarizations[sector - 1] != polarizations[terminal.Sector - 1];
            return LossDb(terminal.Place, sites[terminal.Site], sites[site], sector) + (isCrossPolar ? CrossPolarLossDb : 0);
        }

        double ownLossDb = LossToDb(terminal.Site, terminal.Sector);
        double[] otherLossesDb =
        [
            .. from site in Enumerable.Range(0, sites.Length)
               from sector in Enumerable.Range(1, Sectors)
               where site != terminal.Site || sector != terminal.Sector
               select LossToDb(site, sector),
        ];
        double carrierToInterferenceDb = -ownLossDb - InterferenceDb(otherLossesDb);
        double leakDbmPerHz = ArrivalDbmPerHz + ownLossDb - otherLossesDb.Min();
        double km = terminal.Place.KmTo(sites[terminal.Site]);
        var selection = Selector.Select(km, carrierToInterferenceDb, leakDbmPerHz, marginDb);

        var link = selection.ToJson();
        link["id"] = terminal.Id;
        link["ci"] = carrierToInterferenceDb;
        link["leak"] = leakDbmPerHz;
        link["density"] = selection.Type is { } type ? DensityDbmPerHz(type, ownLossDb) : null;
        return link;
    }

    /// <summary>What arrives from all these sectors together, over what each of them sends.</summary>
    protected virtual double InterferenceDb(double[] lossesDb) =>
        Decibels.FromPower(lossesDb.Sum(lossDb => Decibels.ToPower(-lossDb)));

    /// <summary>The density at which a terminal must send.</summary>
    protected virtual double DensityDbmPerHz(LinkType type, double lossDb) => ArrivalDbmPerHz + lossDb + type.ExtraDensityDb;

    // The terminal's beam points at its own site. A sector is flat up to its edge, and falls 1 dB a degree beyond.
    private static double LossDb(Place terminal, Place ownSite, Place site, int sector)
    {
        double offBeamDegrees = DegreesApart(terminal.RadiansTo(site), terminal.RadiansTo(ownSite));
        double offSectorDegrees = DegreesApart(site.RadiansTo(terminal), (sector - 1) * Math.Tau / Sectors);
        double beamLossDb = Math.Min(LossAtBeamWidthDb * Math.Pow(offBeamDegrees / BeamWidthDegrees, 2), SideLobeLossDb);
        double sectorLossDb = Math.Clamp(offSectorDegrees - SectorEdgeDegrees, 0, SideLobeLossDb);
        return PathLossDb(terminal.KmTo(site)) + beamLossDb + sectorLossDb;
    }

    private static double DegreesApart(double a, double b) => double.RadiansToDegrees(Math.Abs(Phase.Wrap(a - b)));
}
