using System.Buffers.Binary;
using TestBench.Drivers.Transports;
using TestBench.Engine.Bluetooth;

namespace TestBench.Drivers.Instruments.Bluetooth;

/// <summary>Direct Test Mode on the two-wire UART interface. Commands and answers are 16 bits, high byte first.</summary>
internal sealed class TwoWireProtocol(IByteChannel channel, Endpoint endpoint, Action<string> log) : IDtmProtocol
{
    /// <summary>A bit among the features that no device uses. The interface has no other place for an identity.</summary>
    public const int SimulatorFeature = 1 << 14;

    private const int ResetCommand = 0x0000;
    private const int UpperLengthCommand = 0x0100;
    private const int PhyCommand = 0x0200;
    private const int FeaturesCommand = 0x0400;
    private const int MostSentCommand = 0x0500;
    private const int MostReceivedCommand = 0x0508;
    private const int TopPowerCommand = 0x097F;
    private const int ReceiveCommand = 0x4000;
    private const int TransmitCommand = 0x8000;
    private const int EndCommand = 0xC000;

    private const int ErrorFlag = 1;
    private const int LongPacketsFeature = 1 << 1;
    private const int Le2MFeature = 1 << 2;
    private const int StableIndexFeature = 1 << 3;
    private const int ReportFlag = 1 << 15;

    private const int LowerLengths = 64;

    // Firmware that polls its UART needs a pause after its answer.
    private static readonly TimeSpan Turnaround = TimeSpan.FromMilliseconds(5);

    private LePhy _phy = LePhy.Le1M;
    private int _upperLength;

    public void Reset(CancellationToken cancel)
    {
        if (Status(ResetCommand, cancel) is null)
        {
            throw new BenchException("the device refuses the reset; check 'baud', and that it runs two-wire test firmware");
        }

        _phy = LePhy.Le1M;
        _upperLength = 0;

        // Older firmware refuses this or takes it for another reset, and has only its top power.
        Status(TopPowerCommand, cancel);
    }

    public DtmIdentity Identify(CancellationToken cancel)
    {
        int features = Status(FeaturesCommand, cancel) ?? 0;
        bool Has(int feature) => (features & feature) != 0;
        int? Most(int command) => Has(LongPacketsFeature) ? Octets(command, cancel) : null;
        string name = Has(SimulatorFeature) ? $"{Instrument.SimulatorMark}: two-wire test mode" : "two-wire test mode";
        return new DtmIdentity(name, Has(Le2MFeature), Has(StableIndexFeature), Most(MostSentCommand), Most(MostReceivedCommand));
    }

    public void StartTransmitter(LeTest test, CancellationToken cancel) => Start(TransmitCommand, test, cancel);

    public void StartReceiver(LeTest test, CancellationToken cancel) => Start(ReceiveCommand, test, cancel);

    public int End(CancellationToken cancel)
    {
        int answer = Exchange(EndCommand, cancel);
        return (answer & ReportFlag) != 0
            ? answer - ReportFlag
            : throw new WrongAnswerException($"the device ends its test with {answer:X4}, which is no packet count");
    }

    // A device with long packets that does not say how long is tried with the longest.
    private int Octets(int command, CancellationToken cancel) => (Status(command, cancel) >> 1) ?? LeTest.MostOctets;

    // Settings are sent only when they change, since older firmware knows neither.
    private void Start(int command, LeTest test, CancellationToken cancel)
    {
        if (test.Phy != _phy)
        {
            Require(PhyCommand | ((int)test.Phy << 2), "the PHY", cancel);
            _phy = test.Phy;
        }

        var (upperLength, lowerLength) = Math.DivRem(test.Octets, LowerLengths);
        if (upperLength != _upperLength)
        {
            Require(UpperLengthCommand | (upperLength << 2), $"a length of {test.Octets} octets", cancel);
            _upperLength = upperLength;
        }

        Require(command | (test.Channel << 8) | (lowerLength << 2) | (int)test.Payload, "the test", cancel);
    }

    private void Require(int command, string what, CancellationToken cancel)
    {
        if (Status(command, cancel) is null)
        {
            throw new WrongAnswerException($"the device refuses {what} (command {command:X4})");
        }
    }

    // Null if the device reports an error.
    private int? Status(int command, CancellationToken cancel)
    {
        int answer = Exchange(command, cancel);
        if ((answer & ReportFlag) != 0)
        {
            throw new BenchException($"the answer to {command:X4} is {answer:X4}, which is no status; check 'baud'");
        }

        return (answer & ErrorFlag) == 0 ? answer : null;
    }

    private int Exchange(int command, CancellationToken cancel)
    {
        // Answers have no framing, so one stray byte would shift all that follow.
        byte[] word = new byte[2];
        if (channel.Read(word, new Deadline(Turnaround), cancel) > 0)
        {
            throw new BenchException($"the device sends bytes unasked on {endpoint.Name}; it may have restarted");
        }

        // In one write, since the device drops a first byte that is 5 ms old.
        BinaryPrimitives.WriteUInt16BigEndian(word, (ushort)command);
        log($"> {command:X4}");
        channel.Write(word);
        if (!channel.Fill(word, endpoint.Timeout, cancel))
        {
            throw BenchException.Timeout(
                $"no answer to {command:X4} on {endpoint.Name}; check 'baud', and that the device runs two-wire test firmware");
        }

        int answer = BinaryPrimitives.ReadUInt16BigEndian(word);
        log($"< {answer:X4}");
        return answer;
    }
}
