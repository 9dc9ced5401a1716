using System.Text.Json.Nodes;
using TestBench.Engine.Coding;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.DiscRecording;

/// <summary>The reference drive of JP S59-113515 A, wired from its blocks. The properties are those blocks.</summary>
internal sealed class DiscRecordingModem : IModem
{
    public LineCode Fm { get; init; } = ClockedCode.Fm;

    public LineCode FourFive { get; init; } = TableCode.FourFive;

    public LineCode Mfm { get; init; } = ClockedCode.Mfm;

    public LineCode ThreePm { get; init; } = new ThreePositionCode();

    public DataSeparator Separator { get; init; } = new();

    public Func<SectorFormat, SectorReader> Reader { get; init; } = format => new(format);

    /// <summary>The length of a cell while recording, given the loop at the end of the address.</summary>
    public Func<ClockEdge, double> WritePeriod { get; init; } = frozen => frozen.Period;

    public static JsonArray ToJson(IEnumerable<Sector> sectors) => Message.List(sectors.Select(sector => new JsonObject
    {
        ["address"] = sector.Address,
        ["payload"] = sector.Payload is null ? null : Convert.ToHexString(sector.Payload),
    }));

    public static Sector[] SectorsIn(Message list) => Array.ConvertAll(list.Items(), sector =>
        new Sector(sector["address"].Integer(0, ushort.MaxValue), sector["payload"].IsNull ? null : sector["payload"].Bytes()));

    public LineCode Code(Arguments arguments) =>
        arguments.Text("code") switch { "fm" => Fm, "gcr" => FourFive, "mfm" => Mfm, _ => ThreePm };

    public SectorFormat Format(Arguments arguments) => arguments.Text("pair") == "A"
        ? new SectorFormat("A", Fm, FourFive, arguments.Integer("P"))
        : new SectorFormat("B", Mfm, ThreePm, arguments.Integer("P"));

    public DataStream Run(FunctionCall call) => call.Function.ShortName switch
    {
        "encode" => new BitStream(Code(call.Arguments).Encode(call.Bits)),
        "decode" => new MessageStream(Decode(Code(call.Arguments), call.Bits)),
        "write" => new BitStream(Format(call.Arguments).WriteTrack(SectorsIn(call.Message))),
        "clock" => new MessageStream(Describe(Separator.Recover(call.Real))),
        "read" => new MessageStream(ToJson(Reader(Format(call.Arguments)).Read(Separator.Recover(call.Real).Cells))),
        "append" => new RealStream(Append(call)),
        _ => throw call.Unknown(),
    };

    private static JsonObject Decode(LineCode code, byte[] cells)
    {
        List<int> illegalWords = [];
        string bits = Bits.Format(code.Decode(cells, illegalWords));
        return new JsonObject { ["bits"] = bits, ["illegalWords"] = Message.List(illegalWords) };
    }

    private static JsonObject Describe(RecoveredTrack track) => new()
    {
        ["cells"] = Bits.Format(track.Cells),
        ["period"] = Message.List(track.Edges.Select(edge => Math.Round(edge.Period, 6))),
    };

    // The loop is frozen at the last reversal of the address, and times the gap and the data field from there.
    private float[] Append(FunctionCall call)
    {
        var format = Format(call.Arguments);
        byte[] field = format.WriteData(Bits.ToBytes(Bits.FromHex(call.Arguments.Text("payload"))));
        var track = Separator.Recover(call.Real);
        foreach (var (_, end) in Reader(format).Addresses(track.Cells)
            .Where(found => found.Address == call.Arguments.Integer("address")))
        {
            var frozen = track.Edges.Last(edge => edge.Cell < end);
            int firstCell = end + SectorFormat.GapCells - frozen.Cell;
            return Array.ConvertAll(
                LineCode.Reversals(field), cell => (float)(frozen.Phase + ((firstCell + cell) * WritePeriod(frozen))));
        }

        return [];
    }
}
