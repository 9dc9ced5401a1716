using System.Text.Json.Nodes;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.MultiresQam;

/// <summary>The cellular system of the eighth embodiment: a call near the base takes more points and a shorter slot.</summary>
internal static class SlotPlanner
{
    private const int FrameSymbols = 1710, BitsPerCall = 324, GuardSymbols = 9;

    private static readonly (int Order, double LeastCnDb)[] Modes = [(64, 23), (16, 17), (4, 10)];

    public static JsonNode Plan(Message request, bool uplink)
    {
        JsonArray slots = [];
        int start = 0;
        foreach (var call in request["calls"].Items())
        {
            double cnDb = call["cn"].Number();
            int capability = call["maxM"].Integer(4, 256);
            int most = !call["saver"].IsNull && call["saver"].Flag() && uplink ? 4 : capability;
            int order = Modes.FirstOrDefault(mode => mode.Order <= most && cnDb >= mode.LeastCnDb).Order;
            int length = order == 0 ? 0 : (BitsPerCall / int.Log2(order)) + GuardSymbols;
            if (order == 0 || start + length > FrameSymbols)
            {
                slots.Add((JsonNode)"refused");
                continue;
            }

            slots.Add(new JsonObject { ["m"] = order, ["start"] = start, ["length"] = length });
            start += length;
        }

        return new JsonObject { ["slots"] = slots };
    }
}
