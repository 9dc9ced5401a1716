namespace TestBench.Engine.Captures;

/// <summary>
/// A signal that crosses the edge of the captured band has been cut off or folded over there. It may still lock, but its
/// errors are then the recorder's.
/// </summary>
internal static class BandEdge
{
    // How far the essential part of a signal reaches, in symbol rates: from the carrier of PSK, and from the outer tone of FSK.
    private const double LinearReach = 0.45;
    private const double ToneReach = 0.2;

    public static Refusal? RefusalOf(ChannelAnalysis channel, AnalyserSettings settings, double sampleRateHz)
    {
        double reachHz = settings.Format.Points is null
            ? channel.Total.ValueOf(Figure.Deviation) + (ToneReach * settings.SymbolRateHz)
            : LinearReach * settings.SymbolRateHz;
        double roomHz = (sampleRateHz / 2) - Math.Abs(channel.CarrierHz);
        return settings.Input == InputKind.Iq && roomHz < reachHz ? At(channel.CarrierHz, sampleRateHz) : null;
    }

    public static Refusal At(double carrierHz, double sampleRateHz) => new(
        RefusalCause.BandEdge,
        $"the signal near {carrierHz:0} Hz crosses the edge of the captured band at ±{sampleRateHz / 2:0} Hz; "
        + "tune nearer to it, or sample faster");
}
