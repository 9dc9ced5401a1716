using TestBench.Engine.Systems.KissTnc;

namespace TestBench.StepDefinitions.Suites.KissTnc;

/// <summary>The audio of another station, as the TNC's radio gives it.</summary>
internal static class Air
{
    public const int RateHz = KissTncSystem.SampleRateHz;

    private const int TailFlags = 2;

    public static int Baud(this Bench bench) => bench.Bind(KissTncSystem.Receive).Get(KissTncSystem.Baud);

    public static float[] Transmission(IEnumerable<Packet> packets, int baud, double preambleMs, int flagsBetween = 1)
    {
        int flags = Math.Max(1, (int)Math.Round(preambleMs / 1000 * baud / Hdlc.FlagBits));
        byte[] gap = Hdlc.Flags(flagsBetween);
        var frames = packets.SelectMany<Packet, byte>(packet => [.. packet.Body, .. gap]);
        byte[] bits = [.. Hdlc.Flags(flags), .. frames, .. Hdlc.Flags(TailFlags)];
        InputLimits.CheckElements((double)bits.Length * RateHz / baud);
        return new Modulator().Modulate(bits, baud);
    }
}
