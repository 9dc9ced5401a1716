using TestBench.Engine.Contracts;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.Dtmf;

internal static class DtmfFaults
{
    public static SeededFault[] All { get; } = [.. OfSender, .. OfReceiver];

    private static SeededFault[] OfSender =>
    [
        new("swapped-keys", "Sends * for # and # for *", ["DTMF-01"], SwappingKeys),
        new("wrong-crystal", "Sends 2 % too high", ["DTMF-02"], () => Sending(new() { Tuning = 1.02 })),
        new("clipping", "Clips its tones", ["DTMF-03"], () => Shaping(sample => Math.Clamp(sample, -0.2f, 0.2f))),
        new("short-tones", "Sends tones of 35 ms", ["DTMF-04"], () => Sending(new() { ToneMs = 35 })),
        new("short-pauses", "Pauses for 30 ms", ["DTMF-04"], () => Sending(new() { PauseMs = 30 })),
        new("twisted", "Sends the high tone 5 dB above the low one", ["DTMF-05"], () => Sending(new() { HighDbm0 = -6 })),
        new("faint", "Sends 18 dB too little", ["DTMF-05"], () => Shaping(sample => sample / 8)),
    ];

    private static SeededFault[] OfReceiver =>
    [
        new("no-fourth-column", "Does not know A to D", ["DTMF-06", "DTMF-13", "DTMF-15"], WithoutLetters),
        new("narrow", "Takes only ±1.3 %", ["DTMF-07", "DTMF-13"], () => Receiving(new() { MostFrequencyError = 0.013 })),
        new("wide", "Takes ±4 %", ["DTMF-07", "DTMF-16"], () => Receiving(new() { MostFrequencyError = 0.04 })),
        new("hasty", "Takes tones of 16 ms", ["DTMF-08", "DTMF-14"], () => Receiving(new() { ShortestToneMs = 10 })),
        new("slow", "Needs tones of 45 ms", ["DTMF-08", "DTMF-15"], () => Receiving(new() { ShortestToneMs = 39 })),
        new("splits", "Takes any break for a pause", ["DTMF-09", "DTMF-14"], () => Receiving(new() { ShortestPauseMs = 5 })),
        new("merges", "Needs pauses of 50 ms", ["DTMF-09"], () => Receiving(new() { ShortestPauseMs = 56 })),
        new("little-twist", "Takes only 5 dB of twist", ["DTMF-10", "DTMF-13"], () => Receiving(new() { MostTwistDb = 5 })),
        new("deaf", "Needs −22 dBm0", ["DTMF-10"], () => Receiving(new() { LeastLevelDbm0 = -22 })),
        new("no-threshold", "Takes digits at any level", ["DTMF-10"], () => Receiving(new() { LeastLevelDbm0 = -70 })),
        new("fussy", "Takes only very pure tones", ["DTMF-11"], () => Receiving(new() { LeastPurity = 0.985 })),
        new("talk-off", "Does not check what else it hears", ["DTMF-12"], () => Receiving(new() { LeastPurity = 0 })),
        new("no-dial-filter", "Cannot hear through dial tone", ["DTMF-15"], () => Receiving(new() { RejectsDialTone = false })),
    ];

    private static DtmfModem Sending(Sender sender) => new() { Sender = sender };

    private static DtmfModem Receiving(Receiver receiver) => new() { Receiver = receiver };

    private static IModem Shaping(Func<float, float> shape) =>
        new DtmfModem().ChangingAnswers(DtmfSystem.Send, (_, good) => good.Mapped((sample, _) => shape(sample.Real)));

    private static IModem SwappingKeys()
    {
        static char Swapped(char key) => key switch { '*' => '#', '#' => '*', _ => key };
        return new DtmfModem().ChangingCalls(
            DtmfSystem.Send, call => call.On(DtmfSystem.Digits(string.Concat(DtmfSystem.DigitsOf(call).Select(Swapped)))));
    }

    private static IModem WithoutLetters() => new DtmfModem().ChangingAnswers(DtmfSystem.Receive, (_, good) =>
    {
        string digits = $"{((MessageStream)good).Json?["digits"]}";
        return DtmfSystem.Digits(string.Concat(digits.Where(key => !char.IsLetter(key))));
    });
}
