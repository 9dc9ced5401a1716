namespace TestBench.Engine.Cards;

/// <summary>A terminal's choice of protocol and rate (ISO/IEC 7816-3, clauses 6.3.1 and 9).</summary>
internal sealed class PpsTerminal(CardLine line, AnswerToReset atr)
{
    private const byte Start = 0xFF, HasRate = 0x10, DefaultRateCode = 0x11, ImplicitRate = 0x10, ReservedProtocol = 13;
    private const int InitialWaitingEtu = 9600;

    private readonly TimeSpan _waitingTime = line.Contacts.Timing.Of(InitialWaitingEtu * AnswerToReset.DefaultFi);

    private double OwnCyclesPerBit => (double)atr.Fi / atr.Di;

    /// <summary>Returns F/D; null after a request that the card must not follow, which ends the dialogue.</summary>
    public double? Select(int protocol, PpsKind kind)
    {
        if (atr.SpecificMode is { } mode)
        {
            return InSpecificMode(mode, protocol, kind);
        }

        if (!atr.Protocols.Contains(protocol))
        {
            throw new NotOfferedException($"the card does not offer T={protocol}");
        }

        if (kind is PpsKind.WrongCheck or PpsKind.ReservedProtocol)
        {
            SendWrongRequest(protocol, kind);
            return null;
        }

        if (kind == PpsKind.Needed && protocol == atr.Protocols[0])
        {
            return AnswerToReset.DefaultFi;
        }

        byte? rateCode = kind switch { PpsKind.OwnRate => atr.RateCode, PpsKind.DefaultRate => DefaultRateCode, _ => null };
        bool isRateConfirmed = Exchange(protocol, rateCode);
        return isRateConfirmed && kind == PpsKind.OwnRate ? OwnCyclesPerBit : AnswerToReset.DefaultFi;
    }

    private static byte[] Request(int protocol, byte? rateCode = null)
    {
        byte[] request = rateCode is { } code ? [Start, (byte)(HasRate | protocol), code] : [Start, (byte)protocol];
        return [.. request, CardLine.Xor(request)];
    }

    private double InSpecificMode(byte mode, int protocol, PpsKind kind)
    {
        string? lack = (mode & 0x0F) != protocol ? $"speaks only T={mode & 0x0F}"
            : kind != PpsKind.Needed ? "takes no PPS"
            : (mode & ImplicitRate) != 0 ? "does not state its rate"
            : null;
        return lack is null ? OwnCyclesPerBit : throw new NotOfferedException($"the card is in its specific mode, and {lack}");
    }

    private bool Exchange(int protocol, byte? rateCode)
    {
        byte[] request = Request(protocol, rateCode);
        line.Send(request);
        byte[] response = ResponseFrom(line.Receive(_waitingTime));
        bool isEcho = response.SequenceEqual(request);
        bool declinesRate = response.SequenceEqual(Request(protocol));
        line.Require(CardRule.ConfirmsPps, isEcho || declinesRate, "the request, with or without PPS1");
        return isEcho;
    }

    private void SendWrongRequest(int protocol, PpsKind kind)
    {
        byte[] request = Request(kind == PpsKind.ReservedProtocol ? ReservedProtocol : protocol);
        if (kind == PpsKind.WrongCheck)
        {
            request[^1] ^= 0x01;
        }

        line.Send(request);
        byte[] response = line.TryReceive(_waitingTime) is { } first ? ResponseFrom(first) : [];

        // A card that names another protocol has not agreed either.
        bool namesAnother = response is [_, var format, ..] && (format & 0x0F) != ReservedProtocol;
        bool declines = kind == PpsKind.ReservedProtocol && namesAnother;
        line.Require(CardRule.IgnoresWrongPps, response.Length == 0 || declines, "no confirmation of this request");
    }

    private byte[] ResponseFrom(byte first)
    {
        byte format = line.Receive(_waitingTime);
        byte[] rest = line.Receive(byte.PopCount((byte)(format & 0x70)) + 1, _waitingTime);
        line.RequireQuiet();
        return [first, format, .. rest];
    }
}
