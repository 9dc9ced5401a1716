using System.Text.Json.Nodes;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.VsbQam;

/// <summary>The two memories of the 16-QAM decoder.</summary>
internal enum DecoderTable
{
    Estimate,
    Correct,
}

/// <summary>The device functions of vsb-qam: QAM sent with a vestigial sideband, and its table decoder.</summary>
internal static class VsbQamSystem
{
    private const int MostTrainingSymbols = 65_536;

    public static readonly Parameter<int> Order = Parameter.Choice("M", 16, 4);
    public static readonly Parameter<int> SamplesPerSymbol = Parameter.Choice("sps", 4, 1);
    public static readonly Parameter<int> Training = Parameter.Integer("train", 0, 0, MostTrainingSymbols);
    public static readonly Parameter<DecoderTable> LookupTable = Parameter.Choice<DecoderTable>("table");
    public static readonly Parameter<JsonNode> State = Parameter.Json("state", "[1,1,1,1]", "[i(−1), q(−1), i(0), q(0)]");

    // The equaliser needs an oversampled signal, and something to train on.
    public static readonly Parameter<int> ReceivedSamplesPerSymbol = Parameter.Choice("sps", 4);
    public static readonly Parameter<int> ReceivedTraining = Parameter.Integer("train", 256, 32, MostTrainingSymbols);

    public static readonly DeviceFunction<VsbQamModem> Modulate = new(
        "vsb-qam/modulate", "Payload bits to a burst with most of its upper sideband removed")
    {
        Input = StreamType.Bits,
        Output = StreamType.Iq(),
        Parameters = [Order, SamplesPerSymbol, Training],
        Contract = VsbQamContracts.OfModulate,
        Handler = (modem, call) =>
        {
            var symbols = FormatOf(call).Burst(call.Bits, call.Get(Training));
            return new IqStream(modem.Filters.Shape(symbols, call.Get(SamplesPerSymbol)));
        },
    };

    public static readonly DeviceFunction<VsbQamModem> Lookup = new(
        "vsb-qam/lookup", "One entry of the decoder's estimate table or correction table")
    {
        Input = StreamType.Message,
        Output = StreamType.Message,
        Parameters = [LookupTable],
        Contract = VsbQamContracts.OfLookup,
        Handler = (modem, call) => new MessageStream(call.Get(LookupTable) == DecoderTable.Estimate
            ? TableLookup.Estimate(modem.Decoder.Tables, call.Message)
            : TableLookup.Correct(modem.Decoder.Tables, call.Message)),
    };

    public static readonly DeviceFunction<VsbQamModem> Decode = new(
        "vsb-qam/decode", "N equalised samples to i and q of the first N − 1 symbols")
    {
        Input = StreamType.Iq(),
        Output = StreamType.Symbols,
        Parameters = [Order, State],
        Contract = VsbQamContracts.OfDecode,
        Handler = (modem, call) => new SymbolStream(modem.Decoder.Decode(call.Iq, FormatOf(call), StateOf(call))),
    };

    public static readonly DeviceFunction<VsbQamModem> Receive = new(
        "vsb-qam/receive", "A burst to its payload bits, through the adaptive equaliser")
    {
        Input = StreamType.Iq(),
        Output = StreamType.Bits,
        Parameters = [Order, ReceivedSamplesPerSymbol, ReceivedTraining],
        Contract = VsbQamContracts.OfReceive,
        Handler = (modem, call) =>
            new BitStream(modem.Receive(call.Iq, FormatOf(call), call.Get(ReceivedSamplesPerSymbol), call.Get(ReceivedTraining))),
    };

    public static ModemSystem Definition { get; } =
        new("vsb-qam", [Modulate, Lookup, Decode, Receive], () => new VsbQamModem(), VsbQamFaults.All);

    private static BurstFormat FormatOf(FunctionCall call) => new(call.Get(Order));

    private static DecoderState StateOf(FunctionCall call)
    {
        var state = call.Read(State);
        int peak = FormatOf(call).Peak;
        int[] values = Array.ConvertAll(state.Items(), value => TableLookup.Value(value, peak));
        if (values is not [int previousI, int previousQ, int i, int q])
        {
            throw state.Mismatch("a list of four values");
        }

        return new DecoderState(previousI, previousQ, i, q);
    }
}
