using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.DigitalLoop;

/// <summary>The device functions of digital-loop: burst DPSK between a PABX and a digital telephone.</summary>
internal static class DigitalLoopSystem
{
    private static readonly Parameter Format = Parameter.Choice("format", "4w", "2w", "4w1s", "1ch");
    private static readonly Parameter Parity = Parameter.Choice("parity", "even", "odd", "none");
    private static readonly StreamType Line = StreamType.Real(BurstModulator.SampleRateHz);

    public static ModemSystem Definition { get; } = new(
        "digital-loop",
        [
            new("digital-loop/modulate", "Frames to bursts, one every 125 µs", StreamType.Message, Line, Format, Parity),
            new("digital-loop/demodulate", "The line signal to the bursts found in it", Line, StreamType.Message, Format, Parity),
            new("digital-loop/master", "The PCM bus and the line to the same, as the line card drives them",
                StreamType.Message, StreamType.Message, Format, Parity,
                Parameter.Json("slots", "[0,1,0,1]", "[re1, re2, te1, te2]")),
            new("digital-loop/slave", "The line and the telephone's words to received frames and replies",
                StreamType.Message, StreamType.Message, Format, Parity),
        ],
        () => new DigitalLoopModem(),
        DigitalLoopFaults.All);
}
