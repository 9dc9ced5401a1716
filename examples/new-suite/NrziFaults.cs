using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.Nrzi;

internal static class NrziFaults
{
    public static SeededFault[] All { get; } =
    [
        new("toggles-on-1", "Always inverts the line for a 1", ["NRZ-01"], () => new NrziModem().Forcing(NrziSystem.Toggle, 1)),
        new("weak-driver", "Reaches only 80 % of the level", ["NRZ-02"], () => new NrziModem { Amplitude = 0.8f }),
    ];
}
