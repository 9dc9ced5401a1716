using System.Diagnostics;
using TestBench.Drivers.Transports;
using TestBench.Engine.Cards;

namespace TestBench.Drivers.Instruments.SmartCards;

/// <summary>The contacts of a card that a raw reader has just reset, for a terminal that judges every character.</summary>
/// <param name="setRate">Takes F/D.</param>
/// <param name="timeout">The longest that the card may go on asking for time.</param>
internal sealed class PhoenixContacts(
    ContactLine line, AnswerToReset atr, LineTiming timing, Action<double> setRate, TimeSpan timeout, CancellationToken cancel)
    : ICardContacts
{
    /// <summary>A USB adapter may hold characters back for 16 ms.</summary>
    public static readonly TimeSpan AdapterDelay = TimeSpan.FromMilliseconds(20);

    private const int MostSurplusBytes = 300;

    private long _lastCharacter;
    private Deadline? _patience;

    public LineTiming Timing => timing;

    public byte[] Reset() => atr.Bytes;

    public void SetRate(double cyclesPerBit) => setRate(cyclesPerBit);

    public void BeginCommand() => _patience = new Deadline(timeout);

    public void Send(byte[] characters)
    {
        line.Send(characters, cancel);
        _lastCharacter = Stopwatch.GetTimestamp();
    }

    public HeardCharacter? Receive(TimeSpan waitingTime)
    {
        if (_patience is { Passed: true })
        {
            throw BenchException.Timeout($"the card is not done with a command after {timeout.TotalSeconds} s; raise 'timeout'");
        }

        if (line.Receive(waitingTime, cancel) is not { } value)
        {
            // Silence is the card's only if the reader is still there.
            line.RequireEcho(cancel);
            return null;
        }

        var wait = Stopwatch.GetElapsedTime(_lastCharacter);
        _lastCharacter = Stopwatch.GetTimestamp();
        return new HeardCharacter(value, wait);
    }

    public byte[] Surplus()
    {
        List<byte> surplus = [];
        while (surplus.Count < MostSurplusBytes && line.ReceiveWithin(AdapterDelay, cancel) is { } value)
        {
            surplus.Add(value);
        }

        return [.. surplus];
    }
}
