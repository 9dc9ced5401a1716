using System.Text.Json.Nodes;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.CdmaSectors;

/// <summary>Mistakes that an implementer of a dynamically sectored cell could make.</summary>
internal static class CdmaSectorsFaults
{
    public static SeededFault[] All { get; } =
    [
        new("q-inverted", "Spreads with I + jQ", ["CDS-01", "CDS-02"],
            () => new CdmaSectorsModem { Transmitter =
                new() { Code = Array.ConvertAll(Spreading.Pn, chip => chip.Conjugate()) } }),
        new("pn-zero-missing", "Leaves the extra zero out of the PN code", ["CDS-01"],
            () => new CdmaSectorsModem { Transmitter = new() { Code = Spreading.Pn[..^1] } }),
        new("delay-short", "Delays alternate beams by one sample only", ["CDS-06"],
            () => new CdmaSectorsModem { Matrix = new() { StandardDelay = beam => 1 - (beam % 2) } }),
        new("beam-9-undelayed", "Leaves beam 9 undelayed, like its neighbour beam 1", ["CDS-06"],
            () => new CdmaSectorsModem { Matrix = new() { StandardDelay = beam => 5 * (1 - (beam % 2)) } }),
        new("one-finger", "Uses the strongest path alone", ["CDS-07"],
            () => new CdmaSectorsModem { Rake = new() { Fingers = 1 } }),
        new("attenuation-doubled", "Scales amplitudes by 10^(−a/10)", ["CDS-05", "CDS-09"],
            () => new CdmaSectorsModem { Matrix = new() { Amplitude = decibels => Decibels.ToPower(-decibels) } }),
        new("no-ramp", "Jumps to a new setting at once", ["CDS-05", "CDS-09"],
            () => new CdmaSectorsModem().Forcing("from", "[]")),
        new("equaliser-reversed", "Doubles each cable's phase in place of undoing it", ["CDS-11"],
            () => new CdmaSectorsModem().Spoiling("cdma-sectors/calibrate", (call, _) => new MessageStream(new JsonObject
            {
                ["phases"] = Message.List(
                    SwitchMatrix.Calibrate(call.Iq, CdmaSectorsModem.CalibratedBeams).Select(degrees => -degrees)),
            }))),
        new("equal-sectors", "Keeps all sectors equally wide", ["CDS-14"],
            () => new CdmaSectorsModem { Controller = new FixedController() }),
    ];

    private sealed class FixedController : SectorController
    {
        public override int[] FirstBeams(double[] demand, int sectors) =>
            [.. Enumerable.Range(0, sectors).Select(i => i * demand.Length / sectors)];
    }
}
