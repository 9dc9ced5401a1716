using System.Text;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Transports;
using TestBench.Engine.Cards;

namespace TestBench.Drivers.Instruments.SmartCards;

/// <summary>Any reader that the system's PC/SC service knows. The reader itself does PPS and the blocks.</summary>
internal sealed class PcscReader(RigValue entry) : Instrument, ISmartCardReader
{
    // The reader of the vsmartcard project, behind which a program plays the card.
    private const string VirtualReader = "Virtual PCD";

    private const int NoProtocol = 0;
    private const uint SharingViolation = 0x8010000B, NoCard = 0x8010000C, ProtocolMismatch = 0x8010000F, NoService = 0x8010001D;
    private const uint NoReaders = 0x8010002E, MuteCard = 0x80100066, RemovedCard = 0x80100069, AccessDenied = 0x8010006A;

    private readonly string _wanted = entry["reader"]?.Text() ?? "";
    private readonly int? _protocolChoice = ProtocolChoice.From(entry);
    private readonly TimeSpan _timeout = Endpoint.TimeoutOf(entry);
    private Connection? _connection;
    private bool _isVirtual;

    public static Driver Driver { get; } = new(
        "pcsc",
        "A card reader of the system's PC/SC service, for APDUs.",
        [
            new("reader", "The reader's name, or a part of it. Default: the only reader."),
            ProtocolChoice.Key,
            ISmartCardReader.LatencyKey,
            Endpoint.TimeoutSetting,
        ],
        (entry, _) => new PcscReader(entry));

    public TimeSpan? Latency { get; } = entry["latency"]?.Duration();

    public override bool Simulated => _isVirtual;

    public bool SpeaksForCard => !_isVirtual;

    private Connection Held => _connection ?? throw new InvalidOperationException("The reader is not open.");

    public override string Open(CancellationToken cancel)
    {
        var held = _connection = new Connection(new PcscApi());
        byte[][] names = [];
        Check(Call(() => held.Api.EstablishContext(out held.Context), cancel));
        Check(Call(() => held.Api.ListReaders(held.Context, out names), cancel));
        string[] readers = [.. names.Select(name => Encoding.UTF8.GetString(name))];
        string[] fitting = readers.Contains(_wanted)
            ? [_wanted]
            : Array.FindAll(readers, reader => reader.Contains(_wanted, StringComparison.OrdinalIgnoreCase));
        if (fitting is not [var chosen])
        {
            string found = string.Join(", ", readers.Select(name => $"'{name}'"));
            throw new BenchException($"set 'reader' to one of these names: {found}");
        }

        held.Reader = names[Array.IndexOf(readers, chosen)];
        _isVirtual = chosen.StartsWith(VirtualReader, StringComparison.Ordinal);
        return $"PC/SC reader {chosen}";
    }

    public ResetAnswer? Reset(CancellationToken cancel)
    {
        var held = Held;
        int protocols = _protocolChoice switch { 0 => PcscApi.T0, 1 => PcscApi.T1, _ => PcscApi.T0 | PcscApi.T1 };
        uint status = held.Card == 0
            ? Call(() => held.Api.Connect(held.Context, held.Reader, protocols, out held.Card), cancel)
            : 0;

        // Connecting alone would leave the card as the last program left it, perhaps with its PIN verified.
        status = status == 0 ? Call(() => held.Api.ColdReset(held.Card, protocols, out held.Protocol), cancel) : status;
        if (status == ProtocolMismatch)
        {
            return AnswerWithoutProtocol(held, cancel);
        }

        Check(status);
        return ReadAtr(held, cancel);
    }

    public IApduChannel StartProtocol(CancellationToken cancel) => Held.Protocol switch
    {
        NoProtocol => throw new NotTestedException("the card and the reader share no protocol that the rig's 'protocol' allows"),
        PcscApi.T0 => new T0Commands("T=0", Transmit),
        _ => new WholeApdus(this),
    };

    public override void Close()
    {
        if (_connection is not { } held)
        {
            return;
        }

        // Behind a call that hangs, these would hang too. They then run whenever it ends.
        _connection = null;
        var closing = held.LastCall.ContinueWith(_ => held.Close(), TaskScheduler.Default);
        Task.WaitAny([closing], held.LastCall.IsCompleted ? _timeout : TimeSpan.Zero);
    }

    private static void Check(uint status)
    {
        if (status != 0)
        {
            throw new BenchException(status switch
            {
                NoService => "the PC/SC service does not run; start pcscd, or on Windows plug a reader in",
                NoReaders => "PC/SC knows no reader; plug it in, and install its driver (on Debian, libccid)",
                NoCard or RemovedCard => "there is no card in the reader",

                // pcscd says so for any failure of the reader to power the card or to agree a protocol.
                MuteCard => "the reader gets no answer to reset or to PPS; check that the card is in place, and its contacts",
                SharingViolation => "another program holds the card; close it",
                AccessDenied => "the PC/SC service denies this user access; see its polkit rules",
                _ => $"PC/SC fails with the code {status:X8}; check the reader and the card's contacts",
            });
        }
    }

    private AnswerToReset ReadAtr(Connection held, CancellationToken cancel)
    {
        byte[] atr = [];
        Check(Call(() => held.Api.ReadAtr(held.Card, out atr), cancel));
        return atr.Length > 0 ? new AnswerToReset(atr) : throw new BenchException("the reader gives no answer to reset");
    }

    // A malformed ATR may be the very reason that there is no protocol, so it must still be seen.
    private AnswerToReset AnswerWithoutProtocol(Connection held, CancellationToken cancel)
    {
        held.Protocol = NoProtocol;
        Check(Call(held.Disconnect, cancel));
        Check(Call(() => held.Api.Connect(held.Context, held.Reader, NoProtocol, out held.Card), cancel));
        var answer = ReadAtr(held, cancel);
        Check(Call(held.Disconnect, cancel));
        return answer;
    }

    private byte[] Transmit(byte[] command, CancellationToken cancel)
    {
        var held = Held;
        byte[] response = [];
        Check(Call(() => held.Api.Transmit(held.Card, held.Protocol, command, out response), cancel));
        return response.Length >= 2 ? response : throw new BenchException("the reader gives a response with no status word");
    }

    // PC/SC has no time-out of its own, and cannot cancel a transmission.
    private uint Call(Func<uint> call, CancellationToken cancel)
    {
        var running = Background.Run(call);
        Held.LastCall = running;
        try
        {
            return running.WaitAsync(_timeout, cancel).GetAwaiter().GetResult();
        }
        catch (TimeoutException)
        {
            throw BenchException.Timeout($"PC/SC is silent for {_timeout.TotalSeconds} s; for a slow card, raise 'timeout'");
        }
    }

    private sealed class WholeApdus(PcscReader reader) : IApduChannel
    {
        public string Protocol => "T=1";

        public byte[] Exchange(byte[] command, CancellationToken cancel) => reader.Transmit(command, cancel);
    }

    /// <summary>The handles of one opening. A call that comes back late writes here, and not into the next opening.</summary>
    private sealed class Connection(PcscApi api)
    {
        internal nint Context;
        internal nint Card;
        internal int Protocol;

        public PcscApi Api => api;

        public byte[] Reader { get; set; } = [];

        public Task LastCall { get; set; } = Task.CompletedTask;

        public uint Disconnect()
        {
            uint status = Card == 0 ? 0 : api.Disconnect(Card);
            Card = 0;
            return status;
        }

        public void Close()
        {
            Disconnect();
            if (Context != 0)
            {
                api.ReleaseContext(Context);
            }
        }
    }
}
