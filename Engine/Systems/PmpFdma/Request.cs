using System.Text.Json.Nodes;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.PmpFdma;

/// <summary>What a subscriber asks for.</summary>
/// <param name="Modulation">As the subscriber names it, which may be a name that the station does not know.</param>
internal sealed record Request(int Id, double RateKbps, string Modulation, double Km)
{
    public const int RateStepKbps = 64;

    private const int MostRateKbps = 8192;
    private const double NearestKm = 0.5;
    private const double FarthestKm = 5;

    public bool IsValid =>
        FdmaChannel.Modulations.ContainsKey(Modulation)
        && RateKbps is >= RateStepKbps and <= MostRateKbps
        && RateKbps % RateStepKbps == 0
        && Km is >= NearestKm and <= FarthestKm;

    /// <summary>Of a valid request.</summary>
    public double SymbolRateKbd => RateKbps / FdmaChannel.Modulations[Modulation].BitsPerSymbol;

    public static Request[] ReadAll(Message list) => Array.ConvertAll(list.Items(), Read);

    public JsonObject ToJson() => new() { ["id"] = Id, ["rate"] = RateKbps, ["modulation"] = Modulation, ["km"] = Km };

    private static Request Read(Message entry) =>
        new(entry["id"].Integer(), entry["rate"].Number(), entry["modulation"].Text(), entry["km"].Number());
}
