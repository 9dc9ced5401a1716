using TestBench.Drivers.Instruments.Bluetooth;
using TestBench.Drivers.Transports;
using TestBench.Engine.Bluetooth;

namespace TestBench.Drivers.Simulators.Bluetooth;

/// <summary>An LE controller on a UART, with the test commands, statuses and refusals of Zephyr's.</summary>
internal sealed class HciSimulator(SimulatedLeRadio radio)
{
    private const byte Success = 0x00;
    private const byte UnknownCommand = 0x01;
    private const byte Disallowed = 0x0C;
    private const byte Unsupported = 0x11;
    private const byte Version54 = 0x0D;
    private const byte Credits = 1;

    public void Serve(IByteChannel client, CancellationToken stop)
    {
        byte[] Read(int count)
        {
            byte[] bytes = new byte[count];
            client.Fill(bytes, TimeSpan.MaxValue, stop);
            return bytes;
        }

        while (true)
        {
            // All but a command packet is passed over.
            if (Read(1)[0] != 0x01)
            {
                continue;
            }

            byte[] header = Read(3);
            byte[]? results = Execute(header[0] | (header[1] << 8), Read(header[2]));
            client.Write(results is null
                ? [0x04, 0x0F, 4, UnknownCommand, Credits, header[0], header[1]]
                : [0x04, 0x0E, (byte)(3 + results.Length), Credits, header[0], header[1], .. results]);
        }
    }

    private static byte[] Word(int value) => [(byte)value, (byte)(value >> 8)];

    // The status and what follows it; null for a command that it does not know.
    private byte[]? Execute(int opcode, byte[] parameters)
    {
        var able = radio.Capabilities;
        bool hasLongPackets = Math.Max(able.TransmitOctets, able.ReceiveOctets) > LeTest.BasicOctets;
        switch (opcode, parameters)
        {
            case (0x0C03, []):
                radio.End();
                return [Success];
            case (0x1001, []):
                byte[] maker = [.. Word(HciProtocol.NoCompany), .. Word(HciProtocol.SimulatorSubversion)];
                return [Success, Version54, 0, 0, Version54, .. maker];
            case (0x2003, []):
                int features = (hasLongPackets ? 1 << 5 : 0) | (able.Has2M ? 1 << 8 : 0) | (able.HasStableIndex ? 1 << 9 : 0);
                return [Success, .. Word(features), .. new byte[6]];
            case (0x202F, []) when hasLongPackets:
                return [Success, .. DataLength(able.TransmitOctets), .. DataLength(able.ReceiveOctets)];
            case (0x201D, [var channel]):
                return Start(() => radio.Receive(LePhy.Le1M, channel));
            case (0x2033, [var channel, var phy, _]) when able.Has2M:
                return Start(() => radio.Receive((LePhy)phy, channel));
            case (0x201E, [var channel, var octets, var payload]):
                return Transmit(new LeTest(LePhy.Le1M, channel, octets, (LePayload)payload));
            case (0x2034, [var channel, var octets, var payload, var phy]) when able.Has2M:
                return Transmit(new LeTest((LePhy)phy, channel, octets, (LePayload)payload));
            case (0x201F, []):
                return radio.IsInTest ? [Success, .. Word(radio.End())] : [Disallowed, 0, 0];
            default:
                return null;
        }
    }

    // The link layer's octets leave out the integrity check. The time is that of a 1M packet, in µs.
    private static byte[] DataLength(int payloadOctets) => [.. Word(payloadOctets - 4), .. Word(8 * (payloadOctets + 10))];

    private byte[] Transmit(LeTest test) => Start(() => Enum.IsDefined(test.Payload) && radio.Transmit(test));

    private byte[] Start(Func<bool> start)
    {
        if (radio.IsInTest)
        {
            return [Disallowed];
        }

        return [start() ? Success : Unsupported];
    }
}
