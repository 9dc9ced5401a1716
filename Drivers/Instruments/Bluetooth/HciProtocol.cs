using System.Buffers.Binary;
using TestBench.Drivers.Transports;
using TestBench.Engine.Bluetooth;

namespace TestBench.Drivers.Instruments.Bluetooth;

/// <summary>Direct Test Mode by the host controller interface, on a UART with one byte before each packet (H4).</summary>
internal sealed class HciProtocol(IByteChannel channel, Endpoint endpoint, Action<string> log) : IDtmProtocol
{
    /// <summary>With <see cref="NoCompany"/>, the subversion by which our simulator is known.</summary>
    public const int SimulatorSubversion = 0x7B7B;

    public const int NoCompany = 0xFFFF;

    private const byte CommandPacket = 0x01;
    private const byte EventPacket = 0x04;
    private const byte CommandComplete = 0x0E;
    private const byte CommandStatus = 0x0F;
    private const byte HardwareError = 0x10;
    private const byte StandardIndex = 0;

    private const ulong LongPacketsFeature = 1 << 5;
    private const ulong Le2MFeature = 1 << 8;
    private const ulong StableIndexFeature = 1 << 9;

    private enum Opcode
    {
        Reset = 0x0C03,
        ReadVersion = 0x1001,
        ReadFeatures = 0x2003,
        Receive = 0x201D,
        Transmit = 0x201E,
        End = 0x201F,
        ReadLongestData = 0x202F,
        ReceiveWithPhy = 0x2033,
        TransmitWithPhy = 0x2034,
    }

    public void Reset(CancellationToken cancel) => Ask(Opcode.Reset, resultLength: 0, cancel);

    public DtmIdentity Identify(CancellationToken cancel)
    {
        // Firmware that is made for tests alone may leave the version out.
        var version = Exchange(Opcode.ReadVersion, [], cancel);
        string name = version is { Status: 0, Results.Length: >= 8 } ? Describe(version.Results) : "HCI, of no stated version";
        ulong features = BinaryPrimitives.ReadUInt64LittleEndian(Ask(Opcode.ReadFeatures, resultLength: 8, cancel));
        var identity = new DtmIdentity(name, (features & Le2MFeature) != 0, (features & StableIndexFeature) != 0, null, null);
        if ((features & LongPacketsFeature) == 0)
        {
            return identity;
        }

        // A device with long packets that does not say how long is tried with the longest.
        return Exchange(Opcode.ReadLongestData, [], cancel) is { Status: 0, Results: { Length: >= 8 } longest }
            ? identity with { TransmitOctets = Word(longest, 0), ReceiveOctets = Word(longest, 4) }
            : identity with { TransmitOctets = LeTest.MostOctets, ReceiveOctets = LeTest.MostOctets };
    }

    // The first versions of the commands serve the 1M PHY, since every controller has them. They send at the top power.
    public void StartTransmitter(LeTest test, CancellationToken cancel)
    {
        byte[] packet = [(byte)test.Channel, (byte)test.Octets, (byte)test.Payload];
        bool is1M = test.Phy == LePhy.Le1M;
        Require(is1M ? Opcode.Transmit : Opcode.TransmitWithPhy, is1M ? packet : [.. packet, (byte)test.Phy], cancel);
    }

    public void StartReceiver(LeTest test, CancellationToken cancel)
    {
        bool is1M = test.Phy == LePhy.Le1M;
        byte[] parameters = is1M ? [(byte)test.Channel] : [(byte)test.Channel, (byte)test.Phy, StandardIndex];
        Require(is1M ? Opcode.Receive : Opcode.ReceiveWithPhy, parameters, cancel);
    }

    public int End(CancellationToken cancel)
    {
        byte[] results = Require(Opcode.End, [], cancel);
        if (results.Length < 2)
        {
            throw new WrongAnswerException("the device ends its test without a packet count");
        }

        return Word(results, 0);
    }

    private static int Word(byte[] bytes, int at) => BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(at));

    private static string Describe(byte[] version)
    {
        int company = Word(version, 4);
        int subversion = Word(version, 6);
        string text = $"HCI version {version[0]}, company {company:X4}, subversion {subversion:X4}";
        return company == NoCompany && subversion == SimulatorSubversion ? $"{Instrument.SimulatorMark}: {text}" : text;
    }

    // For the commands without which no test can begin.
    private byte[] Ask(Opcode opcode, int resultLength, CancellationToken cancel)
    {
        var (status, results) = Exchange(opcode, [], cancel);
        if (status != 0 || results.Length < resultLength)
        {
            throw new BenchException($"command {(int)opcode:X4} fails with status {status:X2}; is this an LE controller?");
        }

        return results;
    }

    private byte[] Require(Opcode opcode, byte[] parameters, CancellationToken cancel)
    {
        var (status, results) = Exchange(opcode, parameters, cancel);
        if (status != 0)
        {
            throw new WrongAnswerException($"the device refuses command {(int)opcode:X4}, with status {status:X2}");
        }

        return results;
    }

    private Outcome Exchange(Opcode opcode, byte[] parameters, CancellationToken cancel)
    {
        byte[] command = [CommandPacket, (byte)opcode, (byte)((int)opcode >> 8), (byte)parameters.Length, .. parameters];
        log($"> {Convert.ToHexString(command)}");
        channel.Write(command);

        // A controller may announce itself, or send its maker's own events, at any time.
        var deadline = new Deadline(endpoint.Timeout);
        do
        {
            var (code, body) = ReadEvent(opcode, cancel);
            switch (code)
            {
                case CommandComplete when body.Length >= 4 && Word(body, 1) == (int)opcode:
                    return new Outcome(body[3], body[4..]);
                case CommandStatus when body.Length >= 4 && Word(body, 2) == (int)opcode && body[0] != 0:
                    return new Outcome(body[0], []);
                case HardwareError:
                    throw new BenchException($"the controller reports the hardware error {Convert.ToHexString(body)}");
            }
        }
        while (!deadline.Passed);
        throw Unanswered(opcode);
    }

    private (byte Code, byte[] Body) ReadEvent(Opcode awaited, CancellationToken cancel)
    {
        byte[] Read(int count)
        {
            byte[] bytes = new byte[count];
            return channel.Fill(bytes, endpoint.Timeout, cancel) ? bytes : throw Unanswered(awaited);
        }

        byte kind = Read(1)[0];
        if (kind != EventPacket)
        {
            throw new BenchException($"the device sends {kind:X2} where an HCI event should begin; check 'baud' and 'flow'");
        }

        byte[] header = Read(2);
        byte[] body = Read(header[1]);
        log($"< {Convert.ToHexString([kind, .. header, .. body])}");
        return (header[0], body);
    }

    private BenchException Unanswered(Opcode opcode) => BenchException.Timeout(
        $"no answer to command {(int)opcode:X4} on {endpoint.Name}; check 'baud' and 'flow', and that the device speaks HCI");

    private sealed record Outcome(byte Status, byte[] Results);
}
