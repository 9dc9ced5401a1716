using System.Text.Json.Nodes;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Bluetooth;

/// <summary>One setting of the dirty transmitter, which strays from the ideal as far as a lawful one may.</summary>
internal sealed record Dirt(double OffsetKHz, double Index, double ClockPpm)
{
    public static Dirt None { get; } = new(0, 0.5, 0);
}

/// <summary>A signal that stays on beside the wanted one.</summary>
/// <param name="IsModulated">GFSK with PRBS15 at the wanted signal's bit rate, or else a bare carrier.</param>
internal sealed record Interferer(int OffsetMHz, double LevelDbm, bool IsModulated);

/// <summary>All that makes one packet of a <see cref="TesterSignal"/> differ from another.</summary>
internal sealed record PacketKind(Dirt Dirt, double SwingKHz, bool HasWrongCrc);

/// <summary>
/// What a tester sends to a receiver, by its settings. As samples, one measurement would take hundreds of megabytes, and no
/// sample rate would reach the farthest interferer.
/// </summary>
/// <param name="LevelDbm">Of a packet, at the device.</param>
internal sealed record TesterSignal(int Packets, double LevelDbm)
{
    /// <summary>The two-wire interface reports a count in 15 bits.</summary>
    public const int MostPackets = 32767;

    public const int PacketsPerDirt = 50;
    public const double SwingRateHz = 1250;

    private const int MostDirts = 10;

    /// <summary>Taken in a cycle, each for <see cref="PacketsPerDirt"/> packets.</summary>
    public Dirt[] Dirts { get; init; } = [];

    /// <summary>The peak of a sine on the carrier, which packets start at 0° and 180° in turn.</summary>
    public double SwingKHz { get; init; }

    public bool SpoilsEverySecondCrc { get; init; }

    public Interferer[] Interferers { get; init; } = [];

    /// <summary>After so many packets, the signal repeats.</summary>
    public int Period => Dirts.Length == 0 ? 2 : Dirts.Length * PacketsPerDirt;

    public static TesterSignal Read(Message message)
    {
        message.AllowKeys("packets", "level", "dirty", "swing", "wrongCrc", "interferers");
        var dirts = message["dirty"].ItemsIfAny();
        if (dirts.Length > MostDirts)
        {
            throw message["dirty"].Mismatch($"a list of at most {MostDirts}");
        }

        return new TesterSignal(message["packets"].Integer(1, MostPackets), Level(message))
        {
            Dirts = Array.ConvertAll(dirts, ReadDirt),
            SwingKHz = message["swing"].IsNull ? 0 : Within(message["swing"], 0, 250),
            SpoilsEverySecondCrc = !message["wrongCrc"].IsNull && message["wrongCrc"].Flag(),
            Interferers = Array.ConvertAll(message["interferers"].ItemsIfAny(), ReadInterferer),
        };
    }

    /// <param name="number">Counted from 0.</param>
    public PacketKind KindOf(int number)
    {
        bool isSecond = number % 2 == 1;
        var dirt = Dirts.Length == 0 ? Dirt.None : Dirts[number / PacketsPerDirt % Dirts.Length];
        return new PacketKind(dirt, isSecond ? -SwingKHz : SwingKHz, isSecond && SpoilsEverySecondCrc);
    }

    /// <summary>How many packets there are of each kind.</summary>
    public IEnumerable<KeyValuePair<PacketKind, int>> Census() => Enumerable.Range(0, Math.Min(Period, Packets))
        .AggregateBy(KindOf, seed: 0, (count, first) => count + ((Packets - first + Period - 1) / Period));

    public MessageStream ToMessage() => new(new JsonObject
    {
        ["packets"] = Packets,
        ["level"] = LevelDbm,
        ["dirty"] = Message.List(Dirts.Select(dirt =>
            new JsonObject { ["offset"] = dirt.OffsetKHz, ["index"] = dirt.Index, ["clock"] = dirt.ClockPpm })),
        ["swing"] = SwingKHz,
        ["wrongCrc"] = SpoilsEverySecondCrc,
        ["interferers"] = Message.List(Interferers.Select(each =>
            new JsonObject { ["offset"] = each.OffsetMHz, ["level"] = each.LevelDbm, ["modulated"] = each.IsModulated })),
    });

    private static Dirt ReadDirt(Message entry)
    {
        entry.AllowKeys("offset", "index", "clock");
        return new Dirt(Within(entry["offset"], -500, 500), Within(entry["index"], 0.1, 1), Within(entry["clock"], -1000, 1000));
    }

    private static Interferer ReadInterferer(Message entry)
    {
        entry.AllowKeys("offset", "level", "modulated");
        return new Interferer(entry["offset"].Integer(-100, 100), Level(entry), entry["modulated"].Flag());
    }

    private static double Level(Message signal) => Within(signal["level"], -150, 20);

    private static double Within(Message field, double min, double max)
    {
        double value = field.Number();
        return value >= min && value <= max ? value : throw field.Mismatch($"a number from {min} to {max}");
    }
}
