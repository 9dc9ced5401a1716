using TestBench.Engine.Text;

namespace TestBench.Engine.Systems.MultilineModulator;

/// <summary>The LCW: it tells the shared datapath what kind of modem a line is.</summary>
internal abstract record LineControlWord(string Name)
{
    public static IReadOnlyList<LineControlWord> All { get; } =
    [
        new FskWord("bell103o", 300, 1070, 1270),
        new FskWord("bell103a", 300, 2025, 2225),
        new FskWord("v21l", 300, 1180, 980),
        new FskWord("v21h", 300, 1850, 1650),
        new FskWord("v23back", 75, 450, 390),
        new FskWord("v23_600", 600, 1700, 1300),
        new FskWord("v23", 1200, 2100, 1300),
        new FskWord("bell202", 1200, 2200, 1200),
        new FskWord("bell202_1800", 1800, 2200, 1200),
        new DpskWord("dpsk4", [135, 45]),
        new DpskWord("dpsk8", [157.5, 112.5, 22.5, 67.5]),
        new MfWord("dtmf", [697, 770, 852, 941], [1209, 1336, 1477, 1633]),
        new MfWord("mf2", [920, 1000, 1080, 1160], [1720, 1800, 1880, 1960]),
    ];

    public static string[] Names<T>()
        where T : LineControlWord => [.. All.OfType<T>().Select(word => word.Name)];

    public static T Named<T>(string name)
        where T : LineControlWord => All.OfType<T>().FirstOrDefault(word => word.Name == name)
        ?? throw new InputException(Spelling.Unknown("line control word", name, Names<T>()));
}

/// <param name="SpaceHz">The tone for a 0.</param>
/// <param name="MarkHz">The tone for a 1.</param>
internal sealed record FskWord(string Name, int Baud, double SpaceHz, double MarkHz) : LineControlWord(Name)
{
    public int SamplesPerBit => PhaseRom.SampleRateHz / Baud;
}

/// <param name="StepsDegrees">The size of the phase step for each value of the bits after D0, which gives its sign.</param>
internal sealed record DpskWord(string Name, double[] StepsDegrees) : LineControlWord(Name)
{
    public const double CarrierHz = 1800;
    public const int Baud = 1200;
    public const int SamplesPerBaud = PhaseRom.SampleRateHz / Baud;

    public int BitsPerBaud => 1 + System.Numerics.BitOperations.Log2((uint)StepsDegrees.Length);
}

/// <param name="LowTonesHz">Group A, picked by D0 and D1.</param>
/// <param name="HighTonesHz">Group B, picked by D2 and D3.</param>
internal sealed record MfWord(string Name, double[] LowTonesHz, double[] HighTonesHz) : LineControlWord(Name)
{
    public const int SamplesPerSymbol = 900;
    public const int Pause = -1;
}
