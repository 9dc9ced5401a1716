using System.Text.Json.Nodes;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Cards;

/// <summary>
/// One call of a card's function, from the reset to the script's end. A reader plays it to the card and answers with the
/// characters that passed. The steps play it again to those characters, so that no reader or device judges itself.
/// </summary>
internal sealed class CardSession
{
    private readonly List<ApduExchange> _exchanges = [];
    private readonly List<CardTurn> _apduTurns = [];
    private byte[] _atr = [];

    private CardSession(CardLine? line) => Line = line;

    /// <summary>Null where the reader passes whole APDUs.</summary>
    public CardLine? Line { get; }

    public IReadOnlyList<CardTurn> Turns => Line?.Turns ?? _apduTurns;

    public IReadOnlyList<ApduExchange> Exchanges => _exchanges;

    /// <summary>What the card did wrong, if that ended the session.</summary>
    public string? Breach { get; private set; }

    /// <summary>What the card lawfully lacks, if that ended the session.</summary>
    public string? Lack { get; private set; }

    /// <summary>The answer of the function <c>reset</c>.</summary>
    public static MessageStream AnswerOf(string kind, byte[] bytes) =>
        new(new JsonObject { ["kind"] = kind, ["bytes"] = Convert.ToHexString(bytes) });

    /// <param name="transfer">Sends one command to a card that has just been reset, and returns the response as it came.</param>
    public static CardSession OfApdus(CardScript script, Func<byte[], byte[]> transfer)
    {
        var session = new CardSession(line: null);
        byte[] Noted(byte[] command)
        {
            var turn = new CardTurn(command);
            turn.Heard.AddRange(transfer(command));
            session._apduTurns.Add(turn);
            return [.. turn.Heard];
        }

        var exchanges = script.Moves.Select(move => ApduExchange.Run(move.Bytes, Noted));
        return session.Playing(() => session._exchanges.AddRange(exchanges));
    }

    /// <summary>Plays a call of <c>t0</c> or <c>t1</c>.</summary>
    public static CardSession OfCharacters(FunctionCall call, ICardContacts contacts)
    {
        var script = CardScript.Of(call);
        var line = new CardLine(contacts);
        var session = new CardSession(line) { _atr = contacts.Reset() };
        return session.Playing(() => session.Play(script, protocol: call.Function.Name == CardFunctionNames.T0 ? 0 : 1, line));
    }

    public MessageStream ToAnswer()
    {
        JsonObject answer = Line?.Contacts.Timing is not { } timing ? [] : new JsonObject
        {
            ["atr"] = Convert.ToHexString(_atr),
            ["clockHz"] = timing.ClockHz,
            ["readsLongMs"] = timing.ReadsLongMs,
            ["readsShortMs"] = timing.ReadsShortMs,
        };
        answer["turns"] = Message.List(Turns.Select(JsonOf));
        return new MessageStream(answer);
    }

    private JsonNode JsonOf(CardTurn turn)
    {
        var json = new JsonObject { ["sent"] = Convert.ToHexString(turn.Sent), ["heard"] = Convert.ToHexString([.. turn.Heard]) };
        if (Line is not null)
        {
            json["waitMs"] = Math.Round(turn.Wait.TotalMilliseconds, 3);
        }

        return json;
    }

    private CardSession Playing(Action play)
    {
        try
        {
            play();
        }
        catch (BreachException breach)
        {
            Breach = breach.Message;
        }
        catch (NotOfferedException lack)
        {
            Lack = lack.Message;
        }

        return this;
    }

    private void Play(CardScript script, int protocol, CardLine line)
    {
        var atr = new AnswerToReset(_atr);
        if (atr.Problems is [var problem, ..])
        {
            throw new BreachException($"the answer to reset gives no protocol to work with: {problem}");
        }

        if (new PpsTerminal(line, atr).Select(protocol, script.Pps) is not { } cyclesPerBit)
        {
            return;
        }

        line.Contacts.SetRate(cyclesPerBit);
        var characters = new CharacterTerminal(line, atr);
        var blocks = new BlockTerminal(line, atr) { CyclesPerBit = cyclesPerBit };
        foreach (var move in script.Moves)
        {
            if ((protocol == 0 ? ApduExchange.Run(move.Bytes, characters.Transfer) : blocks.Play(move)) is { } exchange)
            {
                _exchanges.Add(exchange);
            }
        }
    }
}
