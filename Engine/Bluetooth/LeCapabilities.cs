using System.Text.Json.Nodes;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Bluetooth;

/// <summary>What a device or its maker declares. It chooses the limits and conditions of the tests.</summary>
internal sealed record LeCapabilities
{
    public const int LeastIntermodulationSteps = 3;
    public const int MostIntermodulationSteps = 5;
    public const int FarthestImageMHz = 80;

    public bool Has2M { get; init; }

    public bool HasStableIndex { get; init; }

    public int TransmitOctets { get; init; } = LeTest.BasicOctets;

    public int ReceiveOctets { get; init; } = LeTest.BasicOctets;

    public bool IsPowerClass1 { get; init; }

    public double AntennaGainDbi { get; init; }

    /// <summary>The receiver's image frequency less its channel's. Zero stands for none.</summary>
    public int Image1MMHz { get; init; }

    /// <inheritdoc cref="Image1MMHz"/>
    public int Image2MMHz { get; init; }

    /// <summary>How far the nearer interferer lies from the channel, in multiples of the bit rate.</summary>
    public int IntermodulationSteps { get; init; } = LeastIntermodulationSteps;

    public static LeCapabilities Read(Message message) => new()
    {
        Has2M = message["has2M"].Flag(),
        HasStableIndex = message["stableIndex"].Flag(),
        TransmitOctets = message["txOctets"].Integer(LeTest.BasicOctets, LeTest.MostOctets),
        ReceiveOctets = message["rxOctets"].Integer(LeTest.BasicOctets, LeTest.MostOctets),
        IsPowerClass1 = message["powerClass1"].Flag(),
        AntennaGainDbi = message["antennaGain"].Number(),
        Image1MMHz = message["image1M"].Integer(-FarthestImageMHz, FarthestImageMHz),
        Image2MMHz = message["image2M"].Integer(-FarthestImageMHz, FarthestImageMHz),
        IntermodulationSteps = message["intermodulation"].Integer(LeastIntermodulationSteps, MostIntermodulationSteps),
    };

    public int ImageMHz(LePhy phy) => phy == LePhy.Le1M ? Image1MMHz : Image2MMHz;

    public MessageStream ToMessage() => new(new JsonObject
    {
        ["has2M"] = Has2M,
        ["stableIndex"] = HasStableIndex,
        ["txOctets"] = TransmitOctets,
        ["rxOctets"] = ReceiveOctets,
        ["powerClass1"] = IsPowerClass1,
        ["antennaGain"] = AntennaGainDbi,
        ["image1M"] = Image1MMHz,
        ["image2M"] = Image2MMHz,
        ["intermodulation"] = IntermodulationSteps,
    });
}
