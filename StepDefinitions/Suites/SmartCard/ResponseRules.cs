using TestBench.Engine.Cards;

namespace TestBench.StepDefinitions.Suites.SmartCard;

/// <summary>What ISO/IEC 7816-4 asks of any response, whatever the command.</summary>
internal static class ResponseRules
{
    /// <summary>A checking error of the standard, or one of the 94xx with which a SIM refuses a reference.</summary>
    public static bool IsRefusal(int statusWord) => statusWord >> 8 is (>= 0x67 and <= 0x6F and not ApduPair.WrongLe) or 0x94;

    public static IEnumerable<string> StatusProblems(ApduExchange exchange)
    {
        foreach (var pair in exchange.Pairs)
        {
            if (pair.Sw1 is not ((> 0x60 and <= 0x6F) or (>= 0x90 and <= 0x9F)))
            {
                yield return $"{pair}, which ends in no valid status word";
            }
            else if (pair.Sw1 is >= 0x64 and <= 0x6F && pair.Data.Length > 0)
            {
                yield return $"{pair}, which has data beside an error";
            }
        }
    }

    public static IEnumerable<string> LengthProblems(ApduExchange exchange)
    {
        foreach (var (index, pair) in exchange.Pairs.Index())
        {
            if (pair.Data.Length > pair.Command.MostExpected)
            {
                yield return $"{pair}, which has more than the {pair.Command.MostExpected} bytes that were asked for";
            }

            if (index > 0 && !KeepsPromise(exchange.Pairs[index - 1], pair))
            {
                yield return $"after {exchange.Pairs[index - 1].StatusWord:X4}, {pair}";
            }
        }
    }

    public static bool IsTemplate(byte[] data) => data is [0x62 or 0x64 or 0x6F, ..];

    public static IEnumerable<string> TemplateProblems(ApduExchange exchange) =>
        !IsTemplate(exchange.Data) || AreWholeObjects(exchange.Data)
            ? []
            : [$"{exchange.Command} brings {exchange.Outcome}, in which a length is wrong"];

    private static bool KeepsPromise(ApduPair promise, ApduPair next)
    {
        // 6100 may stand for any number of bytes, and a card may correct its 61xx once, or give the bytes in pieces.
        bool isOpen = promise.Sw1 == ApduPair.MoreData && (promise.Sw2 == 0 || next.Sw1 == ApduPair.MoreData);
        return (promise.Sw1, next.Sw1) switch
        {
            (ApduPair.MoreData, ApduPair.WrongLe) or (ApduPair.WrongLe, ApduPair.MoreData) => true,
            _ when isOpen => next.Data.Length > 0,

            // T=0 may look at the length before the rest of the command, which is then refused.
            (ApduPair.WrongLe, not 0x67) when IsRefusal(next.StatusWord) => next.Command.Instruction != CommandApdu.GetResponse,
            _ => next.Data.Length == CommandApdu.LengthOf(promise.Sw2),
        };
    }

    /// <summary>BER-TLV. It looks into the templates of file control, but not into a maker's own objects.</summary>
    private static bool AreWholeObjects(ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            // Padding may stand between objects.
            if (bytes[0] is 0x00 or 0xFF)
            {
                bytes = bytes[1..];
                continue;
            }

            if (ValueOfFirst(bytes) is not { } value || (bytes[0] is 0x62 or 0x64 or 0x6F && !AreWholeObjects(bytes[value])))
            {
                return false;
            }

            bytes = bytes[value.End..];
        }

        return true;
    }

    /// <summary>Null if the object does not fit into the bytes.</summary>
    private static Range? ValueOfFirst(ReadOnlySpan<byte> bytes)
    {
        int next = 1;
        for (bool tagGoesOn = (bytes[0] & 0x1F) == 0x1F; tagGoesOn && next < bytes.Length; next++)
        {
            tagGoesOn = bytes[next] >= 0x80;
        }

        (int lengthBytes, int length) = bytes[next..] switch
        {
            [< 0x80 and var count, ..] => (1, count),
            [0x81, var count, ..] => (2, count),
            [0x82, var high, var low, ..] => (3, (high << 8) | low),
            _ => (0, 0),
        };
        int start = next + lengthBytes;
        return lengthBytes > 0 && start + length <= bytes.Length ? start..(start + length) : null;
    }
}
