using System.Text.Json.Nodes;
using TestBench.Engine.Dsp;
using TestBench.Engine.Systems.MultimodeDetector;
using TestBench.StepDefinitions.Shared;

namespace TestBench.StepDefinitions.Suites.MultimodeDetector;

/// <summary>The whole detector, on segments whose mode changes, and its controller.</summary>
[Binding]
[Scope(Tag = "multimode-detector")]
internal sealed class DetectorSteps(Bench bench, SpectrumSteps spectra)
{
    private const string Modes = @"([a-z0-9, ]+) at ([\d, ]+) kBd on ([\d., ]+) kHz";

    [Given($"{Number} segments of 4 ms that cycle through {Modes}")]
    public void Cycling(int count, string names, string rates, string carriers)
    {
        var modes = Combinations(names, rates, carriers);
        bench.Do(trial => Send(trial, modes, count));
    }

    [Given($"a segment of 4 ms for each combination of {Modes}, in random order")]
    public void Shuffled(string names, string rates, string carriers)
    {
        var modes = Combinations(names, rates, carriers);
        bench.Do(trial => Send(trial, [.. modes.OrderBy(_ => trial.Random.NextDouble())], modes.Length));
    }

    [Given($"{Number} frames whose headers announce random choices of {Modes}, one of them with a wrong parity bit")]
    public void InBand(int count, string names, string rates, string carriers)
    {
        var modes = Combinations(names, rates, carriers);
        bench.Do(trial =>
        {
            var segments = Fill(trial, Enumerable.Range(0, count).Select(_ => modes[trial.Random.Next(modes.Length)]));
            byte[][] headers = [.. segments.Select(segment => Header.Write(trial.Random.Next(256), segment.Mode))];
            int spoilt = trial.Random.Next(count);
            headers[spoilt][^(1 + trial.Random.Next(2))] ^= 1;
            trial.Signal = new RealStream(Source.Send(
                [.. segments.SelectMany((segment, i) => new[] { (Header.ModeAt(modes[0].CarrierHz), headers[i]), segment })]));
            Note(trial, new Sent([.. segments.Where((_, i) => i != spoilt)], $"f={modes[0].CarrierHz}, frames={count}", spoilt));
        });
    }

    [Given($"a neighbour sends (\\w+) at {Number} kBd on {Number} kHz, {Number} dB stronger")]
    public void Neighbour(string name, double rate, double carrier, double excess) => bench.Do(trial =>
    {
        var mode = Combinations(name, $"{rate}", $"{carrier}")[0];
        float[] wanted = trial.SignalAs<RealStream>().Samples;
        float[] other = Source.Send(Fill(trial, Enumerable.Repeat(mode, wanted.Length / Mode.SegmentSamples)));
        trial.Signal =
            new RealStream([.. wanted.Zip(other, (own, foreign) => own + (float)(Decibels.ToAmplitude(excess) * foreign))]);
    });

    [When("the device detects the (bits|symbols|segments)")]
    public void Detect(string output) => bench.Do(trial => bench.CallDevice(
        trial, bench.Function("multimode-detector/detect", $"{trial.Noted<Sent>().Settings}, output={output}")
            .With(trial.Signal)));

    [Then($"the EVM of every segment is {Bounds} %")]
    public void Evm(Limit limit) => bench.MeasureWorst("EVM of the worst segment", "%", limit, trial => Errors(trial)
        .Select((errors, i) => (100 * Math.Sqrt(Samples.MeanPower(errors)), $"segment {i}"))
        .MaxBy(each => double.IsNaN(each.Item1) ? double.PositiveInfinity : each.Item1));

    [Then($"no symbol is off by more than {Number}")]
    public void WorstSymbol(double distance) => bench.MeasureWorst("largest error vector", "", Limit.AtMost(distance),
        trial => (Errors(trial).SelectMany(errors => errors).Aggregate(0f, (most, error) => MathF.Max(most, error.Magnitude)),
            null));

    [Then($"in every segment the AGC brings the peak to {Bounds} times the mode's amax")]
    public void Agc(Limit limit) =>
        bench.MeasureWorst("peak over amax", "", limit, trial => trial.Noted<Sent>().Segments.Select((segment, i) =>
    {
        float[] window = Detector.Window(
            trial.SignalAs<RealStream>().Samples, segment.Mode, Mode.IdleSamples + (i * Mode.SegmentSamples));
        return (trial.Answer[i]["gain"].Number() * window.Max(Math.Abs) / segment.Mode.Keying.PeakAmplitude, $"segment {i}");
    }).MinBy(each => limit.Margin(each.Item1)));

    [Then("it drops that frame and no other")]
    public void Drops() => bench.MeasureAgreement(
        trial => new MessageStream(Message.List(Enumerable.Range(0, trial.LastCall.Arguments.Integer("frames"))
        .Select(i => new JsonObject { ["dropped"] = i == trial.Noted<Sent>().Spoilt }))));

    [Then($"the report shows the spectrum of the stimulus as {Quoted}")]
    public void ShowStimulus(string title) =>
        bench.Record.Plot(SignalPlots.Spectrum(title, "stimulus", spectra.Of(bench.Trial.LastCall.Input)));

    [When($"the controller is asked for each modulation and service of {Quoted} at ([\\d, ]+) kBd on ([\\d., ]+) kHz")]
    public void Control(string name, string rates, string carriers)
    {
        var control = bench.Function("multimode-detector/control");
        var rows = bench.Golden(name).Table().Rows;
        var orders =
            from row in rows
            from key in (string[])["modulation", "service"]
            where row[key] != ""
            from rate in ParseList(rates)
            from carrier in ParseList(carriers)
            select (Order: new JsonObject { [key] = row[key], ["B"] = 1000 * rate, ["f"] = 1000 * carrier },
                Variables: new JsonObject
                {
                    ["amax"] = row.Number("amax_chosen"),
                    ["n"] = Math.Max(row.Number("n_chosen"), Math.Ceiling(4000 * carrier / Mode.SampleRateHz)),
                    ["M"] = Mode.SampleRateHz / (8000 * rate),
                    ["smoothing"] = row["smoothing_chosen"],
                    ["rollOff"] = row.Number("roll_off"),
                });
        bench.Do(trial =>
        {
            trial.Note(new MessageStream(Message.List(orders.Select(each => each.Variables))));
            trial.Output = new MessageStream(Message.List(
                orders.Select(each => ((MessageStream)bench.CallDevice(
                    trial, control.With(new MessageStream(each.Order)))).Json?.DeepClone())));
        });
    }

    [Then("it gives that table's amax, smoothing and roll-off, its n or enough for 4 samples a carrier cycle, and an M that "
        + "leaves 8 samples a symbol")]
    public void Variables() => bench.MeasureAgreement(trial => trial.Noted<MessageStream>(), 1e-6);

    [Then("it answers with an error and no variables")]
    public void Refuses() => bench.MeasureWorst("orders accepted", "", Limit.AtMost(0),
        trial => (trial.Answer["error"].Text().Length > 0 && trial.Answer["n"].IsNull ? 0 : 1, null));

    private static Mode[] Combinations(string names, string rates, string carriers) =>
    [
        .. from carrier in ParseList(carriers)
           from rate in ParseList(rates)
           from name in names.Split(", ")
           let order = new JsonObject { ["modulation"] = name, ["B"] = 1000 * rate, ["f"] = Math.Round(1000 * carrier, 3) }
           select Mode.TryRead(new Message(order, "the mode", cause => new InputException(cause)), out string? refusal)
               ?? throw new InputException(refusal!),
    ];

    private static (Mode Mode, byte[] Data)[] Fill(Trial trial, IEnumerable<Mode> modes) =>
        [.. modes.Select(mode => (mode, trial.Random.Bits(mode.DataBits)))];

    private static void Send(Trial trial, Mode[] schedule, int count)
    {
        var segments = Fill(trial, Enumerable.Range(0, count).Select(i => schedule[i % schedule.Length]));
        trial.Signal = new RealStream(Source.Send(segments));
        Note(trial, new Sent(
            segments, $"schedule={Message.List(schedule.Select(mode => mode.ToJson())).ToJsonString()}, frames={count}"));

        // Eb/N0 is that of the first segment's data. The real IF has half the power of its envelope.
        int bits = schedule[0].Keying.Points.BitsPerSymbol;
        (trial.SignalPower, trial.BitsPerSymbol, trial.BitsPerSample) = (0.5, bits, (double)bits / schedule[0].SamplesPerSymbol);
    }

    private static void Note(Trial trial, Sent sent)
    {
        trial.Note(sent);
        trial.Data = [.. sent.Segments.SelectMany(segment => segment.Data)];
    }

    private Complex32[][] Errors(Trial trial)
    {
        Complex32[][] ideal =
            [.. trial.Noted<Sent>().Segments.Select(segment => segment.Mode.Keying.Points.MapBits(segment.Data))];
        bench.Record.RequireLength(trial.Output, ideal.Sum(points => points.Length), trial);
        int next = 0;
        return Array.ConvertAll(ideal, points => Array.ConvertAll(points, point => trial.OutputIq[next++] - point));
    }

    /// <param name="Segments">Those that the detector should deliver.</param>
    private sealed record Sent((Mode Mode, byte[] Data)[] Segments, string Settings, int? Spoilt = null);
}
