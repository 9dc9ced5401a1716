namespace TestBench.Engine.Cards;

/// <summary>The device functions that a card reader answers with its card, and the words in their answers.</summary>
internal static class CardFunctionNames
{
    public const string Suite = "smart-card";
    public const string Reset = $"{Suite}/reset", Apdu = $"{Suite}/apdu", T0 = $"{Suite}/t0", T1 = $"{Suite}/t1";

    /// <summary>The kind of an ATR that a PC/SC reader has composed for a contactless card.</summary>
    public const string ReadersAtr = "reader's ATR";
}
