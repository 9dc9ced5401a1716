using TestBench.Engine.Cards;

namespace TestBench.StepDefinitions.Suites.SmartCard;

/// <summary>Rules for an answer to reset that a reader need not mind in order to work with the card.</summary>
internal static class AtrRules
{
    private const byte ObjectsAndStatus = 0x00, ObjectsAlone = 0x80;
    private const int StatusBytes = 3;

    public static IEnumerable<string> OrderProblems(AnswerToReset atr)
    {
        if (atr.NamedProtocols is [AnswerToReset.GlobalBytes, ..])
        {
            yield return "TD1 names T=15";
        }

        if (!atr.NamedProtocols.Order().SequenceEqual(atr.NamedProtocols))
        {
            yield return $"the protocols stand in the order {string.Join(", ", atr.NamedProtocols)}";
        }
    }

    public static IEnumerable<string> ClassProblems(AnswerToReset atr) =>
        atr.SupplyClasses == 0 ? ["the class indicator names no class"] : [];

    public static IEnumerable<string> HistoryProblems(byte[] history) => history switch
    {
        [ObjectsAndStatus, ..] when history.Length <= StatusBytes => ["the three bytes of status are not there"],
        [ObjectsAndStatus, .. var rest] => CompactObjectProblems(rest[..^StatusBytes]),
        [ObjectsAlone, .. var rest] => CompactObjectProblems(rest),
        _ => [],
    };

    // An object begins with its tag and its length, in four bits each.
    private static IEnumerable<string> CompactObjectProblems(byte[] objects)
    {
        for (int start = 0; start < objects.Length; start += 1 + (objects[start] & 0x0F))
        {
            if (start + (objects[start] & 0x0F) >= objects.Length)
            {
                yield return $"the object {objects[start]:X2} announces more bytes than follow";
            }
        }
    }
}
