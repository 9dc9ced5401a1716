using TestBench.Drivers.Rigs;
using TestBench.Engine.Cards;

namespace TestBench.Drivers.Instruments.SmartCards;

/// <summary>
/// Equipment that reaches an IC card. The card is the device under test: what it provably does wrong is a
/// <see cref="WrongAnswerException"/>, and what the wires could have done is a <see cref="BenchException"/>. No message may
/// quote a byte of a command or a response, since it may belong to a PIN.
/// </summary>
internal interface ISmartCardReader
{
    static RigKey LatencyKey { get; } =
        new("latency", "The most that the reader and the computer add to the time of an APDU. Default: unknown.");

    /// <summary>The most that the reader and the computer add to the time of an exchange; null if the rig does not say.</summary>
    TimeSpan? Latency { get; }

    /// <summary>The reader makes up the ATR of a contactless card, and may itself answer commands of the class FF.</summary>
    bool SpeaksForCard => false;

    /// <summary>Resets the card, and returns its answer as it came, well formed or not. Null if nothing answers.</summary>
    ResetAnswer? Reset(CancellationToken cancel);

    /// <summary>Agrees a protocol with the card that has just been reset.</summary>
    IApduChannel StartProtocol(CancellationToken cancel);
}

/// <summary>A reader that passes single characters, so that the bench sees PPS, T=0 and T=1.</summary>
internal interface IRawCardReader : ISmartCardReader
{
    /// <summary>The contacts of the card that has just been reset.</summary>
    ICardContacts Contacts(CancellationToken cancel);
}

/// <summary>A card that is ready for commands, until it is reset or an exchange throws.</summary>
internal interface IApduChannel
{
    /// <summary>For the report, such as "T=1 at 115200 Bd".</summary>
    string Protocol { get; }

    /// <summary>Returns the response with its status word.</summary>
    byte[] Exchange(byte[] command, CancellationToken cancel);

    /// <summary>The same, but no further command follows a 61xx or a 6Cxx.</summary>
    byte[] ExchangeOnce(byte[] command, CancellationToken cancel) => Exchange(command, cancel);
}
