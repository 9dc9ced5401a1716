using TestBench.Drivers.Instruments.Bluetooth;
using TestBench.Drivers.Transports;
using TestBench.Engine.Bluetooth;

namespace TestBench.Drivers.Simulators.Bluetooth;

/// <summary>Two-wire test firmware, with the commands, ranges and refusals of Nordic's Direct Test Mode sample.</summary>
internal sealed class TwoWireSimulator(SimulatedLeRadio radio)
{
    private const int Success = 0x0000;
    private const int Error = 0x0001;
    private const int Report = 0x8000;
    private const int AtHighestPower = 1 << 10;
    private const int AtLowestPower = 1 << 9;

    private static readonly TimeSpan SecondBytePatience = TimeSpan.FromMilliseconds(5);

    private LePhy _phy = LePhy.Le1M;
    private int _upperOctets;

    public void Serve(IByteChannel client, CancellationToken stop)
    {
        byte[] command = new byte[2];
        while (client.Fill(command.AsSpan(0, 1), TimeSpan.MaxValue, stop))
        {
            if (client.Fill(command.AsSpan(1), SecondBytePatience, stop))
            {
                int answer = Execute(code: command[0] >> 6, field: command[0] & 0x3F, parameter: command[1]);
                client.Write([(byte)(answer >> 8), (byte)answer]);
            }
        }
    }

    /// <param name="field">The channel of a test, or else what is to be set up.</param>
    private int Execute(int code, int field, int parameter)
    {
        if (code == 3)
        {
            return field == 0 && parameter <= 3 && radio.IsInTest ? Report | radio.End() : Error;
        }

        if (code == 0)
        {
            radio.End();
            return SetUp(field, parameter);
        }

        var payload = (LePayload)(parameter & 3);
        bool hasStarted = !radio.IsInTest && (code == 1
            ? radio.Receive(_phy, field)
            : Enum.IsDefined(payload) && radio.Transmit(new LeTest(_phy, field, _upperOctets + (parameter >> 2), payload)));
        return hasStarted ? Success : Error;
    }

    private int SetUp(int control, int parameter)
    {
        var able = radio.Capabilities;
        bool hasLongPackets = Math.Max(able.TransmitOctets, able.ReceiveOctets) > LeTest.BasicOctets;
        switch (control, parameter)
        {
            case (0, <= 0x03):
                _phy = LePhy.Le1M;
                _upperOctets = 0;
                return Success;
            case (1, <= 0x0F):
                _upperOctets = (parameter >> 2) * 64;
                return Success;
            case (2, >= 0x04 and <= 0x07):
                _phy = LePhy.Le1M;
                return Success;
            case (2, >= 0x08 and <= 0x0B) when able.Has2M:
                _phy = LePhy.Le2M;
                return Success;
            case (3, <= 0x03):
                return Success;
            case (4, <= 0x03):
                int features = (hasLongPackets ? 2 : 0) | (able.Has2M ? 4 : 0) | (able.HasStableIndex ? 8 : 0);
                return features | TwoWireProtocol.SimulatorFeature;
            case (5, <= 0x03):
                return (able.TransmitOctets - 4) << 1;
            case (5, >= 0x08 and <= 0x0B):
                return (able.ReceiveOctets - 4) << 1;
            case (9, _):
                return AtHighestPower | AtLowestPower;
            default:
                return Error;
        }
    }
}
