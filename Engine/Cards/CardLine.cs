namespace TestBench.Engine.Cards;

/// <summary>What the reader sent, and all that the card sent back before the reader spoke again.</summary>
internal sealed class CardTurn(byte[] sent)
{
    public byte[] Sent => sent;

    public List<byte> Heard { get; } = [];

    /// <summary>The card's longest silence before one of its characters.</summary>
    public TimeSpan Wait { get; set; }

    /// <summary>The waiting time that the card had for the first of them.</summary>
    public TimeSpan Allowed { get; set; }
}

/// <summary>A terminal's use of the contacts. It notes each turn, and each rule that the card was seen to keep.</summary>
internal sealed class CardLine(ICardContacts contacts)
{
    private readonly List<CardTurn> _turns = [];
    private readonly Dictionary<CardRule, int> _timesKept = [];

    public ICardContacts Contacts => contacts;

    public IReadOnlyList<CardTurn> Turns => _turns;

    public static byte Xor(IEnumerable<byte> bytes) => bytes.Aggregate((byte)0, (sum, value) => (byte)(sum ^ value));

    public int TimesKept(CardRule rule) => _timesKept.GetValueOrDefault(rule);

    /// <param name="due">What the card owed, as in "an R-block".</param>
    public void Require(CardRule rule, bool isKept, string due)
    {
        BreachException.Unless(isKept, $"the card owes {due}");
        _timesKept[rule] = TimesKept(rule) + 1;
    }

    public void Send(byte[] characters)
    {
        contacts.Send(characters);
        _turns.Add(new CardTurn(characters));
    }

    public byte Receive(TimeSpan waitingTime) =>
        TryReceive(waitingTime) ?? throw new BreachException("the card stays silent beyond its waiting time");

    public byte[] Receive(int count, TimeSpan waitingTime) => [.. Enumerable.Range(0, count).Select(_ => Receive(waitingTime))];

    public byte? TryReceive(TimeSpan waitingTime)
    {
        var turn = _turns[^1];
        if (turn.Heard.Count == 0)
        {
            turn.Allowed = waitingTime;
        }

        if (contacts.Receive(waitingTime) is not { } character)
        {
            return null;
        }

        turn.Heard.Add(character.Value);
        turn.Wait = character.Wait > turn.Wait ? character.Wait : turn.Wait;
        return character.Value;
    }

    public void RequireQuiet()
    {
        byte[] surplus = contacts.Surplus();
        _turns[^1].Heard.AddRange(surplus);
        BreachException.Unless(surplus.Length == 0, "the card goes on sending when its turn is over");
    }
}
