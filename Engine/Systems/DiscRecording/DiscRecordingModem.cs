using System.Text.Json.Nodes;
using TestBench.Engine.Coding;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.DiscRecording;

/// <summary>The reference drive of JP S59-113515 A, wired from its parts. The properties are those parts.</summary>
internal sealed class DiscRecordingModem : ReferenceModem
{
    private const int PeriodDecimals = 6;

    public LineCode Fm { get; init; } = ClockedCode.Fm;

    public LineCode FourFive { get; init; } = TableCode.FourFive;

    public LineCode Mfm { get; init; } = ClockedCode.Mfm;

    public LineCode ThreePm { get; init; } = new ThreePositionCode();

    public DataSeparator Separator { get; init; } = new();

    public SectorReader Reader { get; init; } = new();

    public WriteClock WriteClock { get; init; } = new();

    public LineCode Code(CodeName name) => name switch
    {
        CodeName.Fm => Fm,
        CodeName.FourFive => FourFive,
        CodeName.Mfm => Mfm,
        _ => ThreePm,
    };

    public SectorFormat Format(CodePair pair, int preambleReversals) => pair == CodePair.A
        ? new SectorFormat(pair, Fm, FourFive, preambleReversals)
        : new SectorFormat(pair, Mfm, ThreePm, preambleReversals);

    public JsonObject Decode(byte[] cells, CodeName code)
    {
        List<int> illegalWords = [];
        string bits = Bits.Format(Code(code).Decode(cells, illegalWords));
        return new JsonObject { ["bits"] = bits, ["illegalWords"] = Message.List(illegalWords) };
    }

    public JsonObject ClockReport(float[] pickUp)
    {
        var track = Separator.Recover(pickUp);
        return new JsonObject
        {
            ["cells"] = Bits.Format(track.Cells),
            ["period"] = Message.List(track.Edges.Select(edge => Math.Round(edge.Period, PeriodDecimals))),
        };
    }

    public List<Sector> Read(float[] pickUp, SectorFormat format) => Reader.Read(Separator.Recover(pickUp).Cells, format);

    /// <summary>The times of the data field's reversals; none if the address is not found.</summary>
    public float[] Append(float[] pickUp, SectorFormat format, int address, byte[] payload)
    {
        byte[] field = format.WriteData(payload);
        var track = Separator.Recover(pickUp);
        var found = Reader.Addresses(track.Cells, format).FirstOrDefault(each => each.Address == address);
        if (found is null)
        {
            return [];
        }

        var frozen = track.Edges.Last(edge => edge.Cell < found.FieldEnd);
        return WriteClock.Times(field, found.FieldEnd + SectorFormat.GapCells, frozen);
    }
}
