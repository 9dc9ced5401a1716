using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.VoiceFaxRelay;

/// <summary>The device functions of voice-fax-relay: telling fax from speech, and relaying both in packets.</summary>
internal static class VoiceFaxRelaySystem
{
    private static readonly Parameter Rate = Parameter.Choice("rate", [.. FaxRate.All.Select(rate => rate.BitRate)]);
    private static readonly Parameter Channel = Parameter.Integer("channel", 0, 0, 255);
    private static readonly StreamType Audio = StreamType.Real(Telephony.SampleRateHz);

    public static ModemSystem Definition { get; } = new(
        "voice-fax-relay",
        [
            new("voice-fax-relay/classify", "Audio to the modem bursts in it", Audio, StreamType.Message),
            new("voice-fax-relay/modulate", "Bits to one burst, with its training", StreamType.Bits, Audio, Rate),
            new("voice-fax-relay/demodulate", "One burst to its bits", Audio, StreamType.Bits, Rate),
            new(
                "voice-fax-relay/transmit", "Audio to voice and data packets", Audio, StreamType.Bytes, Channel,
                Parameter.Flag("force_voice", false)),
            new("voice-fax-relay/multiplex", "Several streams of packets to one", StreamType.Message, StreamType.Bytes),
            new("voice-fax-relay/receive", "Packets to the audio of one channel", StreamType.Bytes, Audio, Channel),
        ],
        () => new VoiceFaxRelayModem(),
        VoiceFaxRelayFaults.All);
}
