using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.VoiceFaxRelay;

/// <summary>The device functions of voice-fax-relay: telling fax from speech, and relaying both in packets.</summary>
internal static class VoiceFaxRelaySystem
{
    public static readonly Parameter<int> BitRate = Parameter.Choice("rate", FaxRate.All.Select(rate => rate.BitRate).ToArray());
    public static readonly Parameter<int> ChannelNumber = Parameter.Integer("channel", 0, 0, 255);
    public static readonly Parameter<bool> ForceVoice = Parameter.Flag("force_voice", false);

    private static readonly StreamType Audio = StreamType.Real(Telephony.SampleRateHz);

    public static readonly DeviceFunction<VoiceFaxRelayModem> Classify = new(
        "voice-fax-relay/classify", "Audio to the modem bursts in it")
    {
        Input = Audio,
        Output = StreamType.Message,
        Contract = VoiceFaxRelayContracts.OfClassify,
        Handler = (modem, call) => new MessageStream(modem.Classify(call.Real)),
    };

    public static readonly DeviceFunction<VoiceFaxRelayModem> Modulate = new(
        "voice-fax-relay/modulate", "Bits to one burst, with its training")
    {
        Input = StreamType.Bits,
        Output = Audio,
        Parameters = [BitRate],
        Contract = VoiceFaxRelayContracts.OfModulate,
        Handler = (modem, call) =>
            new RealStream(modem.Modulate(FaxRate.Of(call.Get(BitRate)), call.Bits), Telephony.SampleRateHz),
    };

    public static readonly DeviceFunction<VoiceFaxRelayModem> Demodulate = new(
        "voice-fax-relay/demodulate", "One burst to its bits")
    {
        Input = Audio,
        Output = StreamType.Bits,
        Parameters = [BitRate],
        Contract = VoiceFaxRelayContracts.OfDemodulate,
        Handler = (modem, call) => new BitStream(modem.Demodulate(FaxRate.Of(call.Get(BitRate)), call.Real)),
    };

    public static readonly DeviceFunction<VoiceFaxRelayModem> Transmit = new(
        "voice-fax-relay/transmit", "Audio to voice and data packets")
    {
        Input = Audio,
        Output = StreamType.Bytes,
        Parameters = [ChannelNumber, ForceVoice],
        Contract = VoiceFaxRelayContracts.OfTransmit,
        Handler = (modem, call) => new ByteStream(modem.Transmit(call.Real, (byte)call.Get(ChannelNumber), call.Get(ForceVoice))),
    };

    public static readonly DeviceFunction<VoiceFaxRelayModem> Multiplex = new(
        "voice-fax-relay/multiplex", "Several streams of packets to one")
    {
        Input = StreamType.Message,
        Output = StreamType.Bytes,
        Contract = VoiceFaxRelayContracts.OfMultiplex,
        Handler = (_, call) =>
            new ByteStream(VoiceFaxRelayModem.Multiplex(call.Message.Items().Select(source => source.Bytes()))),
    };

    public static readonly DeviceFunction<VoiceFaxRelayModem> Receive = new(
        "voice-fax-relay/receive", "Packets to the audio of one channel")
    {
        Input = StreamType.Bytes,
        Output = Audio,
        Parameters = [ChannelNumber],
        Contract = VoiceFaxRelayContracts.OfReceive,
        Handler = (modem, call) => new RealStream(modem.Receive(call.Bytes, call.Get(ChannelNumber)), Telephony.SampleRateHz),
    };

    public static ModemSystem Definition { get; } = new(
        "voice-fax-relay",
        [Classify, Modulate, Demodulate, Transmit, Multiplex, Receive],
        () => new VoiceFaxRelayModem(),
        VoiceFaxRelayFaults.All);
}
