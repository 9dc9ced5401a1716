namespace TestBench.Engine.Cards;

/// <summary>The rules of ISO/IEC 7816-3 that say what a card owes at some point of a dialogue.</summary>
internal enum CardRule
{
    ConfirmsPps,
    IgnoresWrongPps,
    SteersTransfer,
    NumbersBlocks,
    AcknowledgesLink,
    KeepsToIfsd,
    EchoesRequest,
    RejectsSpoiltBlock,
    RepeatsBlock,
}

/// <summary>The card has done what the protocol does not allow, so the dialogue cannot go on.</summary>
internal sealed class BreachException(string message) : Exception(message)
{
    public static void Unless(bool isKept, string otherwise)
    {
        if (!isKept)
        {
            throw new BreachException(otherwise);
        }
    }
}

/// <summary>The card lawfully lacks what a dialogue needs, such as its protocol.</summary>
internal sealed class NotOfferedException(string message) : Exception(message);
