using System.Diagnostics;
using TestBench.Drivers.Instruments.SmartCards;
using TestBench.Engine;
using TestBench.Engine.Cards;
using TestBench.Engine.Functions;

namespace TestBench.Drivers.Routing;

/// <summary>A card's response to one APDU.</summary>
/// <param name="Time">From before the command was sent until the response was whole, by the computer's clock.</param>
/// <param name="LeastTime">The same, less all that the reader and the computer may have added.</param>
internal sealed record ApduResponse(byte[] Data, int StatusWord, TimeSpan Time, TimeSpan LeastTime);

/// <summary>The IC card as scenarios see it, in whichever reader the rig has.</summary>
internal sealed class CardSlot(Berth berth, SignalGuard guard)
{
    private const byte ReadersClass = 0xFF;

    private readonly ISmartCardReader _reader = (ISmartCardReader)berth.Instrument;
    private readonly List<byte[]> _refusedCredentials = [];
    private IApduChannel? _channel;
    private bool _isFresh;
    private bool _hasEverAnswered;

    public Route Route => new(berth.Equipment.Name, berth.Equipment.Simulated, Digital: true)
    {
        Conditions = _channel is null ? [] : [new Condition("card protocol", _channel.Protocol)],
    };

    public ResetAnswer Reset(CancellationToken cancel)
    {
        (_channel, _isFresh) = (null, false);
        var answer = Use(stop => _reader.Reset(stop) ?? throw NoAnswer(), cancel);
        (_isFresh, _hasEverAnswered) = (true, true);
        return answer;
    }

    /// <summary>Sends a command to the card as the last reset and the commands since have left it.</summary>
    public ApduResponse Exchange(byte[] command, CancellationToken cancel)
    {
        if (command.Length < 4)
        {
            throw new InputException("an APDU has at least four bytes: CLA, INS, P1 and P2");
        }

        if (_refusedCredentials.Exists(refused => refused.AsSpan().SequenceEqual(command)))
        {
            throw new BenchException("this PIN or key was refused or unanswered, and is not sent again, lest it lock the card");
        }

        return Use(stop => Transmit(command, stop), cancel);
    }

    /// <summary>Answers a device function with the card. Each call begins with a reset.</summary>
    public DataStream Call(FunctionCall call, CancellationToken cancel)
    {
        switch (call.Function.Name)
        {
            case CardFunctionNames.Reset:
                var answer = Reset(cancel);
                bool isMadeUp = _reader.SpeaksForCard && answer.Bytes is [0x3B, >= 0x80 and <= 0x8F, 0x80, 0x01, ..];
                return CardSession.AnswerOf(isMadeUp ? CardFunctionNames.ReadersAtr : answer.Kind, answer.Bytes);
            case CardFunctionNames.Apdu:
                return PlayApdus(CardScript.Of(call), cancel);
            case CardFunctionNames.T0 or CardFunctionNames.T1:
                var raw = _reader as IRawCardReader
                    ?? throw new NotTestedException("this reader hides PPS, T=0 and T=1; they need a raw reader (phoenix)");
                Reset(cancel);
                _isFresh = false;
                return Use(stop => CardSession.OfCharacters(call, raw.Contacts(stop)).ToAnswer(), cancel);
            default:
                throw new NotTestedException($"a card reader does not answer {call.Function.Name}");
        }
    }

    private MessageStream PlayApdus(CardScript script, CancellationToken cancel)
    {
        if (_reader.SpeaksForCard && script.Moves.Any(move => move.Bytes[0] == ReadersClass))
        {
            throw new NotTestedException("a PC/SC reader may keep the class FF for itself, so the answer need not be the card's");
        }

        MessageStream Play(CancellationToken stop)
        {
            var channel = _reader.StartProtocol(stop);
            var answer = CardSession.OfApdus(script, command => channel.ExchangeOnce(command, stop)).ToAnswer();
            _channel = channel;
            return answer;
        }

        Reset(cancel);
        _isFresh = false;
        return Use(Play, cancel);
    }

    // An empty slot or a wrong wire looks like a dead card, until the card has shown that it is there.
    private Exception NoAnswer() => _hasEverAnswered
        ? new WrongAnswerException("the card no longer answers the reset")
        : new BenchException("no card answers the reset; check that it is in place, and the reader's settings");

    private ApduResponse Transmit(byte[] command, CancellationToken cancel)
    {
        // An exchange that breaks off leaves the two sides out of step, so only one that ends gives the channel back.
        var (channel, isFresh) = (_channel, _isFresh);
        (_channel, _isFresh) = (null, false);
        channel ??= isFresh
            ? _reader.StartProtocol(cancel)
            : throw new InputException("the card must be reset before it takes another APDU");

        // An exchange that breaks off may have cost a try too.
        if (Credentials.MayCostATry(command))
        {
            _refusedCredentials.Add(command);
        }

        long start = Stopwatch.GetTimestamp();
        byte[] bytes = channel.Exchange(command, cancel);
        var time = Stopwatch.GetElapsedTime(start);
        if (bytes is not [.. var data, var sw1, var sw2])
        {
            throw new WrongAnswerException("the card's response has no status word");
        }

        int statusWord = (sw1 << 8) | sw2;
        if (!Credentials.WereRefused(statusWord))
        {
            _refusedCredentials.Remove(command);
        }

        _channel = channel;
        var leastTime = time > _reader.Latency ? time - _reader.Latency.Value : TimeSpan.Zero;
        return new ApduResponse(data, statusWord, time, leastTime);
    }

    private T Use<T>(Func<CancellationToken, T> work, CancellationToken cancel) =>
        guard.Run(stop => berth.Use(() => work(stop), stop), cancel);
}
