using System.Text.Json.Nodes;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.CdmaSectors;

/// <summary>The device functions of cdma-sectors: a CDMA cell whose sectors follow the demand.</summary>
internal static class CdmaSectorsSystem
{
    public static readonly Parameter<int> PnOffset = Parameter.Integer("offset", 0, 0, Spreading.HighestOffset);
    public static readonly Parameter<int> FrameCount = Parameter.Integer("frames", 1, 1, TrafficChannel.MostFrames);
    public static readonly Parameter<double> PilotShare = Parameter.Real("pilot", 0.2, 0, 1);
    public static readonly Parameter<MatrixDirection> Direction = Parameter.Choice<MatrixDirection>("direction");
    public static readonly Parameter<JsonNode> Delays = Parameter.Json("delays", "[]", "a JSON list of samples for each beam");
    public static readonly Parameter<JsonNode> Phases = Parameter.Json("phases", "[]", "a JSON list of degrees for each beam");
    public static readonly Parameter<int> WalshCode = Parameter.Integer("walsh", 9, 1, Spreading.WalshLength - 1);
    public static readonly Parameter<string> LongCodeMask = Parameter.Text("mask", "31800000009", "42 bits in hexadecimal");
    public static readonly Parameter<int> BitRate = Parameter.Choice("rate", TrafficChannel.Rates);
    public static readonly Parameter<int> SectorCount = Parameter.Integer("sectors", 3, 1, SectorController.MostBeams);
    public static readonly Parameter<int> Pool = Parameter.Integer("pool", 0, 0, 10_000);

    public static readonly Parameter<JsonNode> ChannelList =
        Parameter.Json("channels", null, "a JSON list of {walsh, mask, rate, power}");

    public static readonly Parameter<JsonNode> Attenuation =
        Parameter.Json("attenuation", null, "a JSON list of 3 lists with the dB to each beam");

    public static readonly Parameter<JsonNode> StartingAttenuation =
        Parameter.Json("from", "[]", "the attenuations that a change starts from");

    public static readonly DeviceFunction<CdmaSectorsModem> Transmit = new(
        "cdma-sectors/transmit", "The bits of all channels, one after the other, to a sector's signal")
    {
        Input = StreamType.Bits,
        Output = StreamType.Iq(Spreading.SampleRateHz),
        Parameters = [PnOffset, FrameCount, PilotShare, ChannelList],
        Contract = CdmaSectorsContracts.OfTransmit,
        Handler = (modem, call) => new IqStream(
            modem.Transmit(call.Bits, call.Read(ChannelList), call.Get(PnOffset), call.Get(FrameCount), call.Get(PilotShare))),
    };

    public static readonly DeviceFunction<CdmaSectorsModem> Matrix = new(
        "cdma-sectors/matrix", "Three sectors to 6 or 9 beams, or back")
    {
        Input = StreamType.Iq(),
        Output = StreamType.Iq(),
        Parameters = [Direction, Attenuation, StartingAttenuation, Delays, Phases],
        Contract = CdmaSectorsContracts.OfMatrix,
        Handler = (modem, call) => new IqStream(modem.Matrix.Run(call.Iq, MatrixSetting.Read(call))),
    };

    public static readonly DeviceFunction<CdmaSectorsModem> Receive = new(
        "cdma-sectors/rake", "A signal to one channel's frames, fingers and soft symbols")
    {
        Input = StreamType.Iq(Spreading.SampleRateHz),
        Output = StreamType.Message,
        Parameters = [PnOffset, WalshCode, LongCodeMask, BitRate, FrameCount],
        Contract = CdmaSectorsContracts.OfReceive,
        Handler = (modem, call) =>
        {
            ulong mask = TrafficChannel.ParseMask(call.Get(LongCodeMask));
            var channel = new TrafficChannel(call.Get(WalshCode), mask, call.Get(BitRate));
            return new MessageStream(modem.Rake.Receive(call.Iq, call.Get(PnOffset), channel, call.Get(FrameCount)));
        },
    };

    public static readonly DeviceFunction<CdmaSectorsModem> Calibrate = new(
        "cdma-sectors/calibrate", "A test tone on six beams to their equalisers' phases")
    {
        Input = StreamType.Iq(),
        Output = StreamType.Message,
        Contract = CdmaSectorsContracts.OfCalibrate,
        Handler = (modem, call) =>
        {
            double[] degrees = modem.Matrix.Calibrate(call.Iq, CdmaSectorsModem.CalibratedBeams);
            return new MessageStream(new JsonObject { ["phases"] = Message.List(degrees) });
        },
    };

    public static readonly DeviceFunction<CdmaSectorsModem> FeedPanel = new(
        "cdma-sectors/panel", "Three beams to the four columns of a panel")
    {
        Input = StreamType.Iq(),
        Output = StreamType.Iq(),
        Contract = CdmaSectorsContracts.OfFeedPanel,
        Handler = (_, call) => new IqStream(Panel.Feed(call.Iq)),
    };

    public static readonly DeviceFunction<CdmaSectorsModem> Control = new(
        "cdma-sectors/control", "Each beam's erlangs to the sectors' beams and channels")
    {
        Input = StreamType.Message,
        Output = StreamType.Message,
        Parameters = [SectorCount, Pool],
        Contract = CdmaSectorsContracts.OfControl,
        Handler = (modem, call) => new MessageStream(modem.Control(call.Message, call.Get(SectorCount), call.Get(Pool))),
    };

    public static ModemSystem Definition { get; } = new(
        "cdma-sectors",
        [Transmit, Matrix, Receive, Calibrate, FeedPanel, Control],
        () => new CdmaSectorsModem(),
        CdmaSectorsFaults.All);
}
