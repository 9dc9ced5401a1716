using System.Text.Json.Nodes;
using TestBench.Engine.Channels;
using TestBench.Engine.Functions;
using TestBench.Engine.Statistics;
using static TestBench.Engine.Systems.ContactlessCard.CardFormat;

namespace TestBench.Engine.Systems.ContactlessCard;

/// <summary>The reference card and reader. The set-up and the EEPROM last from call to call; the charge does not.</summary>
internal sealed class ContactlessCardModem : ReferenceModem
{
    public const double DefaultCoupling = 0.02;

    // Tr1 switches on a step, so the antenna alone gets finer ones: 1.4° of phase each.
    private const int AntennaStepsPerSample = 8;

    private CardSetUp _setUp = CardSetUp.Default;
    private double _coupling = DefaultCoupling;
    private double _c1Farads = CoupledLoops.NominalC1Farads;

    public double C2Farads { get; init; } = CoupledLoops.NominalC2Farads;

    public ModulationGate Gate { get; init; } = new();

    public CardController Controller { get; init; } = new();

    public CardSupply Supply { get; init; } = new();

    /// <summary>Tr1 switches where this crosses zero: with the capacitors empty, [0036].</summary>
    public TankSignal ClockSignal { get; init; } = TankSignal.Voltage;

    /// <summary>The reader's drive during a pulsed reply.</summary>
    public double PausedDriveVolts { get; init; }

    public float[] Antenna(byte[] bits, CardMode mode, bool sustain)
    {
        var tank = new CoupledLoops(0, CoupledLoops.NominalC1Farads, C2Farads, AntennaStepsPerSample * SamplesPerCycle);
        var card = new CardCircuit(tank, Supply, ClockSignal) { SupplyVolts = CardSupply.StartVolts };
        tank.AddEnergy(tank.C1Farads * Math.Pow(CardSupply.RingShare * CardSupply.StartVolts, 2) / 2);
        card.StartReply(Gate.Drive(bits, mode, CyclesPerBit), fieldOn: false, sustain);

        float[] volts = new float[bits.Length * SamplesPerBit];
        for (int n = 0; n < volts.Length; n++)
        {
            volts[n] = (float)tank.Volts;
            for (int step = 0; step < AntennaStepsPerSample; step++)
            {
                card.Step(driveVolts: 0);
            }
        }

        return volts;
    }

    public JsonObject Configure(CardSetUp setUp, double coupling, double c1Farads)
    {
        _setUp = setUp;
        _coupling = coupling;
        _c1Farads = c1Farads;
        return new JsonObject { ["ok"] = true };
    }

    /// <param name="noiseSeed">Null for a reader without noise.</param>
    public JsonObject Transact(byte[] command, int flipBit, int? noiseSeed)
    {
        var reply = Exchange(command, flipBit)[ScopeTrace.Y].AsSpan(ReplySample);
        if (noiseSeed is { } seed)
        {
            GaussianNoise.Add(reply, _setUp.NoiseVolts, new SeededRandom(seed, "reader noise"));
        }

        byte[] frame = ReaderReceiver.Decode(reply, _setUp.Reader, _setUp.Field);
        return IsIntact(frame)
            ? new JsonObject { ["status"] = "ok", ["data"] = Convert.ToHexString(Payload(frame)) }
            : new JsonObject { ["status"] = "no-reply", ["data"] = "" };
    }

    /// <summary>Power, command, guard bit and reply, from an empty reservoir.</summary>
    public ExchangeScope Exchange(byte[] command, int flipBit)
    {
        const byte GuardBit = 1;
        byte[] sent = [.. Frame(command).Select((bit, index) => (byte)(index == flipBit ? 1 - bit : bit)), GuardBit];
        int replySamples = ReplyBits(command) * SamplesPerBit;
        var card = new CardCircuit(new CoupledLoops(_coupling, _c1Farads, C2Farads, SamplesPerCycle), Supply, ClockSignal);
        var scope = new ExchangeScope(card, _setUp.Antennas, ReplySample + replySamples);

        scope.Drive(CardSetUp.DriveVolts, CommandSample);
        foreach (byte bit in sent)
        {
            scope.Drive(bit == 1 ? CardSetUp.DriveVolts : -CardSetUp.DriveVolts, SamplesPerBit);
        }

        bool isPulsed = _setUp.Field == FieldMode.Pulsed;
        if (CardController.Demodulate(scope.HeardByCard) is { } heard && Controller.Answer(heard) is { } reply)
        {
            card.StartReply(Gate.Drive(Frame(reply), _setUp.Pins, CyclesPerBit), fieldOn: !isPulsed, sustain: isPulsed);
        }

        scope.Drive(isPulsed ? PausedDriveVolts : CardSetUp.DriveVolts, replySamples);
        return scope;
    }
}
