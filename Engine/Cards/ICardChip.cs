namespace TestBench.Engine.Cards;

/// <summary>A contact card in software, which a simulated reader can hold.</summary>
internal interface ICardChip
{
    /// <summary>Resets it.</summary>
    IActiveCard Activate();
}

/// <summary>Such a card from one reset to the next.</summary>
internal interface IActiveCard
{
    /// <summary>From TS to TCK.</summary>
    byte[] Atr { get; }

    /// <summary>F/D. The card hears no character at another rate.</summary>
    double CyclesPerBit { get; }

    Utterance Hear(byte character);
}

/// <summary>The characters that a card sends in one go, and how long it is silent before them.</summary>
internal sealed record Utterance(byte[] Characters, TimeSpan Delay = default)
{
    public static Utterance None { get; } = new([]);
}
