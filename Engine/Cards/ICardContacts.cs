namespace TestBench.Engine.Cards;

/// <summary>The contacts of a card as a reader has them: the reset, and one wire for characters in both directions.</summary>
internal interface ICardContacts
{
    LineTiming Timing { get; }

    /// <summary>Resets the card, and returns its answer as it came.</summary>
    byte[] Reset();

    /// <param name="cyclesPerBit">F/D.</param>
    void SetRate(double cyclesPerBit);

    /// <summary>A card may ask for more time again and again, so a reader's patience counts from here.</summary>
    void BeginCommand()
    {
    }

    void Send(byte[] characters);

    /// <summary>Null if the card stays silent. A character that is late, but comes, is returned.</summary>
    HeardCharacter? Receive(TimeSpan waitingTime);

    /// <summary>What the card goes on sending when its turn is over.</summary>
    byte[] Surplus();
}

/// <param name="Wait">Since the character before it, in either direction.</param>
internal readonly record struct HeardCharacter(byte Value, TimeSpan Wait);

/// <summary>The card's clock, and how far a wait that the reader has timed may be from the true one.</summary>
internal sealed record LineTiming(double ClockHz, double ReadsLongMs = 0, double ReadsShortMs = 0)
{
    /// <summary>Gives 9600 Bd after a reset.</summary>
    public const double UsualClockHz = 3571200;

    public TimeSpan Of(double cycles) => TimeSpan.FromSeconds(cycles / ClockHz);
}
