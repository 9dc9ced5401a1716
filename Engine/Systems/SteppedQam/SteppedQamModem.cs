using System.Text.Json.Nodes;
using MathNet.Numerics;
using TestBench.Engine.Channels;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.SteppedQam;

/// <summary>The reference modem of AU 600217, wired from its blocks. The properties are those blocks.</summary>
internal sealed class SteppedQamModem : IModem
{
    public RailLogic Logic { get; init; } = new();

    public Func<RegionCounters> NewCounters { get; init; } = () => new();

    public Func<SteppedSquare, int, int, byte> Demapper { get; init; } = (set, codeI, codeQ) => set.Demap(codeI, codeQ);

    /// <summary>Routes the gain commands of I and Q to the two amplifiers.</summary>
    public Func<int, int, (double I, double Q)> GainWiring { get; init; } = (i, q) => (i, q);

    public DataStream Run(FunctionCall call)
    {
        var set = IsSquare(call.Arguments) ? SteppedSquare.Square : SteppedSquare.Stepped;
        return call.Function.ShortName switch
        {
            "map" => new IqStream(Array.ConvertAll(call.Bytes, value => set.Points[value])),
            "slice" => new SymbolStream(Slice(call.Iq, call.Arguments)),
            "demap" => new ByteStream(Demap(call.Iq, set)),
            "count" => new MessageStream(CountReport(call.Iq, call.Arguments)),
            "track" => new MessageStream(Track(call.Iq, set, call.Arguments)),
            _ => throw call.Unknown(),
        };
    }

    private static bool IsSquare(Arguments arguments) => arguments.Text("mode") == "square";

    private static (double Gain, double Offset) StepSizes(Arguments arguments)
    {
        var divisors = new Message(arguments.Json("steps"), "steps", cause => new InputException($"parameter {cause}"));
        return divisors.Numbers() is [> 1 and var gain, > 0 and var offset]
            ? (1 / gain, 1 / offset)
            : throw divisors.Mismatch("a list of two divisors, the first above 1 and the second above 0");
    }

    private int[] Slice(Complex32[] samples, Arguments arguments)
    {
        static int[] Lines(RailSignals rail) => [rail.D1, rail.D2 ? 1 : 0, rail.E ? 1 : 0, rail.T];

        bool square = IsSquare(arguments), equalize = arguments.Flag("equalize");
        return [.. samples.Select(sample => Logic.Slice(sample, square, equalize)).SelectMany(rails =>
            Lines(rails.I).Concat(Lines(rails.Q)))];
    }

    private byte[] Demap(Complex32[] samples, SteppedSquare set) =>
        Array.ConvertAll(samples, sample => Demapper(set, Logic.Convert(sample.Real), Logic.Convert(sample.Imaginary)));

    private (RegionCounters I, RegionCounters Q) Count(Complex32[] block, Arguments arguments)
    {
        bool square = IsSquare(arguments), equalize = arguments.Flag("equalize");
        var (countersI, countersQ) = (NewCounters(), NewCounters());
        foreach (var sample in block)
        {
            var (i, q) = Logic.Slice(sample, square, equalize);
            countersI.Add(i);
            countersQ.Add(q);
        }

        return (countersI, countersQ);
    }

    private JsonObject CountReport(Complex32[] block, Arguments arguments)
    {
        JsonObject Report(RegionCounters counters) => new()
        {
            ["P"] = counters.Positive,
            ["N"] = counters.Negative,
            ["C"] = counters.Centre,
            ["dc"] = counters.DcCommand(arguments.Integer("threshold")),
            ["gain"] = counters.GainCommand(arguments.Integer("threshold")),
        };

        var (i, q) = Count(block, arguments);
        return new JsonObject { ["I"] = Report(i), ["Q"] = Report(q) };
    }

    private JsonObject Track(Complex32[] samples, SteppedSquare set, Arguments arguments)
    {
        int blockLength = arguments.Integer("block"), threshold = arguments.Integer("threshold");
        var (gainStep, offsetStep) = StepSizes(arguments);
        var control = new RailErrors(GainI: 1, OffsetI: 0, GainQ: 1, OffsetQ: 0);
        List<RailErrors> history = [];
        List<byte> bytes = new(samples.Length);
        foreach (var block in samples.Chunk(blockLength))
        {
            var corrected = control.Apply(block);
            bytes.AddRange(Demap(corrected, set));
            if (block.Length == blockLength)
            {
                var (i, q) = Count(corrected, arguments);
                var gainCommands = GainWiring(i.GainCommand(threshold), q.GainCommand(threshold));
                history.Add(control = new RailErrors(
                    control.GainI * (1 + (gainStep * gainCommands.I)),
                    control.OffsetI + (offsetStep * i.DcCommand(threshold)),
                    control.GainQ * (1 + (gainStep * gainCommands.Q)),
                    control.OffsetQ + (offsetStep * q.DcCommand(threshold))));
            }
        }

        JsonArray Trace(Func<RailErrors, double> value) => Message.List(history.Select(state => Math.Round(value(state), 7)));
        return new JsonObject
        {
            ["bytes"] = Convert.ToHexString([.. bytes]),
            ["gI"] = Trace(state => state.GainI),
            ["gQ"] = Trace(state => state.GainQ),
            ["dI"] = Trace(state => state.OffsetI),
            ["dQ"] = Trace(state => state.OffsetQ),
        };
    }
}
