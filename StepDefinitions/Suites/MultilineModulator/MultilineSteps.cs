using System.Text.Json.Nodes;
using TestBench.Engine.Coding;
using TestBench.Engine.Systems.MultilineModulator;
using TestBench.StepDefinitions.Shared;

namespace TestBench.StepDefinitions.Suites.MultilineModulator;

/// <summary>Many lines on one datapath: each must come out as if it had the datapath to itself.</summary>
[Binding]
[Scope(Tag = "multiline-modulator")]
internal sealed class MultilineSteps(Bench bench)
{
    private readonly List<(int Line, int At, LineControlWord Word)> _writes = [];
    private int _lines;
    private int _samples;

    [Given("lines with the control words (.+)")]
    public void Lines(string names)
    {
        foreach (string name in names.Split([",", " and "],
            StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            _writes.Add((_lines++, 0, LineControlWord.Named<LineControlWord>(name)));
        }
    }

    /// <summary>Lines are counted from 1.</summary>
    [Given($@"line {Number} is rewritten to (\w+) at sample {Number}")]
    public void Rewrite(int line, string name, int sample) => _writes.Add(line >= 1 && line <= _lines
        ? (line - 1, sample, LineControlWord.Named<LineControlWord>(name))
        : throw new InputException($"there are lines 1 to {_lines}"));

    [When($"the device serves them all for {Number} samples of random data")]
    public void Serve(int samples)
    {
        _samples = samples;
        var function = bench.Function("multiline-modulator/multiline", $"n={_lines}, samples={samples}");
        bench.Do(trial =>
        {
            Sent[] sent = [.. _writes.OrderBy(write => write.At)
                .Select(write => new Sent(write.Line, write.At, write.Word, RandomData(trial, write.Word)))];
            trial.Note(sent);
            trial.Signal = new MessageStream(Message.List(Enumerable.Range(0, _lines)
                .Select(line => Message.List(sent.Where(each => each.Line == line).Select(each => each.ToJson())))));
            bench.CallDevice(trial, function.With(trial.Signal));
        });
    }

    /// <summary>From each write on, with registers cleared and the symbol clock started afresh.</summary>
    [Then("each line equals, sample for sample, what the device sends for its control words on a line alone")]
    public void EqualsLinesAlone() => bench.MeasureWorst("largest difference from a line alone", "", Limit.AtMost(0), trial =>
    {
        var together = trial.OutputAs<RealStream>();
        bench.Record.RequireLength(together, _lines * _samples, trial);
        float[] expected = new float[together.Length];
        foreach (var sent in trial.Noted<Sent[]>())
        {
            var call = bench.Function(LineSteps.FunctionFor(sent.Word), $"lcw={sent.Word.Name}").With(sent.Data);
            float[] alone = ((RealStream)bench.CallDevice(trial, call)).Samples;
            bench.Record.RequireLength(alone.Length, Limit.AtLeast(_samples), "sample", trial);
            for (int n = sent.At; n < _samples; n++)
            {
                expected[(n * _lines) + sent.Line] = alone[n - sent.At];
            }
        }

        trial.Output = together;
        float[] errors = [.. expected.Zip(together.Samples, (a, b) => Math.Abs(a - b))];
        int first = Array.FindIndex(errors, error => error != 0);
        return (errors.Aggregate(Math.Max), first < 0
            ? null
            : $"first on line {(first % _lines) + 1}, at sample {first / _lines}");
    });

    // Enough to outlast the run.
    private DataStream RandomData(Trial trial, LineControlWord word) => word switch
    {
        FskWord fsk => new BitStream(trial.Random.Bits((_samples / fsk.SamplesPerBit) + 1)),
        DpskWord dpsk => new BitStream(trial.Random.Bits(((_samples / DpskWord.SamplesPerBaud) + 1) * dpsk.BitsPerBaud)),
        _ => new SymbolStream(trial.Random.Symbols((_samples / MfWord.SamplesPerSymbol) + 1, 16)),
    };

    private sealed record Sent(int Line, int At, LineControlWord Word, DataStream Data)
    {
        public JsonObject ToJson() => new()
        {
            ["at"] = At,
            ["lcw"] = Word.Name,
            ["data"] = Data is BitStream bits ? Bits.Format(bits.Bits) : Message.List(((SymbolStream)Data).Symbols),
        };
    }
}
