using TestBench.Drivers;
using TestBench.Engine.Cards;

namespace TestBench.StepDefinitions.Suites.SmartCard;

/// <summary>Plays a call's script to the turns in its answer, as if they were the card.</summary>
internal sealed class Replay : ICardContacts
{
    private readonly Message _answer;
    private readonly Queue<Message> _turns;
    private Queue<byte> _heard = [];
    private Message? _turn;

    private Replay(Message answer)
    {
        _answer = answer;
        _turns = new(answer["turns"].Items());
    }

    public LineTiming Timing => field ??= new(
        Within(_answer["clockHz"], 1e5, 1e8), Within(_answer["readsLongMs"], 0, 1e9), Within(_answer["readsShortMs"], 0, 1e9));

    /// <summary>The session behind the latest answer. It may have ended in a breach.</summary>
    public static CardSession SessionOf(Trial trial)
    {
        var session = trial.Answer.Derived(Play);
        if (session.Lack is { } lack)
        {
            throw new NotTestedException(lack);
        }

        return session;
    }

    /// <summary>The exchanges of a session that came to its end, one for each command.</summary>
    public static IReadOnlyList<ApduExchange> ExchangesOf(Trial trial)
    {
        var session = SessionOf(trial);
        if (session.Breach is not null)
        {
            throw new WrongAnswerException(DescribeBreach(session));
        }

        return session.Exchanges;
    }

    public static string DescribeBreach(CardSession session)
    {
        if (session.Turns is not [.., var last])
        {
            return $"{session.Breach}";
        }

        string heard = last.Heard.Count == 0 ? "nothing" : Wording.Start(Convert.ToHexString([.. last.Heard]));
        string sent = Wording.Start(Convert.ToHexString(last.Sent));
        return $"{session.Breach}: in turn {session.Turns.Count}, {sent} brought {heard}";
    }

    public byte[] Reset() => _answer["atr"].Bytes();

    public void SetRate(double cyclesPerBit)
    {
        // The turns hold characters, which are the same at any rate.
    }

    public void Send(byte[] characters)
    {
        if (_heard.Count > 0 || !_turns.TryDequeue(out _turn))
        {
            throw _answer["turns"].Mismatch("the whole dialogue, with each character in its turn");
        }

        if (!_turn["sent"].Bytes().SequenceEqual(characters))
        {
            throw _turn["sent"].Mismatch(Wording.Start(Convert.ToHexString(characters)));
        }

        _heard = new(_turn["heard"].Bytes());
    }

    public HeardCharacter? Receive(TimeSpan waitingTime) => _heard.TryDequeue(out byte value)
        ? new HeardCharacter(value, TimeSpan.FromMilliseconds(Within(_turn!["waitMs"], 0, 1e9)))
        : null;

    public byte[] Surplus()
    {
        byte[] rest = [.. _heard];
        _heard.Clear();
        return rest;
    }

    private static double Within(Message number, double min, double max)
    {
        double value = number.Number();
        if (value < min || value > max)
        {
            throw number.Mismatch($"from {min} to {max}");
        }

        return value;
    }

    private static CardSession Play(Answer answer)
    {
        string function = answer.Call.Function.Name;
        bool isDialogue = function is CardFunctionNames.Apdu or CardFunctionNames.T0 or CardFunctionNames.T1;
        Guard.That(isDialogue, "no When step has sent the card anything");
        var replay = new Replay(answer.Message);
        var session = function == CardFunctionNames.Apdu
            ? CardSession.OfApdus(CardScript.Of(answer.Call), replay.Transfer)
            : CardSession.OfCharacters(answer.Call, replay);
        if (session.Breach is null && replay._turns.Count > 0)
        {
            throw answer.Message["turns"].Mismatch("no more than the dialogue");
        }

        return session;
    }

    private byte[] Transfer(byte[] command)
    {
        Send(command);
        return Surplus();
    }
}
