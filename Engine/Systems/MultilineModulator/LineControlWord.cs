using TestBench.Engine.Text;

namespace TestBench.Engine.Systems.MultilineModulator;

/// <summary>The names of the line control words.</summary>
internal enum Lcw
{
    Bell103O,
    Bell103A,
    V21L,
    V21H,
    V23Back,

    [Word("v23_600")]
    V23At600,
    V23,
    Bell202,

    [Word("bell202_1800")]
    Bell202At1800,
    Dpsk4,
    Dpsk8,
    Dtmf,
    Mf2,
}

/// <summary>The LCW: it tells the shared datapath what kind of modem a line is.</summary>
internal abstract record LineControlWord(Lcw Id)
{
    public static IReadOnlyList<LineControlWord> All { get; } =
    [
        new FskWord(Lcw.Bell103O, 300, 1070, 1270),
        new FskWord(Lcw.Bell103A, 300, 2025, 2225),
        new FskWord(Lcw.V21L, 300, 1180, 980),
        new FskWord(Lcw.V21H, 300, 1850, 1650),
        new FskWord(Lcw.V23Back, 75, 450, 390),
        new FskWord(Lcw.V23At600, 600, 1700, 1300),
        new FskWord(Lcw.V23, 1200, 2100, 1300),
        new FskWord(Lcw.Bell202, 1200, 2200, 1200),
        new FskWord(Lcw.Bell202At1800, 1800, 2200, 1200),
        new DpskWord(Lcw.Dpsk4, [135, 45]),
        new DpskWord(Lcw.Dpsk8, [157.5, 112.5, 22.5, 67.5]),
        new MfWord(Lcw.Dtmf, [697, 770, 852, 941], [1209, 1336, 1477, 1633]),
        new MfWord(Lcw.Mf2, [920, 1000, 1080, 1160], [1720, 1800, 1880, 1960]),
    ];

    public string Name => Id.Word();

    public static T Of<T>(Lcw id)
        where T : LineControlWord => All.OfType<T>().FirstOrDefault(word => word.Id == id) ?? throw Unknown<T>(id.Word());

    /// <summary>For a name that a user has written.</summary>
    public static T Named<T>(string name)
        where T : LineControlWord => All.OfType<T>().FirstOrDefault(word => word.Name == name) ?? throw Unknown<T>(name);

    private static InputException Unknown<T>(string name)
        where T : LineControlWord => new(Spelling.Unknown("line control word", name, All.OfType<T>().Select(word => word.Name)));
}

/// <param name="SpaceHz">The tone for a 0.</param>
/// <param name="MarkHz">The tone for a 1.</param>
internal sealed record FskWord(Lcw Id, int Baud, double SpaceHz, double MarkHz) : LineControlWord(Id)
{
    public int SamplesPerBit => PhaseRom.SampleRateHz / Baud;
}

/// <param name="StepsDegrees">The size of the phase step for each value of the bits after D0, which gives its sign.</param>
internal sealed record DpskWord(Lcw Id, double[] StepsDegrees) : LineControlWord(Id)
{
    public const double CarrierHz = 1800;
    public const int Baud = 1200;
    public const int SamplesPerBaud = PhaseRom.SampleRateHz / Baud;

    public int BitsPerBaud => 1 + System.Numerics.BitOperations.Log2((uint)StepsDegrees.Length);
}

/// <param name="LowTonesHz">Group A, picked by D0 and D1.</param>
/// <param name="HighTonesHz">Group B, picked by D2 and D3.</param>
internal sealed record MfWord(Lcw Id, double[] LowTonesHz, double[] HighTonesHz) : LineControlWord(Id)
{
    public const int SamplesPerSymbol = 900;
    public const int Pause = -1;
    public const int HighestSymbol = 15;
}
