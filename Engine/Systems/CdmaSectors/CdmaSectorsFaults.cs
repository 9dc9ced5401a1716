using System.Text.Json.Nodes;
using MathNet.Numerics;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.CdmaSectors;

/// <summary>Mistakes that an implementer of a dynamically sectored cell could make.</summary>
internal static class CdmaSectorsFaults
{
    public static SeededFault[] All { get; } =
    [
        new("q-inverted", "Spreads with I + jQ", ["CDS-01", "CDS-02"],
            () => new CdmaSectorsModem { Transmitter = new() { Code = Array.ConvertAll(Spreading.Pn, Complex32.Conjugate) } }),
        new("pn-zero-missing", "Leaves the extra zero out of the PN code", ["CDS-01"],
            () => new CdmaSectorsModem { Transmitter = new() { Code = Spreading.Pn[..^1] } }),
        new("delay-short", "Delays alternate beams by one sample only", ["CDS-06"],
            () => new CdmaSectorsModem { Matrix = new() { StandardDelays = [0, 1, 0, 1, 0, 1, 0, 1, 0] } }),
        new("beam-9-undelayed", "Leaves beam 9 undelayed, like its neighbour beam 1", ["CDS-06"],
            () => new CdmaSectorsModem { Matrix = new() { StandardDelays = [0, 5, 0, 5, 0, 5, 0, 5, 0] } }),
        new("one-finger", "Uses the strongest path alone", ["CDS-07"],
            () => new CdmaSectorsModem { Rake = new() { Fingers = 1 } }),
        new("attenuation-doubled", "Scales amplitudes by 10^(−a/10)", ["CDS-05", "CDS-09"],
            () => new CdmaSectorsModem { Matrix = new DoubledAttenuation() }),
        new("no-ramp", "Jumps to a new setting at once", ["CDS-05", "CDS-09"],
            () => new CdmaSectorsModem().Forcing(CdmaSectorsSystem.StartingAttenuation, new JsonArray())),
        new("equaliser-reversed", "Doubles each cable's phase in place of undoing it", ["CDS-11"],
            () => new CdmaSectorsModem { Matrix = new ReversedEqualisers() }),
        new("equal-sectors", "Keeps all sectors equally wide", ["CDS-14"],
            () => new CdmaSectorsModem { Controller = new FixedController() }),
    ];

    private sealed class DoubledAttenuation : SwitchMatrix
    {
        protected override Complex32 Gain(int attenuationDb, double phaseDegrees) => base.Gain(2 * attenuationDb, phaseDegrees);
    }

    private sealed class ReversedEqualisers : SwitchMatrix
    {
        public override double[] Calibrate(Complex32[] ports, int beams) =>
            Array.ConvertAll(base.Calibrate(ports, beams), degrees => -degrees);
    }

    private sealed class FixedController : SectorController
    {
        public override int[] FirstBeams(double[] demand, int sectors) =>
            [.. Enumerable.Range(0, sectors).Select(i => i * demand.Length / sectors)];
    }
}
