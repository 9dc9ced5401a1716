using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.CdmaSectors;

/// <summary>The device functions of cdma-sectors: a CDMA cell whose sectors follow the demand.</summary>
internal static class CdmaSectorsSystem
{
    private static readonly StreamType Signal = StreamType.Iq(Spreading.SampleRateHz);
    private static readonly StreamType Interleaved = StreamType.Iq();
    private static readonly Parameter Offset = Parameter.Integer("offset", 0, 0, 511);
    private static readonly Parameter Frames = Parameter.Integer("frames", 1, 1, 500);

    public static ModemSystem Definition { get; } = new(
        "cdma-sectors",
        [
            new("cdma-sectors/transmit", "The bits of all channels, one after the other, to a sector's signal", StreamType.Bits,
                Signal,
                Offset, Frames, Parameter.Real("pilot", 0.2, 0, 1),
                Parameter.Json("channels", null, "a JSON list of {walsh, mask, rate, power}")),
            new("cdma-sectors/matrix", "Three sectors to 6 or 9 beams, or back", Interleaved, Interleaved,
                Parameter.Choice("direction", "tx", "rx"),
                Parameter.Json("attenuation", null, "a JSON list of 3 lists with the dB to each beam"),
                Parameter.Json("from", "[]", "the attenuations that a change starts from"),
                Parameter.Json("delays", "[]", "a JSON list of samples for each beam"),
                Parameter.Json("phases", "[]", "a JSON list of degrees for each beam")),
            new("cdma-sectors/rake", "A signal to one channel's frames, fingers and soft symbols", Signal, StreamType.Message,
                Offset, Parameter.Integer("walsh", 9, 1, 63), Parameter.Text("mask", "31800000009", "42 bits in hexadecimal"),
                Parameter.Choice("rate", TrafficChannel.Rates), Frames),
            new("cdma-sectors/calibrate", "A test tone on six beams to their equalisers' phases", Interleaved,
                StreamType.Message),
            new("cdma-sectors/panel", "Three beams to the four columns of a panel", Interleaved, Interleaved),
            new("cdma-sectors/control", "Each beam's erlangs to the sectors' beams and channels", StreamType.Message,
                StreamType.Message,
                Parameter.Integer("sectors", 3, 1, SectorController.MostBeams), Parameter.Integer("pool", 0, 0, 10_000)),
        ],
        () => new CdmaSectorsModem(),
        CdmaSectorsFaults.All);
}
