using TestBench.Engine.Coding;

namespace TestBench.Engine.Systems.C4fmCqpsk;

/// <summary>The patterns with which P25 radios are aligned and tested.</summary>
internal static class TestPatterns
{
    public const int MostBits = 10_000_000;

    // Voice frames LDU1 and LDU2, which carry a tone of 1011 Hz. Each starts with the frame sync 5575F5FF77FF.
    private const string ToneFrames =
        "5575F5FF77FF2935547BCB194D0DCE24A1240D433C0BE1B91844FCC162962760E4E24A1090D433C0BE1B91844CFC162962760EC00000"
        + "0000038928490D433C02F86E46113FC1629489D839000000001C3824A124350CF02F86E41844FF058A589D83B00000000070E24A1240"
        + "D433C0BE1B91844FF0162962760E6DE5D548ADE38928490D433C08F86E46113FC1629624D83BA141C2D2BA3890A124350CF02F86E460"
        + "44FF058A589D8394C8FB0235A4E24A12435033C0BE1B91844FF0582962760EC00000000C8928490D433C0BE1B846113FC162962760E4"
        + "5575F5FF77FF293AB8A4EFB09A8ACE24A1240D433C0BE1B91844FCC162962760ECE24A1090D433C0BE1B91844CFC162962760E400000"
        + "0000038928490D433C02F86E46113FC1629489D83B00000000003824A124350CF02F86E41844FF058A589D83900000000000E24A1240"
        + "D433C0BE1B91844FF0162962760EE0E0000000038928490D433C08F86E46113FC1629624D839AE8B48B6493890A124350CF02F86E460"
        + "44FF058A589D83B9A8F4F1FD60E24A12435033C0BE1B91844FF0582962760E400000000C8928490D433C0BE1B846113FC162962760EC";

    private const int CalibrationErrorSpacing = 20;

    public static string[] Names { get; } = ["rate", "low", "fidelity", "v52", "tone", "cal"];

    public static byte[] Generate(string name, int length)
    {
        byte[] period = Period(name);
        return [.. Enumerable.Range(0, length).Select(n => period[n % period.Length])];
    }

    private static byte[] Period(string name) => name switch
    {
        "rate" => Bits.FromHex("5F"), // +3 +3 −3 −3
        "low" => Bits.FromHex("0A"), // +1 +1 −1 −1
        "fidelity" => Bits.FromHex("5C19EF"),
        "v52" => V52(),
        "tone" => Bits.FromHex(ToneFrames),
        "cal" => WithCalibrationErrors(Period("tone")),
        _ => throw new InputException(Text.Spelling.Unknown("pattern", name, Names)),
    };

    // The 511 bits of x⁹ + x⁵ + 1, from the register's nine ones on.
    private static byte[] V52()
    {
        const int Stages = 9;
        const int AllOnes = (1 << Stages) - 1;
        const int PeriodBits = 511;
        return [.. Enumerable.Repeat((byte)1, Stages), .. new Lfsr(AllOnes, 5, Stages).Next(PeriodBits - Stages)];
    }

    private static byte[] WithCalibrationErrors(byte[] bits)
    {
        for (int n = CalibrationErrorSpacing - 1; n < bits.Length; n += CalibrationErrorSpacing)
        {
            bits[n] ^= 1;
        }

        return bits;
    }
}
