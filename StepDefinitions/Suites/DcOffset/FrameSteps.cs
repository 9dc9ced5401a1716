using TestBench.Engine.Coding;
using TestBench.Engine.Systems.DcOffset;
using TestBench.StepDefinitions.Shared;

namespace TestBench.StepDefinitions.Suites.DcOffset;

/// <summary>The frames of dc-offset: as a stimulus, as the device builds them, and as it receives them.</summary>
[Binding]
[Scope(Tag = "dc-offset")]
internal sealed class FrameSteps(Bench bench, ErrorRates rates)
{
    private HalfFrame Layout => new(bench.Function("dc-offset/frame").Arguments.Integer("levels"));

    private SyncSchedule Sync => SyncSchedule.From(bench.Function("dc-offset/estimate").Arguments);

    [Given($"(random|all-zero|all-one) data for {Number} half frames")]
    public void Data(string kind, int count)
    {
        int length = checked(count * Layout.DataBits);
        bench.Do(trial => trial.Send(
            kind == "random" ? trial.Random.Bits(length) : [.. Enumerable.Repeat((byte)(kind == "all-one" ? 1 : 0), length)]));
    }

    [Given($"{Number} half frames of (random|all-zero|all-one) data")]
    public void Frames(int count, string kind)
    {
        Data(kind, count);
        bench.ReferenceRuns("dc-offset/frame");
        bench.Do(trial => trial.Note(new SentSignal(trial.SignalAs<RealStream>().Samples)));
    }

    [Given($"every sample outside the sync words is set to {Number}")]
    public void Blank(double level)
    {
        var sync = Sync;
        bench.Do(trial =>
        {
            float[] samples = trial.SignalAs<RealStream>().Samples;
            float[] blanked = [.. Enumerable.Repeat((float)level, samples.Length)];
            for (int word = 0; word < sync.WordsIn(samples.Length); word++)
            {
                Array.Copy(samples, sync.Start(word), blanked, sync.Start(word), sync.WordSamples);
            }

            trial.Signal = new RealStream(blanked);
        });
    }

    [Given("the symbols of each sync word are shuffled afresh")]
    public void Shuffle()
    {
        var sync = Sync;
        bench.Do(trial =>
        {
            float[] samples = [.. trial.SignalAs<RealStream>().Samples];
            for (int word = 0; word < sync.WordsIn(samples.Length); word++)
            {
                samples[sync.Start(word)..sync.End(word)].Chunk(sync.SamplesPerSymbol).OrderBy(_ => trial.Random.NextUInt64())
                    .SelectMany(symbol => symbol).ToArray().CopyTo(samples, sync.Start(word));
            }

            trial.Signal = new RealStream(samples);
        });
    }

    [When("the device builds the frames")]
    public void DeviceBuilds() => bench.DeviceRuns("dc-offset/frame");

    [When($"the device receives the signal{WithSettings}")]
    public void DeviceReceives(string settings) => bench.DeviceRuns("dc-offset/receive", settings);

    [Then($"from symbol {Number}, every control slot holds the levels of the golden table {Quoted} within {Number}")]
    public void HoldsTable(int first, string name, double tolerance)
    {
        double[] levels = bench.Golden(name).Table().Numbers("level");
        MeasureField("largest error in the sync word", first, _ => levels, tolerance);
    }

    [Then($"from symbol {Number}, the control slots hold ([01]+) and ([01]+) in turn within {Number}")]
    public void HoldsInTurn(int first, string even, string odd, double tolerance) => MeasureField(
        "largest error in the slot designation",
        first,
        half => Array.ConvertAll(Bits.Parse(half % 2 == 0 ? even : odd), bit => (double)HalfFrame.Binary[bit]),
        tolerance);

    [Then($"symbols {Number} to {Number} of every control slot have a mean of {Bounds}")]
    public void FieldMean(int first, int last, Limit limit) => bench.MeasureWorst("mean of the field", "", limit, trial =>
        (Fields(trial, first, last - first + 1).Select(field => (double)field.Average()).MinBy(limit.Margin), null));

    [Then($"it makes no bit error after the first {Number} half frames?")]
    public void NoErrors(int count) => bench.MeasureWorst("bit errors", "bits", Limit.AtMost(0), trial =>
    {
        var errors = BitErrors.Of(bench, trial, count * Layout.DataBits);
        return (errors.Positions.Length, errors.Detail);
    });

    [Then($"the error rate of (all|the voice) bits after the first {Number} half frames is at most {ErrorRateSteps.Rate}")]
    public void ErrorRate(string which, int count, string rate)
    {
        int dataBits = Layout.DataBits, leftOut = which == "all" ? 0 : HalfFrame.CommandBits;
        (int[] Positions, int Judged) Errors(Trial trial)
        {
            var errors = BitErrors.Of(bench, trial, count * dataBits);
            return ([.. errors.Positions.Where(bit => bit % dataBits >= leftOut)],
                errors.Judged / dataBits * (dataBits - leftOut));
        }

        rates.Judge("bit", ErrorRateSteps.ParseRate(rate), Errors, which == "all" ? null : "voice bit error rate");

        // With its first sync word beyond the end of the signal, the reference is the uncompensated prior art.
        var call = bench.Trial.LastCall;
        var priorArt = new Trial(1, bench.Trial.Random)
        {
            Data = bench.Trial.Data,
            Output = bench.CallReference(call.With("first", $"{call.Input.Length}")),
        };
        var (positions, judged) = Errors(priorArt);
        bench.Record.Compare("error rate of the reference with no compensation", (double)positions.Length / judged, "");
    }

    private void MeasureField(string name, int first, Func<int, double[]> levelsOfHalfFrame, double tolerance) =>
        bench.MeasureWorst(name, "", Limit.AtMost(tolerance), trial =>
        {
            int samplesPerSymbol = trial.LastCall.Arguments.Integer("sps");
            var errors = Fields(trial, first, levelsOfHalfFrame(0).Length).SelectMany((field, half) =>
                field.Select((sample, n) => Math.Abs(sample - levelsOfHalfFrame(half)[n / samplesPerSymbol])));
            return (errors.Aggregate(0.0, Math.Max), null);
        });

    // The samples of the same run of symbols in each half frame.
    private IEnumerable<float[]> Fields(Trial trial, int first, int count)
    {
        if (count < 1 || first + count > HalfFrame.SlotSymbols || trial.Data.Length == 0)
        {
            throw new InputException(
                $"the field must lie in a control slot, which holds symbols 0 to {HalfFrame.SlotSymbols - 1}");
        }

        int samplesPerSymbol = trial.LastCall.Arguments.Integer("sps"), length = HalfFrame.Symbols * samplesPerSymbol;
        bench.RequireDigitalRoute();
        bench.Record.RequireLength(trial.Output, trial.Data.Length / Layout.DataBits * length, trial);
        return trial.OutputReal.Chunk(length).Select(half =>
            half[(first * samplesPerSymbol)..((first + count) * samplesPerSymbol)]);
    }
}

/// <summary>The frames as they left the transmitter.</summary>
internal sealed record SentSignal(float[] Samples);
