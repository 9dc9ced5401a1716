using System.Text.Json.Nodes;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.MultiresQam;

/// <summary>The cellular system of the eighth embodiment: a call near the base takes more points and a shorter slot.</summary>
internal static class SlotPlanner
{
    private const int FrameSymbols = 1710;
    private const int BitsPerCall = 324;
    private const int GuardSymbols = 9;
    private const int BatterySaverOrder = 4;

    private static readonly (int Order, double LeastCnDb)[] Modes = [(64, 23), (16, 17), (4, 10)];

    public static JsonNode Plan(Message request, LinkDirection link)
    {
        JsonArray slots = [];
        int start = 0;
        foreach (var call in request["calls"].Items())
        {
            int order = OrderFor(call, link);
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

    // 0 where the call is too weak for any mode.
    private static int OrderFor(Message call, LinkDirection link)
    {
        double cnDb = call["cn"].Number();
        int capability = call["maxM"].Integer(4, 256);
        bool savesBattery = !call["saver"].IsNull && call["saver"].Flag();
        int most = savesBattery && link == LinkDirection.Up ? BatterySaverOrder : capability;
        return Modes.FirstOrDefault(mode => mode.Order <= most && cnDb >= mode.LeastCnDb).Order;
    }
}
