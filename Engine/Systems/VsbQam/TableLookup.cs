using System.Text.Json.Nodes;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.VsbQam;

/// <summary>The messages of <c>vsb-qam/lookup</c>, which reads the decoder's memories one address at a time.</summary>
internal static class TableLookup
{
    /// <summary>The largest level that 16-QAM arrives at.</summary>
    public const int PeakLevel = 6;

    public static JsonArray ToJson(Pair pair) => Message.List([pair.Own, pair.Next]);

    /// <summary>{"rail", "level", "prev"} to {"pairs"}.</summary>
    public static JsonObject Estimate(DecoderTables tables, Message address)
    {
        var rail = address["rail"].OneOf<Rail>();
        var readings = tables.Estimate(rail, address["level"].Integer(-PeakLevel, PeakLevel), Value(address["prev"]));
        return new JsonObject { ["pairs"] = Message.List(new[] { readings.Low, readings.High }.Distinct().Select(ToJson)) };
    }

    /// <summary>{"pairs", "now"} to {"pair"}.</summary>
    public static JsonObject Correct(DecoderTables tables, Message address)
    {
        Pair[] held = [.. OneOrTwo(address["pairs"]).Select(pair => new Pair(Value(pair[0]), Value(pair[1])))];
        int[] now = [.. OneOrTwo(address["now"]).Select(value => Value(value)).Order()];
        return new JsonObject { ["pair"] = ToJson(tables.Correct(new Readings(held[0], held[^1]), now[0], now[^1])) };
    }

    /// <summary>An i or a q.</summary>
    public static int Value(Message value, int peak = 3)
    {
        int number = value.Integer(-peak, peak);
        if (int.IsEvenInteger(number))
        {
            throw value.Mismatch("odd");
        }

        return number;
    }

    private static Message[] OneOrTwo(Message list)
    {
        var items = list.Items();
        if (items.Length is not (1 or 2))
        {
            throw list.Mismatch("a list of one or two");
        }

        return items;
    }
}
