using TestBench.Drivers;
using TestBench.Engine.Bluetooth;

namespace TestBench.StepDefinitions.Suites.BleRfphy;

/// <summary>One measurement of the packet error rate, in percent. It is a plain ratio, as the standard defines it.</summary>
internal sealed record PacketLoss(Reading Percent, double LimitPercent) : IFact
{
    public static string WhenMissing => "no When step has had the device count test packets";

    public bool SurelyConforms => Percent.Uncertainty.High <= LimitPercent;

    public bool Conforms => Percent.Value <= LimitPercent;

    public bool MayConform => Percent.Uncertainty.Low <= LimitPercent;
}

/// <summary>Has the device count a tester's packets during one trial.</summary>
internal sealed class PacketCounting(Device device, BoundFunction receive)
{
    // Above this level, more signal is the harder case.
    private const double StrongDbm = -40;

    private Answer? _latest;

    public LeCapabilities Capabilities { get; } = Declared.Ask(device, receive).Capabilities;

    public LeTest Test => new(receive.Get(LeTest.PhyParameter), receive.Get(LeTest.ChannelParameter), Capabilities.ReceiveOctets);

    public Answer Latest => _latest ?? throw new InputException("this step sends the device nothing");

    public int Count(TesterSignal signal, int octets)
    {
        _latest = device.Run(receive.On(signal.ToMessage(), LeTest.LengthParameter.Is(octets)));
        int received = _latest.Message["received"].Integer(0, ushort.MaxValue);
        return received <= signal.Packets
            ? received
            : throw new WrongAnswerException($"the device counts {received} packets where {signal.Packets} were sent");
    }

    public PacketLoss Measure(TesterSignal signal, PacketErrorLimits limits)
    {
        double limitPercent = limits.PercentFor(Test.Octets);
        int received = Count(signal, Test.Octets);
        string detail = $"{received} of {signal.Packets} packets of {Test.Octets} octets counted";
        var reading = Reading.Exact(Lost(signal, received), detail);

        // The test of the counter is made where neither level nor frequency matters.
        return new PacketLoss(signal.SpoilsEverySecondCrc ? reading : WithRig(reading, signal, limitPercent), limitPercent);
    }

    private static double Lost(TesterSignal signal, int received) => 100.0 * (signal.Packets - received) / signal.Packets;

    private Reading WithRig(Reading reading, TesterSignal signal, double limitPercent)
    {
        double carrierKHz = Latest.Route.FrequencyUncertaintyHz / 1e3;
        if (carrierKHz > TesterAccuracy.CarrierKHz)
        {
            return reading.Between(0, 100, TesterAccuracy.Miss(carrierKHz, TesterAccuracy.CarrierKHz, "kHz"));
        }

        double levelDb = Latest.Route.LevelUncertaintyDb;
        if (levelDb <= TesterAccuracy.PowerDb)
        {
            return reading.ByTester(levelDb, TesterAccuracy.PowerDb, "dB");
        }

        // A ratio has no guard band in dB. So the signal is sent again, moved by the rig's uncertainty towards the other verdict.
        bool isHarder = reading.Value <= limitPercent;
        bool isStronger = isHarder == (signal.LevelDbm > StrongDbm);
        var moved = signal with { LevelDbm = signal.LevelDbm + (isStronger ? levelDb : -levelDb) };
        double other = Lost(moved, Count(moved, Test.Octets));
        string miss = TesterAccuracy.Miss(levelDb, TesterAccuracy.PowerDb, "dB");
        return reading.Between(other, other, $"{miss}, so it was also measured at {moved.LevelDbm:0.##} dBm");
    }
}
