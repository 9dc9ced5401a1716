using TestBench.Drivers.Instruments.Cards;
using TestBench.Drivers.Simulators.SmartCards;
using TestBench.Drivers.Transports;

namespace TestBench.Drivers.Simulators.Cards;

/// <summary>A PN532 as the initiator for one type A card, on a serial line or on SPI.</summary>
/// <param name="target">A card that takes APDUs, in the place of the other.</param>
internal sealed class Pn532Simulator(SimulatedCard card, ContactlessTarget? target = null)
{
    private const byte FromHost = 0xD4, ToHost = 0xD5;
    private const byte Success = 0x00, TargetSilent = 0x01, AuthenticationFailed = 0x14;

    private static readonly TimeSpan OscillatorStart = TimeSpan.FromMilliseconds(2);

    private enum Command : byte
    {
        Diagnose = 0x00,
        GetFirmwareVersion = 0x02,
        ReadRegister = 0x06,
        WriteRegister = 0x08,
        SetParameters = 0x12,
        SamConfiguration = 0x14,
        PowerDown = 0x16,
        RfConfiguration = 0x32,
        InDataExchange = 0x40,
        InCommunicateThru = 0x42,
        InDeselect = 0x44,
        InListPassiveTarget = 0x4A,
        InRelease = 0x52,
    }

    public bool FieldOn { get; private set; }

    /// <summary>On SPI, how many selections that are long enough to wake the chip fail to do so.</summary>
    public int MissedWakeUps { get; set; }

    /// <summary>If set, the status of every exchange with the card, in place of the card's answer.</summary>
    public byte? ErrorOnTheAir { get; init; }

    public void Serve(IByteChannel client, CancellationToken stop)
    {
        byte[] one = new byte[1];
        while (true)
        {
            foreach (byte[] frame in Answer(Pn532Frame.Read(() => client.Fill(one, TimeSpan.MaxValue, stop) ? one[0] : default)))
            {
                client.Write(frame);
            }
        }
    }

    /// <summary>Each transfer starts with what the host wants: to write a frame, to ask for one, or to read it.</summary>
    /// <remarks>The chip begins asleep, with MISO high, and wakes only if it is selected while its oscillator starts.</remarks>
    public Action<byte[]> SpiSlave()
    {
        Queue<byte[]> frames = [];
        bool isAwake = false;
        return transfer =>
        {
            if (!isAwake)
            {
                var selected = TimeSpan.FromSeconds(8.0 * transfer.Length / SimulatorBus.ClockHz);
                isAwake = selected >= OscillatorStart && MissedWakeUps-- <= 0;
                Array.Fill(transfer, (byte)0xFF);
                return;
            }

            byte[] sent = [.. transfer];
            Array.Clear(transfer);
            if (sent is [Pn532SpiChannel.DataWrite, ..])
            {
                // The filler after the transfer ends any search for a start code, and is no valid frame.
                int next = 1;
                frames = new(Answer(Pn532Frame.Read(() => next < sent.Length ? sent[next++] : (byte)(next++ % 2 * 0xFF))));
            }
            else if (sent is [Pn532SpiChannel.StatusRead, _, ..])
            {
                transfer[1] = frames.Count > 0 ? (byte)1 : (byte)0;
            }
            else if (sent is [Pn532SpiChannel.DataRead, ..] && frames.TryDequeue(out byte[]? frame))
            {
                frame.AsSpan(0, Math.Min(frame.Length, transfer.Length - 1)).CopyTo(transfer.AsSpan(1));
            }
        };
    }

    // A damaged frame gets no answer, and a command that is not understood gets the syntax-error frame.
    private byte[][] Answer(byte[]? request) => request is [FromHost, var code, .. var data]
        ? [
            Pn532Frame.Ack.ToArray(),
            Pn532Frame.Encode(Execute((Command)code, data) is { } reply ? [ToHost, (byte)(code + 1), .. reply] : [0x7F]),
        ]
        : [];

    private byte[]? Execute(Command command, byte[] data)
    {
        if (command is Command.InListPassiveTarget or Command.InDeselect or Command.InRelease or Command.RfConfiguration)
        {
            card.Deselect();
        }

        FieldOn = (command, data) switch
        {
            (Command.RfConfiguration, [1, var field]) => (field & 1) == 1,
            (Command.InListPassiveTarget, _) => true,
            _ => FieldOn,
        };
        return (command, data) switch
        {
            (Command.Diagnose, [0, ..]) => data,
            (Command.GetFirmwareVersion, []) => [0x32, 1, Pn532Reader.SimulatedRevision, 0x07],
            (Command.ReadRegister, _) => new byte[data.Length / 2],
            (Command.WriteRegister or Command.SetParameters or Command.SamConfiguration or Command.RfConfiguration, [_, ..]) =>
                [],
            (Command.PowerDown or Command.InDeselect or Command.InRelease, [_, ..]) => [Success],
            (Command.InDataExchange, _) when ErrorOnTheAir is { } error => [error],
            (Command.InListPassiveTarget, [_, 0, ..]) when target is not null => [1, .. target.Activate()],
            (Command.InDataExchange, [var number, .. var piece]) when target is not null && FieldOn =>
                target.Exchange(number, piece),
            (Command.InListPassiveTarget, [_, 0, ..]) when card.Present =>
                [1, 1, 0, card.Atqa, card.Sak, (byte)card.Uid.Length, .. card.Uid],
            (Command.InListPassiveTarget, [_, _, ..]) => [0],
            (Command.InDataExchange, [1, var first, ..]) => FieldOn && card.Execute(data.AsSpan(1)) is { } answer
                ? [Success, .. answer]
                : [first == CardReader.AuthenticateA ? AuthenticationFailed : TargetSilent],
            (Command.InCommunicateThru, _) => [TargetSilent],
            _ => null,
        };
    }
}
