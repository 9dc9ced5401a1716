using System.Text.Json.Nodes;
using TestBench.Engine.Channels;
using TestBench.Engine.Functions;
using TestBench.Engine.Statistics;
using static TestBench.Engine.Systems.ContactlessCard.CardFormat;

namespace TestBench.Engine.Systems.ContactlessCard;

/// <summary>The reference card and reader. The set-up and the EEPROM last from call to call; the charge does not.</summary>
internal sealed class ContactlessCardModem : IModem
{
    public const double DefaultCoupling = 0.02;

    // Tr1 switches on a step, so the antenna alone gets finer ones: 1.4° of phase each.
    private const int AntennaStepsPerSample = 8;

    private CardSetUp _setUp = CardSetUp.Default;
    private double _coupling = DefaultCoupling, _c1Farads = CoupledLoops.NominalC1Farads;

    public double C2Farads { get; init; } = CoupledLoops.NominalC2Farads;

    public ModulationGate Gate { get; init; } = new();

    public CardController Controller { get; init; } = new();

    public Func<CardSupply> NewSupply { get; init; } = () => new CardSupply();

    /// <summary>Tr1 switches where this crosses zero: with the capacitors empty, [0036].</summary>
    public Func<CoupledLoops, double> ClockSignal { get; init; } = tank => tank.Volts;

    /// <summary>The reader's drive during a pulsed reply.</summary>
    public double PausedDriveVolts { get; init; }

    public DataStream Run(FunctionCall call) => call.Function.ShortName switch
    {
        "gate" => new BitStream(Gate.Drive(call.Bits, ModeOf(call), call.Arguments.Integer("ticksPerBit"))),
        "antenna" => new RealStream(Antenna(call.Bits, ModeOf(call), call.Arguments.Flag("sustain")), SampleRateHz),
        "reader-rx" => new BitStream(ReaderReceiver.Decode(call.Real, ModeOf(call), call.Arguments.Text("field") == "pulsed")),
        "configure" => Configure(call),
        "transact" => Transact(call),
        "probe" => new RealStream(Exchange(CommandOf(call), flipBit: -1)[call.Arguments.Text("trace")], SampleRateHz),
        _ => throw call.Unknown(),
    };

    private static CardMode ModeOf(FunctionCall call) =>
        new(call.Arguments.Integer("pfsel") == 1, call.Arguments.Integer("txsel") == 1);

    private static byte[] CommandOf(FunctionCall call) => call.Message["command"].Bytes() is { Length: CommandBytes } command
        ? command
        : throw call.Message["command"].Mismatch($"{CommandBytes} bytes, such as \"010004\"");

    private float[] Antenna(byte[] bits, CardMode mode, bool sustain)
    {
        var tank = new CoupledLoops(0, CoupledLoops.NominalC1Farads, C2Farads, AntennaStepsPerSample * SamplesPerCycle);
        var card = new CardCircuit(tank, NewSupply(), ClockSignal);
        card.Supply.Volts = CardSupply.StartVolts;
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

    private MessageStream Configure(FunctionCall call)
    {
        _setUp = CardSetUp.From(call.Message);
        (_coupling, _c1Farads) = (call.Arguments.Real("k"), call.Arguments.Real("c1") * 1e-12);
        return new MessageStream(new JsonObject { ["ok"] = true });
    }

    private MessageStream Transact(FunctionCall call)
    {
        var y = Exchange(CommandOf(call), call.Arguments.Integer("flipBit"))["y"].AsSpan(ReplySample);
        if (call.Arguments.Flag("noise"))
        {
            GaussianNoise.Add(y, _setUp.NoiseVolts, new SeededRandom(call.Arguments.Integer("seed"), "reader noise"));
        }

        byte[] frame = ReaderReceiver.Decode(y, _setUp.Reader, _setUp.Pulsed);
        return new MessageStream(IsIntact(frame)
            ? new JsonObject { ["status"] = "ok", ["data"] = Convert.ToHexString(Payload(frame)) }
            : new JsonObject { ["status"] = "no-reply", ["data"] = "" });
    }

    /// <summary>Power, command, guard bit and reply, from an empty reservoir. Returns the traces by name.</summary>
    private Dictionary<string, float[]> Exchange(byte[] command, int flipBit)
    {
        byte[] sent = [.. Frame(command).Select((bit, index) => (byte)(index == flipBit ? 1 - bit : bit))];
        var card = new CardCircuit(new CoupledLoops(_coupling, _c1Farads, C2Farads, SamplesPerCycle), NewSupply(), ClockSignal);
        int length = ReplySample + (ReplyBits(command) * SamplesPerBit), now = 0, lastReset = 0;
        float[] v = new float[length], vdd = new float[length], y = new float[length];

        void Drive(double volts, int samples)
        {
            var (tank, split) = (card.Tank, _setUp.Split);
            for (int end = now + samples; now < end; now++)
            {
                (v[now], vdd[now]) = ((float)tank.Volts, (float)card.Supply.Volts);
                y[now] = (float)(split
                    ? (CardSetUp.SplitLeakage * tank.ReaderSenseVolts) - (tank.Coupling * tank.Volts)
                    : tank.ReaderSenseVolts);
                card.Step(volts);
                lastReset = card.Running ? lastReset : now;
            }
        }

        Drive(CardSetUp.DriveVolts, CommandSample);
        foreach (byte bit in sent.Append((byte)1))
        {
            Drive(bit == 1 ? CardSetUp.DriveVolts : -CardSetUp.DriveVolts, SamplesPerBit);
        }

        if (CardController.Demodulate(v.AsSpan(lastReset..now)) is { } heard && Controller.Answer(heard) is { } reply)
        {
            card.StartReply(Gate.Drive(Frame(reply), _setUp.Pins, CyclesPerBit), fieldOn: !_setUp.Pulsed, sustain: _setUp.Pulsed);
        }

        Drive(_setUp.Pulsed ? PausedDriveVolts : CardSetUp.DriveVolts, length - now);
        return new() { ["v"] = v, ["vdd"] = vdd, ["y"] = y };
    }
}
