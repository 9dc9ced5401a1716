using TestBench.Drivers.Rigs;

namespace TestBench.Drivers.Instruments.Radio;

/// <summary>What the rig says about transmitting with an SDR.</summary>
internal sealed class TransmitSettings
{
    public TransmitSettings(RigValue entry)
    {
        GainDb = entry.Required("txGain").Quantity(-100, 200, "dB");
        FullScaleDbm = entry.Required("txFullScale").Quantity(-200, 50, "dBm");
        MinGainDb = entry["txMinGain"]?.Quantity(-100, GainDb, "dB") ?? GainDb;
        MinSnrDb = entry["txMinSnr"]?.Quantity(0, 150, "dB") ?? 30;
        Bits = (int?)entry["txBits"]?.Integer(4, 24);
    }

    public static RigKey[] Settings { get; } =
    [
        new("txGain", "Transmit gain. Needed to transmit."),
        new("txFullScale", "The measured output of a full-scale carrier at that gain, in dBm. Needed to transmit."),
        new("txMinGain", "The bench may turn the gain down to this, to keep a weak stimulus near full scale. Default: txGain."),
        new("txMinSnr", "The least ratio of the wanted signal to the converter's noise in the stimulus's band. Default 30 dB."),
        new("txBits", "The bits of the transmit converter. Default: 8 for a radio that takes bytes, else 12."),
    ];

    public double GainDb { get; }

    /// <summary>At <see cref="GainDb"/>.</summary>
    public double FullScaleDbm { get; }

    public double MinGainDb { get; }

    public double MinSnrDb { get; }

    public int? Bits { get; }

    public string GainInWords => MinGainDb < GainDb ? $"{MinGainDb} to {GainDb} dB" : $"{GainDb} dB";
}
